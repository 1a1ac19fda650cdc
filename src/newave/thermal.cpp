#include <algorithm>
#include <map>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/parts.hpp"
#include "system/plant.hpp"
#include "text/names.hpp"

namespace drsddp::io::newave {
namespace {

constexpr struct {
  Columns code{2, 5, "the plant"};
  Columns name{7, 18, "the name"};
  Columns submarket{22, 25, "the submarket"};
  Columns status{31, 32, "the status"};
  Columns cost_class{36, 39, "the class"};
} kConft;

constexpr struct {
  Columns code{2, 4, "the plant"};
  Columns mw{20, 24, "the capacity"};
  Columns factor{26, 29, "the capacity factor"};
  Columns forced{32, 37, "the forced outage rate"};
  Columns planned{39, 44, "the planned outage rate"};
  Columns min_mw{46, 51, "a minimum output"};
} kTerm;

constexpr struct {
  Columns code{1, 4, "the plant"};
  Columns keyword{6, 10, "the keyword"};
  Columns value{12, 19, "the value"};
  SpanColumns span{{21, 22, "the first month"},
                   {24, 27, "the first year"},
                   {29, 30, "the last month"},
                   {32, 35, "the last year"}};
} kExpt;

constexpr struct {
  Columns code{18, 20, "the plant"};
  Columns day{41, 42, "the day"};
  Columns month{43, 44, "the month"};
  Columns year{45, 48, "the year"};
  Columns days{50, 52, "the number of days"};
  Columns mw{56, 62, "the MW"};
} kManutt;

constexpr struct {
  Columns code{2, 5, "the class"};
  Columns cost{31, 37, "a year's cost"};
  Columns dated_cost{9, 15, "the cost"};
  SpanColumns span{{18, 19, "the first month"},
                   {21, 24, "the first year"},
                   {27, 28, "the last month"},
                   {30, 33, "the last year"}};
} kClast;

constexpr struct {
  Columns code{2, 5, "the plant"};
  Columns lag{22, 22, "the lag"};
  Columns mw{25, 34, "a block's output"};
} kAdterm;

/// A file's lines by the plant or class that they are about.
using LinesByCode = std::map<int, std::vector<Line>>;

LinesByCode by_code(const std::vector<Line>& lines, Columns code) {
  LinesByCode grouped;
  for (const Line& line : lines) grouped[static_cast<int>(line.required(code))].push_back(line);
  return grouped;
}

/// One plant in one month. Rates are in percent.
struct Rating {
  double mw, factor, forced, planned, min_mw;
};

const std::map<std::string, double Rating::*> kExptKeywords{{"POTEF", &Rating::mw},
                                                            {"FCMAX", &Rating::factor},
                                                            {"TEIFT", &Rating::forced},
                                                            {"IPTER", &Rating::planned},
                                                            {"GTMIN", &Rating::min_mw}};

double mean_maintenance_mw(const Line& line, Date date) {
  const std::chrono::sys_days from = first_day(line.date(kManutt.month, kManutt.year)) +
                                     std::chrono::days(line.integer_from(1, 31, kManutt.day) - 1);
  const std::chrono::sys_days to =
      from + std::chrono::days(line.integer_from(1, 999, kManutt.days));
  const auto overlap = std::min(to, first_day(date + 1)) - std::max(from, first_day(date));
  const auto month = first_day(date + 1) - first_day(date);
  return line.required(kManutt.mw) * std::max<double>(overlap.count(), 0) / month.count();
}

class ThermalFiles {
 public:
  explicit ThermalFiles(Deck& deck) : deck_(deck) {
    if (auto file = deck.open_if_there(Listed::expt)) changes_ = by_code(file->rest(2), kExpt.code);
    if (maintenance_years_ > 0)
      maintenance_ = by_code(deck.open(Listed::manutt).rest(2), kManutt.code);
    FixedFile clast = deck.open(Listed::clast);
    costs_ = by_code(clast.section(2, "9999"), kClast.code);
    dated_costs_ = by_code(clast.rest(2), kClast.code);
  }

  /// From a line of conft.dat.
  hydro::ThermalStation station(const Line& line) {
    std::map<Date, std::pair<double, double>> limits;
    for (Date date = deck_.start; date <= deck_.study_end; date = date + 1)
      limits[date] = limits_mw(line, date);
    return {
        .name = deck_.new_station_name(line, kConft.name, kConft.code),
        .node = deck_.node_in(line, kConft.submarket),
        .capacity_mw = deck_.series([&](Date date) { return limits.at(deck_.held(date)).second; }),
        .om_cost_per_mwh =
            deck_.series([&](Date date) { return cost_per_mwh(line, deck_.held(date)); }),
        .origin = line.where,
        .min_mw = deck_.series([&](Date date) { return limits.at(deck_.held(date)).first; })};
  }

  /// Of the plants that conft.dat lacks, as it would if it were cut short.
  void warn_of_unlisted(const std::set<int>& listed) const {
    for (const auto& [code, lines] : changes_) {
      if (listed.contains(code)) continue;
      return deck_.diagnostics.warn(
          lines.front().where,
          base::concat("plant ", code, " is not in conft.dat, so it is not used"),
          "Check that conft.dat is whole");
    }
  }

 private:
  std::pair<double, double> limits_mw(const Line& line, Date date) {
    const Line& term = entry_in(ratings_, line, kConft.code, "term.dat").back();
    const int code = line.integer(kConft.code);
    const bool exists = status_in(line, kConft.status) == Status::exists;
    const int year = date.year - deck_.start.year;
    const bool is_scheduled = year < maintenance_years_;
    Rating own{exists ? term.required(kTerm.mw) : 0, term.required(kTerm.factor),
               term.number(kTerm.forced), is_scheduled ? 0 : term.number(kTerm.planned),
               exists ? term.number(kTerm.min_mw.nth(year == 0 ? date.season - 1 : 12, 7)) : 0};
    for (const Line& change : changes_[code]) {
      const auto member = kExptKeywords.find(upper_case(change.text(kExpt.keyword)));
      if (member == kExptKeywords.end())
        change.refuse(kExpt.keyword, "", "Give POTEF, FCMAX, TEIFT, IPTER or GTMIN");
      if (Span(change, kExpt.span).holds(date)) own.*member->second = change.required(kExpt.value);
    }
    for (const Line& outage : maintenance_[code])
      own.mw -= is_scheduled ? mean_maintenance_mw(outage, date) : 0;
    const double most_mw =
        std::max(own.mw, 0.0) * own.factor / 100 * (1 - own.forced / 100) * (1 - own.planned / 100);
    return {std::min(own.min_mw, most_mw), most_mw};
  }

  double cost_per_mwh(const Line& line, Date date) {
    double cost = entry_in(costs_, line, kConft.cost_class, "clast.dat")
                      .back()
                      .required(kClast.cost.nth(date.year - deck_.start.year, 8));
    for (const Line& dated : dated_costs_[line.integer(kConft.cost_class)]) {
      if (Span(dated, kClast.span).holds(date)) cost = dated.required(kClast.dated_cost);
    }
    return cost;
  }

  Deck& deck_;
  int maintenance_years_ = deck_.setting({33});
  LinesByCode ratings_ = by_code(deck_.open(Listed::term).rest(2), kTerm.code);
  LinesByCode changes_, maintenance_, costs_, dated_costs_;
};

/// One beyond the plant's limits is brought within them if dger.dat says so, and is an error if
/// not.
void read_commitments(Deck& deck, const std::map<int, int>& station_of_code) {
  const bool may_adjust = deck.setting({56}) != 0;
  if (deck.setting({55}) == 0) return;
  const std::vector<Line> lines = deck.open(Listed::adterm).section(2, "9999");
  for (auto line = lines.begin(); line != lines.end();) {
    const hydro::ThermalStation& station =
        deck.system.thermal_stations[entry_in(station_of_code, *line, kAdterm.code, "conft.dat")];
    const int lag = line->integer_from(1, 9, kAdterm.lag);
    if (lines.end() - line <= lag)
      line->refuse(kAdterm.lag, ", but fewer lines of output follow",
                   "Give one for each month of it");
    hydro::Commitment own{
        station.name, 1.0 * lag, {hydro::Series::Kind::dated, deck.start, 1, {}}, line->where};
    ++line;
    for (Date date = deck.start; date < deck.start + lag; date = date + 1, ++line) {
      const Date within = std::min(date, deck.end);
      double mw = 0;
      for (int b = 0; b < base::count(deck.system.blocks); ++b)
        mw += line->required(kAdterm.mw.nth(b, 12)) * deck.system.hours.at(within, b) /
              stage_hours(deck.system, within);
      own.committed_mw.values.push_back(
          may_adjust ? std::clamp(mw, station.min_mw.at(within), station.capacity_mw.at(within))
                     : mw);
    }
    deck.system.commitments.push_back(std::move(own));
  }
}

}  // namespace

void read_thermal(Deck& deck) {
  ThermalFiles files(deck);
  std::map<int, int> station_of_code;
  std::set<int> listed;
  for (const Line& line : deck.open(Listed::conft).rest(2)) {
    if (!listed.insert(line.integer(kConft.code)).second)
      line.refuse(kConft.code, ", for the second time", "Keep one of the two lines");
    if (status_in(line, kConft.status) == Status::ignored) continue;
    station_of_code[line.integer(kConft.code)] = base::count(deck.system.thermal_stations);
    deck.system.thermal_stations.push_back(files.station(line));
  }
  files.warn_of_unlisted(listed);
  read_commitments(deck, station_of_code);
  std::optional<FixedFile> by_block = deck.open_if_there(Listed::gtminpat);
  if (const auto lines = by_block ? by_block->rest(2) : std::vector<Line>{}; !lines.empty()) {
    deck.diagnostics.warn(
        lines.front().where,
        "minimum outputs by block are not used, so each block has its month's minimum",
        "This changes costs little");
  }
}

}  // namespace drsddp::io::newave
