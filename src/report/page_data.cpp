#include "report/page_data.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <optional>
#include <vector>

#include "base/count.hpp"
#include "base/text.hpp"
#include "report/saved_table.hpp"
#include "results/audit_summary.hpp"
#include "results/comparison_files.hpp"
#include "results/fit_check_file.hpp"
#include "results/planning_folders.hpp"
#include "store/policy_folder.hpp"
#include "store/settling.hpp"
#include "store/summary.hpp"
#include "store/training_log.hpp"
#include "text/files.hpp"

namespace drsddp::io::report {
namespace {

namespace fs = std::filesystem;
using PageJson = nlohmann::ordered_json;

/// More points than a chart has pixels only make the page heavy.
constexpr int kMostChartPoints = 1000;
constexpr int kAllRows = std::numeric_limits<int>::max();

const Columns kCostColumns{
    {"total_cost", "operating_cost", "terminal_cost", "shed_mwh", "inflow_gwh", "min_stored_gwh"},
    {"sequence"},
    {"foresight_cost", "regret"}};

const Columns kAuditColumns{
    {"corrected", "sequences", "steps", "worst", "worst_step", "mean_cost_error"},
    {"kind", "name", "unit", "worst_sequence"}};

const std::vector<std::string> kTradeNumbers{"energy_mwh", "revenue", "capture_price_per_mwh"};

/// The others, and each estimate with the ends of its interval.
std::vector<std::string> with_intervals(const std::vector<std::string>& estimates,
                                        std::vector<std::string> others = {}) {
  for (const std::string& column : estimates)
    others.insert(others.end(), {column, column + "_low", column + "_high"});
  return others;
}

std::string page_text(const std::string& cell) { return cell; }
std::string page_text(std::optional<double> cell) { return cell ? base::exact_text(*cell) : ""; }

PageJson table_json(const ResultTable& table, const std::vector<int>& rows) {
  if (rows.empty()) return nullptr;
  PageJson json;
  for (const ResultColumn& column : table.columns) json["columns"].push_back(column.name);
  for (const int row : rows) {
    PageJson& texts = json["rows"].emplace_back();
    for (const ResultColumn& column : table.columns) {
      std::visit([&](const auto& cells) { texts.push_back(page_text(cells[row])); }, column.cells);
    }
  }
  return json;
}

PageJson table_json(const std::optional<SavedTable>& table, int most_rows = kAllRows) {
  return table ? table_json(*table, thinned_rows(table->rows, most_rows)) : PageJson();
}

/// If there are too many sequences to show each, a selection evenly spaced by rank.
PageJson costs_json(const std::optional<SavedTable>& costs) {
  if (!costs || costs->rows <= kMostChartPoints) return table_json(costs);
  const auto& totals = costs->cells<ResultColumn::Numbers>("total_cost");
  std::vector<int> by_rank = thinned_rows(costs->rows, kAllRows);
  std::ranges::stable_sort(by_rank, {}, [&](int row) { return totals[row].value_or(0); });
  std::vector<int> shown = thinned_rows(costs->rows, kMostChartPoints);
  for (int& row : shown) row = by_rank[row];
  return table_json(*costs, shown);
}

/// Nothing if there are too many to show.
PageJson cycles_json(const fs::path& file) {
  if (!fs::exists(file)) return nullptr;
  Columns columns = kCostColumns;
  columns.numbers.insert(columns.numbers.end(), {"cycle", "inflow_year"});
  const SavedTable cycles(file, columns);
  return cycles.rows <= kMostChartPoints ? table_json(cycles) : PageJson();
}

/// The first sequence, with no more digits than a chart can show.
PageJson hours_json(const fs::path& file) {
  constexpr double kHundredths = 100;
  if (!fs::exists(file)) return nullptr;
  SavedTable hours(file,
                   {{"step", "year", "week", "hours", "repeats", "demand_mw", "fixed_mw", "shed_mw",
                     "curtailed_mw", "price_per_mwh", "min_price_per_mwh", "max_price_per_mwh"},
                    {"sequence"},
                    {"hydro_mw", "thermal_mw", "wind_mw", "solar_mw", "renewable_mw", "battery_mw",
                     "charging_mw", "pump_mw"}});
  for (ResultColumn& column : hours.columns) {
    auto* const numbers = std::get_if<ResultColumn::Numbers>(&column.cells);
    if (numbers == nullptr || column.name.find("_mw") == std::string::npos) continue;
    for (std::optional<double>& cell : *numbers)
      cell = std::round(cell.value_or(0) * kHundredths) / kHundredths;
  }
  const auto& sequences = hours.cells<ResultColumn::Texts>("sequence");
  std::vector<int> rows = thinned_rows(hours.rows, kAllRows);
  std::erase_if(rows, [&](int row) { return sequences[row] != sequences.front(); });
  return table_json(hours, rows);
}

const std::string& fingerprint_in(const SavedTable& about) {
  return about.cells<ResultColumn::Texts>("policy_fingerprint").front();
}

bool has_column(const SavedTable& table, const std::string& column) {
  return std::ranges::count(table.columns, column, &ResultColumn::name) > 0;
}

/// No, if an earlier release wrote the file without that column.
bool says_yes(const SavedTable& about, const std::string& column) {
  return has_column(about, column) && about.cells<ResultColumn::Numbers>(column).front() == 1.0;
}

/// Gathers one policy's folder.
class RunReader {
 public:
  RunReader(fs::path folder, base::Diagnostics& diagnostics)
      : folder_(std::move(folder)), diagnostics_(diagnostics) {
    if (!holds_policy(folder_)) return;
    const SavedPolicy saved = read_policy(folder_);
    fingerprint_ = saved.fingerprint;
    stages_ = base::count(saved.record.risk);
  }

  PageJson read() {
    PageJson run{{"training", training()}, {"simulation", simulation()}, {"water", water_values()}};
    if (run["training"].is_null() && run["simulation"].is_null() && run["water"].is_null()) {
      throw base::InputError({folder_.string()}, "There are no results here",
                             "Give the output folder of drsddp train, simulate or sweep");
    }
    run["outlook"] = outlook();
    run["curves"] = risk_curves();
    run["warnings"] = warnings_;
    for (const char* name : {"simulate", "water-values"}) run["commands"][name] = command(name);
    return run;
  }

 private:
  std::string command(const char* name) const { return command_for(name, folder_); }

  PageJson training() {
    const fs::path summary = folder_ / kSummaryFile;
    if (!fs::exists(summary)) {
      if (stages_ > 0) warn_of_missing(summary);
      return nullptr;
    }
    const RunSummary figures = read_summary(folder_);
    std::optional<SavedTable> log = table(folder_ / kLogFile, {{"iteration", "lower_bound"}, {}});
    if (log) read_whole_log(folder_);
    if (const auto unsettled = unsettled_warning(folder_, figures))
      warn(unsettled->problem, unsettled->remedy, unsettled->command);
    return {{"summary", PageJson::parse(text_of(summary))},
            {"log", table_json(log, kMostChartPoints)},
            {"settings", text_of(resolved_config_file(folder_))},
            {"inflowFit", if_written(folder_ / kFitCheckFile,
                                     {{"week", "steps", "record", "model", "independent"},
                                      {"statistic"},
                                      {"misses"}})}};
  }

  PageJson simulation() {
    const fs::path part = folder_ / "simulation";
    const std::optional<SavedTable> about =
        read_about(part, "simulate",
                   {{"sequences", "steps", "held_out_sequences", "inflows_scaled", "tail_share"},
                    {"source"},
                    {"cycles"}});
    if (!about) return nullptr;
    if (fs::exists(part / "failed.csv")) {
      warn("Some sequences had no solution and are left out, so the costs may be understated",
           "See simulation/failed.csv");
    }
    std::optional<SavedTable> costs = table(part / "costs.csv", kCostColumns);
    const std::optional<SavedTable> summary = table(
        part / "summary.csv", {{"mean", "tail_mean", "worst"}, {"quantity", "worst_sequence"}});
    if (costs) costs->require_rows(about->count_in(0, "sequences"), "about.csv");
    if (costs && summary) summary->require_rows(costs->columns_in_file - 1, "costs.csv's header");
    const int steps = about->count_in(0, "steps");
    const bool is_monthly = fs::exists(part / "monthly_summary.csv");
    return {
        {"about", table_json(about)},
        {"settings", text_of(part / "settings.yaml")},
        {"costs", costs_json(costs)},
        {"summary", table_json(summary)},
        {"cycles", cycles_json(part / "cycles.csv")},
        {"audit", if_written(part / kAuditFile, kAuditColumns)},
        {"weekly",
         steps_json(part / (is_monthly ? "monthly_summary.csv" : "weekly_summary.csv"), steps,
                    {{"step", "year", "week", "mean", "p05", "p25", "p50", "p75", "p95"},
                     {"quantity", "name"}})},
        {"extremes",
         steps_json(part / "extremes.csv", steps,
                    {{"step", "inflow_gwh", "stored_gwh", "price_per_mwh"}, {"sequence"}})},
        {"stations",
         if_written(part / "stations_summary.csv",
                    {{"capacity_mw", "mean_mw", "mean_spill_mw"}, {"station", "kind", "node"}})},
        {"reservoirs",
         if_written(part / "reservoirs_summary.csv",
                    {{"max_gwh", "initial_gwh", "mean_gwh", "lowest_gwh", "mean_end_gwh"},
                     {"reservoir", "node"}})},
        {"missedLimits",
         if_written(part / "missed_limits_summary.csv",
                    {{"sequences", "steps", "worst_miss", "mean_cost"}, {"kind", "name", "unit"}})},
        {"shortage",
         if_written(part / "shortage.csv",
                    {with_intervals({"probability", "unserved_mwh"}, {"step", "year", "week"}),
                     {"span", "node"}})},
        {"revenues", if_written(part / "revenues.csv", {kTradeNumbers, {"kind", "name", "owner"}})},
        {"owners", if_written(part / "owners.csv", {kTradeNumbers, {"owner"}})},
        {"prices",
         if_written(part / "prices.csv",
                    {{"year", "number", "hours", "mean_price_per_mwh"}, {"span", "node"}})},
        {"capacityValues", if_written(part / "capacity_values.csv",
                                      {with_intervals({"value_per_mw"}), {"kind", "name"}})},
        {"hours", hours_json(part / "hours.csv")},
        {"congestion", if_written(part / "congestion.csv", {{"capacity_mw", "mean_flow_mw",
                                                             "full_share", "rent", "value_per_mw"},
                                                            {"from", "to", "name"}})},
        {"hourlyCosts", if_written(part / "hourly_costs.csv", {{"total_cost", "coarse_total_cost",
                                                                "shed_mwh", "coarse_shed_mwh"},
                                                               {"sequence"}})},
        {"hourlyAudit", if_written(part / "hourly_audit.csv", kAuditColumns)},
        {"charts", if_written(part / "charts.csv", {{}, {"quantity", "name", "title", "unit"}})},
        {"headFit", if_written(part / "head_fit.csv",
                               {{"planes", "worst_error_mw", "share_of_capacity"}, {"station"}})}};
  }

  PageJson water_values() {
    const fs::path part = folder_ / "water-values";
    const std::optional<SavedTable> about =
        read_about(part, "water-values", {{}, {}, {"has_weights", "last_step"}});
    if (!about) return nullptr;
    // Earlier releases valued every week. Of another policy's, only the first is known to exist.
    const int steps = has_column(*about, "last_step")          ? about->count_in(0, "last_step")
                      : fingerprint_in(*about) == fingerprint_ ? stages_
                                                               : 1;
    const std::optional<SavedTable> weights = table(
        part / "weights.csv", {{"step", "nominal_weight", "worst_case_weight"}, {"inflow_year"}});
    // A known first week has none, and nor have given outcomes.
    if (weights && steps > 1 && (weights->rows > 0 || says_yes(*about, "has_weights"))) {
      weights->require_steps(steps);
    }
    return {{"about", table_json(about)},
            {"national", steps_json(part / "national.csv", steps,
                                    {{"step", "year", "week", "stored_gwh", "water_value_per_mwh"},
                                     {},
                                     {"dry_water_value_per_mwh", "usual_water_value_per_mwh",
                                      "wet_water_value_per_mwh"}})},
            {"reservoirs", steps_json(part / "reservoirs.csv", steps,
                                      {{"step", "year", "week"},
                                       {"reservoir"},
                                       {"storage_mm3", "water_value_per_mm3", "storage_gwh",
                                        "water_value_per_mwh"}})},
            {"weights", table_json(weights)}};
  }

  PageJson outlook() {
    const fs::path part = folder_ / kOutlookFolder;
    if (!fs::exists(part)) return nullptr;
    const std::optional<SavedTable> about =
        read_about(part, "outlook",
                   {{"year", "week", "steps", "previous_year", "has_end_value", "forecast_members",
                     "forecast_steps", "shortage_from_per_mwh"},
                    {},
                    {"previous_week", "previous_month"}});
    if (!about) return nullptr;
    const auto read = [&](const char* file, const Columns& columns) {
      return table_json(table(part / file, columns));
    };
    return {
        {"about", table_json(about)},
        {"summary",
         read("summary.csv", {with_intervals({"value"}, {"previous_value"}), {"quantity"}})},
        {"waterValues",
         read("water_values.csv",
              {with_intervals({"water_value_per_mwh"},
                              {"stored_gwh", "max_gwh", "share_full",
                               "previous_water_value_per_mwh", "previous_stored_gwh"}),
               {"reservoir"}})},
        {"dispatch", read("dispatch.csv", {with_intervals({"mean_mw"}), {"kind", "name", "node"}})},
        {"prices",
         read("prices.csv",
              {with_intervals({"price_per_mwh"}, {"previous_price_per_mwh"}), {"node"}})}};
  }

  PageJson risk_curves() {
    const fs::path part = folder_ / kRiskCurvesFolder;
    if (!fs::exists(part)) return nullptr;
    const std::optional<SavedTable> about =
        read_about(part, "risk-curves", {{"steps", "window", "saves_water"}, {"nodes"}});
    if (!about) return nullptr;
    return {{"about", table_json(about)},
            {"curves",
             steps_json(part / "curves.csv", about->count_in(0, "steps"),
                        {with_intervals({"stored_gwh"}, {"step", "year", "week", "level"}), {}})}};
  }

  /// Reads a part's about.csv, and says so if the part is absent or comes from another policy.
  std::optional<SavedTable> read_about(const fs::path& part, const char* name, Columns columns) {
    if (!fs::exists(part)) {
      diagnostics_.note({folder_.string()},
                        base::concat("The report has nothing from drsddp ", name),
                        base::concat("To add its charts, first run `", command(name), '`'));
      return std::nullopt;
    }
    columns.texts.emplace_back("policy_fingerprint");
    columns.optional_texts.emplace_back("currency");
    std::optional<SavedTable> about = table(part / "about.csv", columns);
    if (!about) return about;
    about->require_rows(1, "its format");
    if (!fingerprint_.empty() && fingerprint_in(*about) != fingerprint_) {
      warn(base::concat("The results in ", part.filename().string(),
                        " come from another policy than the one now in this folder"),
           base::concat("To bring them up to date, run `", command(name), '`'));
    }
    return about;
  }

  std::optional<SavedTable> table(const fs::path& file, const Columns& columns) {
    if (fs::exists(file)) return SavedTable(file, columns);
    warn_of_missing(file);
    return std::nullopt;
  }

  /// A table that not every run, or every release, has.
  static PageJson if_written(const fs::path& file, const Columns& columns) {
    return fs::exists(file) ? table_json(SavedTable(file, columns)) : PageJson();
  }

  PageJson steps_json(const fs::path& file, int steps, const Columns& columns) {
    const std::optional<SavedTable> rows = table(file, columns);
    if (rows) rows->require_steps(steps);
    return table_json(rows);
  }

  void warn_of_missing(const fs::path& file) {
    warn(base::concat(file.lexically_relative(folder_).string(),
                      " is missing, so the report leaves out what needs it"),
         "Run the command that wrote it again");
  }

  /// On the console and on the page.
  void warn(const std::string& problem, const std::string& remedy,
            const std::string& command = "") {
    diagnostics_.warnings.push_back({{folder_.string()}, problem, remedy, command});
    warnings_.push_back({{"text", base::describe({{}, problem, remedy})}, {"command", command}});
  }

  static std::string text_of(const fs::path& file) {
    base::Diagnostics unreadable;  // Absent settings leave the page without their quotation.
    return read_text(file, unreadable).value_or("");
  }

  fs::path folder_;
  base::Diagnostics& diagnostics_;
  std::string fingerprint_;
  int stages_ = 0;
  PageJson warnings_ = PageJson::array();
};

/// A comparison's table stands without the folder of a policy, which the user may have cleared
/// away.
PageJson compared_runs(const fs::path& folder, const SavedTable& sweep,
                       base::Diagnostics& diagnostics) {
  PageJson runs = PageJson::array();
  base::Diagnostics found;
  for (const std::string& name : sweep.cells<ResultColumn::Texts>("folder")) {
    const fs::path run = folder / name;
    if (fs::is_directory(run)) {
      runs.push_back(RunReader(run, found).read());
      continue;
    }
    runs.push_back(nullptr);
    diagnostics.warn({run.string()}, "The folder is missing, so the report has no detail on it",
                     base::concat("Repeat the ", sweep.name, " that wrote it"));
  }
  // A comparison writes no water values, so their absence is not worth a note for each policy.
  diagnostics.warnings.insert(diagnostics.warnings.end(), found.warnings.begin(),
                              found.warnings.end());
  return runs;
}

/// With the columns that every comparison has, besides its own.
std::optional<SavedTable> comparison_in(const fs::path& file, Columns columns) {
  if (!fs::exists(file)) return std::nullopt;
  columns.numbers.insert(columns.numbers.end(),
                         {"lower_bound", "sequences", "tail_share", "mean_cost", "tail_cost",
                          "worst_cost", "mean_shed_mwh"});
  columns.numbers =
      with_intervals({"mean_cost_difference", "tail_cost_difference"}, columns.numbers);
  columns.texts.insert(columns.texts.end(), {"folder", "worst_sequence"});
  SavedTable table(file, columns);
  if (table.rows > 0) return table;
  throw base::InputError(table.where, "The file is damaged: it has no rows",
                         base::concat("Repeat the ", table.name, " that wrote it"));
}

}  // namespace

std::string page_data_json(const fs::path& folder, base::Diagnostics& diagnostics) {
  const auto sweep = comparison_in(folder / kSweepFile, {{"radius"}, {"radius_label", "measure"}});
  const auto cases = comparison_in(
      folder / kCompareFile,
      {with_intervals(
           {"price_per_mwh_difference", "shortage_probability_difference", "co2_tonnes_difference"},
           {"gap_estimate", "converged", "mean_price_per_mwh", "shortage_probability",
            "mean_co2_tonnes"}),
       {"case"}});
  PageJson data{
      {"title", fs::canonical(folder).filename().string()},
      {"sweep", table_json(sweep)},
      {"runs", sweep ? compared_runs(folder, *sweep, diagnostics) : PageJson::array()},
      {"cases", table_json(cases)},
      {"caseRuns", cases ? compared_runs(folder, *cases, diagnostics) : PageJson::array()},
      {"own", nullptr}};
  if ((!sweep && !cases) || fs::exists(folder / kOutlookFolder) || (!sweep && holds_policy(folder)))
    data["own"] = RunReader(folder, diagnostics).read();
  return data.dump(-1, ' ', false, PageJson::error_handler_t::replace);
}

}  // namespace drsddp::io::report
