#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/parts.hpp"
#include "yaml/config_table.hpp"

namespace drsddp::io::newave {
namespace {

constexpr struct {
  Columns tail{8, 12, "alpha"};
  Columns weight{15, 19, "lambda"};
  MonthColumns by_month{{1, 5, "the year"}, {8, 12, "a month's percentage"}, 7};
} kCvar;

double share_in(const Line& line, Columns columns) {
  const double percent = line.number(columns);
  if (percent < 0 || percent > 100) line.refuse(columns, "", "Give a percentage");
  return percent / 100;
}

/// A month's 0 stands for the constant.
std::map<Date, double> changes_by_month(const Deck& deck, const MonthlyTable& table,
                                        double constant) {
  std::map<Date, double> changes;
  double in_force = constant;
  for (Date date = deck.start; date <= deck.end; date = date + 1) {
    const double percent = table.at(deck, date);
    const double share = percent > 0 ? percent / 100 : constant;
    if (std::exchange(in_force, share) != share) changes[date] = share;
  }
  return changes;
}

study::RiskSettings read_risk(Deck& deck) {
  constexpr int kByDate = 2;
  if (deck.setting({61}) == 0) return {};
  FixedFile file = deck.open(Listed::cvar);
  const Line& line = file.line(3);
  study::RiskSettings risk{.measure = ambiguity::Measure::cvar,
                           .weight = share_in(line, kCvar.weight),
                           .tail = share_in(line, kCvar.tail),
                           .origin = line.where};
  if (risk.tail == 0) line.refuse(kCvar.tail, "", "Give a percentage above 0");
  if (deck.setting({61}) != kByDate) return risk;
  std::vector<MonthlyTable> tables =
      monthly_tables({file.lines().begin() + 3, file.lines().end()}, kCvar.by_month);
  std::erase_if(tables, [](const MonthlyTable& table) { return table.rows.empty(); });
  if (tables.size() != 2)
    throw base::InputError(file.lines().back().where,
                           "the file needs two tables by month, of alpha and of lambda",
                           "If it was cut short, restore it");
  risk.tail_from = changes_by_month(deck, tables[0], risk.tail);
  risk.weight_from = changes_by_month(deck, tables[1], risk.weight);
  return risk;
}

std::vector<int> years_to_simulate(Deck& deck, const std::vector<int>& recorded) {
  FixedFile file = deck.open(Listed::shist);
  const Line& sweep = file.line(3);
  std::vector<int> years;
  for (const Line& line : file.section(5, "9999")) years.push_back(line.year({1, 4, "the year"}));
  if (sweep.integer({1, 3, "the flag for every year"}) == 1) {
    years = recorded;
    std::erase_if(
        years, [first = sweep.year({5, 8, "the first year"})](int year) { return year < first; });
  }
  const int last = recorded.back() - (deck.study_end.year - deck.start.year);
  if (std::erase_if(years, [&](int year) { return year > last; }) > 0) {
    deck.diagnostics.note(
        sweep.where,
        base::concat("sequences that start after ", last,
                     " are left out, as they run off the record. NEWAVE goes round to its start"));
  }
  std::ranges::sort(years);
  years.erase(std::unique(years.begin(), years.end()), years.end());
  return years;
}

study::SimulationSettings read_simulation(Deck& deck, const std::vector<int>& recorded) {
  constexpr int kHistorical = 2;
  const Line& series = *deck.line_of({19});
  if (deck.setting({27}) == kHistorical)
    return {.years = years_to_simulate(deck, recorded), .origin = deck.line_of({27})->where};
  return {.samples = std::max(series.integer(kSettingValue), 1)};
}

study::TrainingSettings read_training(Deck& deck) {
  constexpr double kGap = 0.1;
  constexpr double kTimeLimitSeconds = 1800;
  const int iterations = deck.setting({16});
  const int paths = deck.setting({17});
  deck.diagnostics.note(
      deck.line_of({16})->where,
      base::concat("training goes on to a gap of 10% or for half an hour, in place of ", iterations,
                   " iterations of ", paths, " paths"),
      base::concat("For as many cuts as those make, use --iterations ", iterations * paths,
                   " --set training.gap=null --set training.time_limit=null"));
  return {.stop = {.iterations = yaml::kMaxIterations,
                   .time_limit_seconds = kTimeLimitSeconds,
                   .gap = kGap}};
}

hydro::InflowModel read_inflow_model(Deck& deck, const Plants& plants) {
  hydro::InflowModel inflows{.kind = hydro::InflowModel::Kind::memory,
                             .latest = read_latest_inflows(deck, plants)};
  inflows.starts_usual = inflows.latest.empty();
  const hydro::Series& record = deck.system.catchments.front().inflow;
  for (int year = record.first.year; year <= record.last().year; ++year)
    inflows.years.push_back(year);
  const Line& openings = *deck.line_of({18});
  inflows.origin = openings.where;
  inflows.openings = openings.integer_from(
      2, 9999, {kSettingValue.first, kSettingValue.last, "the number of openings"});
  const bool has_annual_term = deck.setting({.label = "AFLUENCIA ANUAL"}) != 0;
  deck.diagnostics.note(
      deck.line_of({20})->where,
      "inflows follow drsddp's memory and not PAR(p), which is far slower plant by plant",
      base::concat("For this deck's model, use --set inflows.model=parp --set inflows.max_order=",
                   deck.setting({20}), has_annual_term ? " --set inflows.annual_term=true" : ""));
  return inflows;
}

}  // namespace

study::Settings read_settings(Deck& deck, const Plants& plants) {
  const Line& rate = *deck.line_of({26});
  // One by one, since GCC 12 frees a nested aggregate twice if a later initialiser throws.
  study::Settings settings;
  settings.horizon = {.start = deck.start,
                      .stages = deck.end - deck.start + 1,
                      .annual_discount = 1 / (1 + share_in(rate, {22, 26, "the discount rate"})),
                      .origin = deck.line_of({4})->where,
                      .post_study_stages = deck.end - deck.study_end};
  settings.inflows = read_inflow_model(deck, plants);
  settings.risk = read_risk(deck);
  settings.training = read_training(deck);
  settings.simulation = read_simulation(deck, settings.inflows.years);
  return settings;
}

}  // namespace drsddp::io::newave
