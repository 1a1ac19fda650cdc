#include "yaml/forecast_files.hpp"

#include <algorithm>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/inflows.hpp"
#include "text/names.hpp"
#include "yaml/inflow_columns.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io {
namespace {

using RowsByDate = std::map<hydro::Date, const CsvRow*>;

/// A table with a date in each row, of which only some dates are wanted.
class DatedTable {
 public:
  DatedTable(const CsvTable& table, hydro::Date first, hydro::Date last,
             base::Diagnostics& diagnostics)
      : table_(table), first_(first), last_(last), diagnostics_(diagnostics) {}

  /// Files the row under its date, if that is wanted.
  void take(const CsvRow& row, RowsByDate& rows) {
    const hydro::Calendar& calendar = *first_.calendar;
    const auto year = table_.integer(row, table_.column("year"), 1, yaml::kLastYear, diagnostics_);
    const auto season =
        table_.integer(row, table_.column(calendar.stage_word), 1, calendar.seasons, diagnostics_);
    if (!year || !season) return;
    const hydro::Date date{*year, *season, &calendar};
    if (date < first_ || date > last_) {
      unused_.emplace(date, &row);
    } else if (const auto [earlier, is_new] = rows.emplace(date, &row); !is_new) {
      add_file_error(diagnostics_, table_.where(row),
                     base::concat(to_string(date), " is already on line ", earlier->second->line),
                     "Correct its date, or remove one of the two rows");
    }
  }

  void warn_of_unused(const std::string& why) const {
    if (unused_.empty()) return;
    diagnostics_.warn(table_.where(*unused_.begin()->second),
                      base::concat("the rows outside ", to_string(first_), " to ", to_string(last_),
                                   " are not used, since ", why),
                      "Check their dates, and the start of the horizon");
  }

 private:
  const CsvTable& table_;
  hydro::Date first_;
  hydro::Date last_;
  base::Diagnostics& diagnostics_;
  RowsByDate unused_;
};

class ForecastReader {
 public:
  ForecastReader(const CsvTable& table, const hydro::System& system, const hydro::Horizon& horizon,
                 base::Diagnostics& diagnostics)
      : table_(table), system_(system), horizon_(horizon), diagnostics_(diagnostics) {}

  /// None if the table is faulty.
  std::vector<hydro::ForecastMember> read() {
    const std::vector<int> columns = columns_of_all_catchments(table_, system_, diagnostics_);
    gather_rows();
    if (!is_sound()) return {};
    require_every_stage();
    if (!is_sound()) return {};
    std::vector<hydro::ForecastMember> members;
    double total = 0;
    for (const Member& member : members_) total += member.weight;
    if (total == 0) refuse(table_.header, "every member has weight 0", "Give one a weight above 0");
    std::vector<bool> is_plausible(columns.size(), true);
    for (const Member& member : members_) {
      hydro::ForecastMember own{member.title, member.weight / total};
      for (const auto& [date, row] : member.rows) {
        hydro::Inflows& inflows = own.inflows.emplace_back();
        for (int c = 0; c < base::count(columns); ++c) {
          const std::optional<double> value = table_.number(*row, columns[c], diagnostics_);
          inflows.push_back(value.value_or(0));
          if (value && is_plausible[c])
            is_plausible[c] = is_like_record(system_.catchments[c], date, *value,
                                             table_.where(*row), diagnostics_);
        }
      }
      if (member.weight > 0) members.push_back(std::move(own));
    }
    return is_sound() ? members : std::vector<hydro::ForecastMember>{};
  }

 private:
  struct Member {
    std::string title;
    double weight = 1;
    const CsvRow* first_row = nullptr;
    RowsByDate rows;
  };

  bool is_sound() const { return diagnostics_.errors.size() == errors_before_; }

  void refuse(const CsvRow& row, std::string problem, std::string remedy) const {
    add_file_error(diagnostics_, table_.where(row), std::move(problem), std::move(remedy));
  }

  void gather_rows() {
    DatedTable dated(table_, horizon_.start, horizon_.last(), diagnostics_);
    const int member_column = table_.column("member");
    const int weight_column = table_.column("weight");
    NameIndex names;
    for (const CsvRow& row : table_.rows) {
      const std::string_view name = row.cell(member_column);
      if (member_column >= 0 && name.empty()) {
        refuse(row, "the row has no member", "Name the member in every row");
        continue;
      }
      const double weight =
          weight_column < 0 ? 1 : table_.number(row, weight_column, diagnostics_).value_or(1);
      if (names.add(name) == base::count(members_))
        members_.push_back(
            {name.empty() ? "the forecast" : "member " + in_quotes(name), weight, &row});
      Member& member = members_[names.add(name)];
      if (weight < 0 || weight != member.weight) {
        refuse(row, "the weight is negative, or is not that of the member's other rows",
               "Give a member one weight of 0 or more");
      }
      dated.take(row, member.rows);
    }
    if (base::count(members_) > hydro::kMostInflowYears) {
      refuse(table_.header,
             base::concat("there are more than ", hydro::kMostInflowYears, " members"),
             "Give a sample of them");
    }
    dated.warn_of_unused("that is the horizon");
  }

  void require_every_stage() const {
    hydro::Date last = horizon_.start;
    for (const Member& member : members_) {
      if (!member.rows.empty()) last = std::max(last, member.rows.rbegin()->first);
    }
    if (members_.empty()) refuse(table_.header, "the forecast has no rows", "Add them");
    for (const Member& member : members_) {
      hydro::Date missing = horizon_.start;
      while (member.rows.contains(missing)) missing = missing + 1;
      if (missing > last) continue;
      refuse(*member.first_row, base::concat(member.title, " has no row for ", to_string(missing)),
             base::concat("Give each member every ", last.calendar->stage_word,
                          " from the start of the horizon, ", to_string(horizon_.start),
                          ", to the end of the forecast"));
    }
  }

  const CsvTable& table_;
  const hydro::System& system_;
  const hydro::Horizon& horizon_;
  base::Diagnostics& diagnostics_;
  std::size_t errors_before_ = diagnostics_.errors.size();
  std::vector<Member> members_;
};

/// A blank is `otherwise`.
double factor_in(const CsvTable& table, const CsvRow& row, int column, double otherwise,
                 base::Diagnostics& diagnostics) {
  constexpr double kLeast = 0.01;
  constexpr double kMost = 10;
  if (row.cell(column).empty()) return otherwise;
  const double factor = table.number(row, column, diagnostics).value_or(1);
  if (factor >= kLeast && factor <= kMost) return factor;
  add_file_error(diagnostics, table.where(row),
                 base::concat("the factor ", factor, " is not from ", kLeast, " to ", kMost),
                 "Give a share of the usual inflow, such as 0.8 for 80%");
  return 1;
}

void read_factors(const CsvTable& table, const hydro::System& system, study::Settings& settings,
                  base::Diagnostics& diagnostics) {
  hydro::InflowModel& inflows = settings.inflows;
  const std::vector<int> columns = columns_of_catchments(table, system, diagnostics);
  const auto has_factor = [&](const CsvRow& row) {
    const auto is_filled = [&](int column) { return !row.cell(column).empty(); };
    return is_filled(table.column("all")) || std::ranges::any_of(table.other_columns, is_filled);
  };
  if (std::ranges::none_of(table.rows, has_factor)) {
    add_file_error(diagnostics, table.where(table.header), "there are no factors",
                   "Give them under the name of a catchment, or under all");
  }
  const int given = inflows.first_stage_known ? 1 : inflows.forecast_stages();
  DatedTable dated(table, settings.horizon.start + given, settings.horizon.last(), diagnostics);
  RowsByDate rows;
  for (const CsvRow& row : table.rows) dated.take(row, rows);
  dated.warn_of_unused(given > 0 ? "the horizon's earlier inflows are given"
                                 : "that is the horizon");
  for (const auto& [date, row] : rows) {
    const double others = factor_in(table, *row, table.column("all"), 1, diagnostics);
    for (const int column : columns)
      inflows.factors[date].push_back(factor_in(table, *row, column, others, diagnostics));
  }
}

void check_forecast_settings(const study::Settings& settings, base::Diagnostics& diagnostics) {
  const hydro::InflowModel& inflows = settings.inflows;
  const char* const stage = settings.horizon.start.calendar->stage_word;
  if (inflows.first_stage_known) {
    diagnostics.error(inflows.origin,
                      base::concat("inflows.forecast and inflows.first_", stage,
                                   "_known both give the first inflow"),
                      "Keep one of the two");
  }
  if (inflows.is_fitted() || inflows.forecast.size() < 2 || inflows.forecast_stages() < 2) return;
  diagnostics.warn(
      inflows.origin,
      base::concat("With no fitted memory, a member of inflows.forecast is drawn afresh each ",
                   stage, ", so a dry one seldom lasts"),
      "Set inflows.model to memory");
}

}  // namespace

void read_forecast_files(Config& config, const hydro::System& system,
                         base::Diagnostics& diagnostics) {
  study::Settings& settings = config.settings;
  if (config.forecast.empty() && config.inflow_factors.empty()) return;
  if (settings.horizon.steady_state) {
    return diagnostics.error(
        settings.inflows.origin,
        "a steady state would repeat inflows.forecast and inflows.factors every year",
        "Use them on a finite horizon, with the steady state as its horizon.terminal_policy");
  }
  const std::vector<std::string> date{"year", system.calendar->stage_word};
  if (!config.forecast.empty()) {
    if (const auto table =
            read_csv_table(config.forecast, {date, {"member", "weight"}, true}, diagnostics))
      settings.inflows.forecast =
          ForecastReader(*table, system, settings.horizon, diagnostics).read();
    check_forecast_settings(settings, diagnostics);
  }
  if (config.inflow_factors.empty()) return;
  if (const auto table = read_csv_table(config.inflow_factors, {date, {"all"}, true}, diagnostics))
    read_factors(*table, system, settings, diagnostics);
}

}  // namespace drsddp::io
