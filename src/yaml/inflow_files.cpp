#include "yaml/inflow_files.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/inflows.hpp"
#include "system/lookup.hpp"
#include "text/csv_table.hpp"
#include "text/flow_columns.hpp"
#include "text/names.hpp"
#include "yaml/forecast_files.hpp"
#include "yaml/latest_inflows.hpp"
#include "yaml/paths.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io {
namespace {

/// A table of given outcomes.
struct InflowTable {
  const CsvTable& table;
  const hydro::System& system;
  base::Diagnostics& diagnostics;
  NameIndex catchments{hydro::names_of(system.catchments)};

  void refuse(const CsvRow& row, std::string problem, std::string remedy) const {
    add_file_error(diagnostics, table.where(row), std::move(problem), std::move(remedy));
  }

  std::optional<int> catchment_named(const CsvRow& row, std::string_view name) const {
    const std::optional<int> found = catchments.find(name);
    if (!found) {
      refuse(row, in_quotes(name) + " is not a catchment", suggest_from(name, catchments.names()));
    }
    return found;
  }

  double number(const CsvRow& row, int column) const {
    const double value = table.number(row, column, diagnostics).value_or(0);
    if (std::abs(value) > hydro::kMostInflow) {
      refuse(row, base::concat(value, " is more than any river"),
             "Give inflows in the unit of their record");
    }
    return value;
  }

  /// Year and season. Either is 0 if it is blank.
  std::pair<int, int> when(const CsvRow& row) const {
    const auto part = [&](const char* heading, int most) {
      const int column = table.column(heading);
      if (row.cell(column).empty()) return 0;
      return table.integer(row, column, 1, most, diagnostics).value_or(1);
    };
    return {part("year", yaml::kLastYear),
            part(system.calendar->stage_word, system.calendar->seasons)};
  }
};

struct LagColumn {
  int column = 0;
  int lag = 0;
  std::optional<int> source;  ///< Unset for the row's own catchment.
};

/// "lag_2", or "lag_1_of_Taupo".
std::optional<LagColumn> lag_column(const InflowTable& file, int column) {
  const std::string_view heading = file.table.header.cell(column);
  const std::size_t end = std::min(heading.find_first_not_of("0123456789", 4), heading.size());
  const std::string key = keyword_key(heading.substr(0, end + 4));
  const int most = file.system.calendar->seasons;
  for (int lag = 1; lag <= most; ++lag) {
    if (key == base::concat("lag_", lag)) return LagColumn{column, lag};
    if (key != base::concat("lag_", lag, "_of_")) continue;
    return LagColumn{column, lag, file.catchment_named(file.table.header, heading.substr(end + 4))};
  }
  const char* const season = file.system.calendar->stage_word;
  file.refuse(
      file.table.header, in_quotes(heading) + " is not a heading of this file",
      calendar_twin(keyword_key(heading)) == season
          ? twin_remedy(season)
          : base::concat(
                "Head a coefficient's column lag_N or lag_N_of_CATCHMENT, with N from 1 to ",
                most));
  return std::nullopt;
}

class GivenReader {
 public:
  GivenReader(const InflowTable& file, hydro::GivenInflows& given) : file_(file), given_(given) {}

  void read() {
    if (!constants_.any()) {
      return file_.refuse(table_.header, "the column 'constant_cumecs' is missing",
                          "Add it, or constant_mw for reservoirs that are measured in energy");
    }
    const std::size_t errors_before = file_.diagnostics.errors.size();
    for (const int column : table_.other_columns) {
      if (const std::optional<LagColumn> lag = lag_column(file_, column)) lags_.push_back(*lag);
    }
    if (file_.diagnostics.errors.size() > errors_before) return;
    for (const CsvRow& row : table_.rows) {
      read_row(row);
      if (has_too_many_) return;
    }
    for (auto& [when, outcomes] : given_) finish(when, outcomes);
  }

 private:
  struct Seen {
    int index = 0;
    const CsvRow* first_row = nullptr;
  };

  void read_row(const CsvRow& row) {
    const std::pair<int, int> when = file_.when(row);
    if (when.first != 0 && when.second == 0) {
      return file_.refuse(row, "the row has a year alone",
                          "Give both parts of its date, or no year");
    }
    const auto catchment = file_.catchment_named(row, row.cell(table_.column("catchment")));
    if (!catchment) return;
    const std::string name(row.cell(table_.column("outcome")));
    const int weight_column = table_.column("weight");
    const double weight = row.cell(weight_column).empty() ? 1 : file_.number(row, weight_column);
    std::vector<hydro::GivenOutcome>& outcomes = given_[when];
    const auto [seen, is_new] =
        seen_.try_emplace({when, name_key(name)}, Seen{base::count(outcomes), &row});
    if (is_new && base::count(outcomes) == hydro::kMostInflowYears) {
      has_too_many_ = true;
      return file_.refuse(
          row,
          base::concat("a stage has more than the limit of ", hydro::kMostInflowYears, " outcomes"),
          "Give a sample of them. Training takes time in proportion to their number");
    }
    if (is_new) {
      outcomes.push_back(
          {name, weight, hydro::Inflows(file_.system.catchments.size(), std::nan(""))});
    }
    hydro::GivenOutcome& outcome = outcomes[seen->second.index];
    if (weight < 0 || weight != outcome.probability) {
      file_.refuse(row, "the weight is negative, or is not that of the outcome's other rows",
                   "Give an outcome one weight of 0 or more");
    }
    if (!std::isnan(outcome.constants[*catchment])) {
      return file_.refuse(row, "this outcome already has a row for the catchment",
                          "Remove one, or name another outcome");
    }
    const hydro::Catchment& own = file_.system.catchments[*catchment];
    const std::optional<int> constant =
        constants_.column(row, own.name, own.in_energy, file_.diagnostics);
    outcome.constants[*catchment] = constant ? file_.number(row, *constant) : 0;
    for (const auto& [column, lag, source] : lags_) {
      const double coefficient = row.cell(column).empty() ? 0 : file_.number(row, column);
      if (coefficient == 0) continue;
      outcome.terms.push_back({*catchment, source.value_or(*catchment), lag, coefficient});
    }
  }

  void finish(std::pair<int, int> when, std::vector<hydro::GivenOutcome>& outcomes) const {
    const auto first_row = [&](const std::string& name) -> const CsvRow& {
      return *seen_.at({when, name_key(name)}).first_row;
    };
    double total = 0;
    for (const hydro::GivenOutcome& outcome : outcomes) {
      total += outcome.probability;
      for (int c = 0; c < base::count(outcome.constants); ++c) {
        if (!std::isnan(outcome.constants[c])) continue;
        file_.refuse(
            first_row(outcome.name),
            (outcome.name.empty() ? "this outcome" : "the outcome " + in_quotes(outcome.name)) +
                " has no row for " + in_quotes(file_.catchments.names()[c]),
            "Give every catchment in every outcome");
      }
    }
    if (total == 0) {
      file_.refuse(first_row(outcomes[0].name), "every outcome of this stage has weight 0",
                   "Give one a weight above 0");
    }
    for (hydro::GivenOutcome& outcome : outcomes) outcome.probability /= total;
  }

  const InflowTable& file_;
  const CsvTable& table_ = file_.table;
  FlowColumns constants_{table_, "constant"};
  hydro::GivenInflows& given_;
  std::vector<LagColumn> lags_;
  bool has_too_many_ = false;
  std::map<std::pair<std::pair<int, int>, std::string>, Seen> seen_;
};

}  // namespace

void read_inflow_files(Config& config, const hydro::System& system,
                       base::Diagnostics& diagnostics) {
  hydro::InflowModel& inflows = config.settings.inflows;
  const char* const season = system.calendar->stage_word;
  if (!config.latest_inflows.empty()) {
    if (!yaml::deck_index(config.latest_inflows))
      read_latest_inflows(config.latest_inflows, system, config.settings.horizon.start, inflows,
                          diagnostics);
    if (inflows.kind == hydro::InflowModel::Kind::independent || inflows.starts_usual) {
      diagnostics.warn(inflows.origin, "inflows.latest is not used, as no memory starts from it",
                       "Set inflows.model to memory, and inflows.memory_start to observed");
    }
  }
  read_forecast_files(config, system, diagnostics);
  if ((inflows.kind == hydro::InflowModel::Kind::given) == config.given_outcomes.empty()) {
    diagnostics.error(inflows.origin, "inflows.model: given and inflows.outcomes need each other",
                      "Give both, with a CSV file of outcomes, or neither");
  } else if (!config.given_outcomes.empty()) {
    const CsvColumns columns{
        {"catchment"},
        {"constant_cumecs", "constant_mw", "year", season, "outcome", "weight"},
        true};
    if (const auto table = read_csv_table(config.given_outcomes, columns, diagnostics)) {
      const InflowTable file{*table, system, diagnostics};
      GivenReader(file, inflows.given).read();
    }
  }
}

}  // namespace drsddp::io
