#include "drsddp/io/report/page_data.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>
#include <vector>

#include "drsddp/base/count.hpp"
#include "drsddp/base/text.hpp"
#include "drsddp/io/policy/policy_folder.hpp"
#include "drsddp/io/policy/summary.hpp"
#include "drsddp/io/policy/training_log.hpp"
#include "drsddp/io/report/result_table.hpp"
#include "drsddp/io/results/columns.hpp"
#include "drsddp/io/results/sweep_file.hpp"
#include "drsddp/io/text/files.hpp"
#include "drsddp/io/text/numbers.hpp"

namespace drsddp::io::report {
namespace {

namespace fs = std::filesystem;
using PageJson = nlohmann::ordered_json;

/// More points than a chart has pixels only make the page heavy.
constexpr int kMostChartPoints = 1000;

PageJson table_json(const std::optional<ResultTable>& table) {
  if (!table || table->rows.empty()) return nullptr;
  return {{"columns", table->columns}, {"rows", table->rows}};
}

PageJson table_json(const fs::path& file, const Columns& columns) {
  return table_json(read_result_table(file, columns));
}

/// If there are too many sequences to show each, a selection evenly spaced by rank.
PageJson costs_json(const fs::path& file) {
  std::optional<ResultTable> costs =
      read_result_table(file, {{"total_cost", "operating_cost", "terminal_cost", "shed_mwh",
                                "inflow_gwh", "min_stored_gwh"},
                               {"sequence"}});
  if (costs && base::count(costs->rows) > kMostChartPoints) {
    std::ranges::stable_sort(costs->rows, {}, [](const std::vector<std::string>& row) {
      return parse_number(row.front()).value_or(0);
    });
    thin_rows(*costs, kMostChartPoints);
  }
  return table_json(costs);
}

PageJson log_json(const fs::path& file) {
  std::optional<ResultTable> log = read_result_table(file, {{"iteration", "lower_bound"}, {}});
  if (log) thin_rows(*log, kMostChartPoints);
  return table_json(log);
}

/// Gathers one policy's folder.
class RunReader {
 public:
  RunReader(fs::path folder, base::Diagnostics& diagnostics)
      : folder_(std::move(folder)), diagnostics_(diagnostics) {
    if (holds_policy(folder_)) fingerprint_ = read_policy(folder_).fingerprint;
  }

  PageJson read() {
    PageJson run{{"training", training()}, {"simulation", simulation()}, {"water", water_values()}};
    if (run["training"].is_null() && run["simulation"].is_null() && run["water"].is_null()) {
      throw base::InputError({folder_.string()}, "There are no results here",
                             "Give the output folder of drsddp train, simulate or sweep");
    }
    run["warnings"] = warnings_;
    return run;
  }

 private:
  PageJson training() const {
    if (!fs::exists(folder_ / kSummaryFile)) return nullptr;
    read_summary(folder_);  // It refuses a damaged or newer file in the user's terms.
    return {{"summary", PageJson::parse(text_of(folder_ / kSummaryFile))},
            {"log", log_json(folder_ / kLogFile)},
            {"settings", text_of(resolved_config_file(folder_))}};
  }

  PageJson simulation() {
    const fs::path part = folder_ / "simulation";
    const PageJson about = about_json(
        part, "simulate",
        {{"sequences", "held_out_sequences", "inflows_scaled", "tail_share"}, {"source"}});
    if (about.is_null()) return nullptr;
    return {
        {"about", about},
        {"settings", text_of(part / "settings.yaml")},
        {"costs", costs_json(part / "costs.csv")},
        {"summary", table_json(part / "summary.csv",
                               {{"mean", "tail_mean", "worst"}, {"quantity", "worst_sequence"}})},
        {"weekly", table_json(part / "weekly_summary.csv",
                              {{"step", "year", "week", "mean", "p05", "p25", "p50", "p75", "p95"},
                               {"quantity", "name"}})},
        {"extremes",
         table_json(part / "extremes.csv",
                    {{"step", "inflow_gwh", "stored_gwh", "price_per_mwh"}, {"sequence"}})}};
  }

  PageJson water_values() {
    const fs::path part = folder_ / "water-values";
    if (about_json(part, "water-values", {}).is_null()) return nullptr;
    return {
        {"national",
         table_json(part / "national.csv",
                    {{"step", "year", "week", "stored_gwh", "water_value_per_mwh"}, {}})},
        {"reservoirs", table_json(part / "reservoirs.csv",
                                  {{"step", "year", "week", "storage_mm3", "water_value_per_mm3"},
                                   {"reservoir"}})},
        {"weights", table_json(part / "weights.csv",
                               {{"nominal_weight", "worst_case_weight"}, {"inflow_year"}})}};
  }

  /// Reads a part's about.csv, and says so if the part is absent or comes from another policy.
  PageJson about_json(const fs::path& part, const char* command, Columns columns) {
    columns.texts.emplace_back("policy_fingerprint");
    const std::optional<ResultTable> about = read_result_table(part / "about.csv", columns);
    if (!about || about->rows.empty()) {
      diagnostics_.note({folder_.string()},
                        base::concat("The report has nothing from drsddp ", command),
                        "Run that first to add its charts");
      return nullptr;
    }
    if (!fingerprint_.empty() && about->cell(0, "policy_fingerprint") != fingerprint_) {
      const base::Diagnostic stale{
          {},
          base::concat("The results in ", part.filename().string(),
                       " come from another policy than the one now in this folder"),
          base::concat("Run drsddp ", command, " again to bring them up to date")};
      diagnostics_.warn({folder_.string()}, stale.problem, stale.remedy);
      warnings_.push_back(describe(stale));
    }
    return table_json(about);
  }

  static std::string text_of(const fs::path& file) {
    base::Diagnostics unreadable;  // Absent settings leave the page without their quotation.
    return read_text(file, unreadable).value_or("");
  }

  fs::path folder_;
  base::Diagnostics& diagnostics_;
  std::string fingerprint_;
  std::vector<std::string> warnings_;
};

Columns sweep_columns() {
  Columns columns{{"radius", "lower_bound", "sequences", "tail_share", "mean_cost", "tail_cost",
                   "worst_cost", "mean_shed_mwh"},
                  {"radius_label", "measure", "folder", "worst_sequence"}};
  for (const char* difference : {"mean_cost_difference", "tail_cost_difference"}) {
    const Headings headings = difference_headings(difference);
    columns.numbers.insert(columns.numbers.end(), headings.begin(), headings.end());
  }
  return columns;
}

/// A sweep's table stands without the folder of a radius, which the user may have cleared away.
PageJson sweep_runs(const fs::path& folder, const ResultTable& sweep,
                    base::Diagnostics& diagnostics) {
  PageJson runs = PageJson::array();
  base::Diagnostics found;
  for (int row = 0; row < base::count(sweep.rows); ++row) {
    const fs::path run = folder / sweep.cell(row, "folder");
    if (fs::is_directory(run)) {
      runs.push_back(RunReader(run, found).read());
      continue;
    }
    runs.push_back(nullptr);
    diagnostics.warn({run.string()}, "The folder is missing, so the report has no detail on it",
                     "Run drsddp sweep again");
  }
  // A sweep writes no water values, so their absence is not worth a note for each radius.
  diagnostics.warnings.insert(diagnostics.warnings.end(), found.warnings.begin(),
                              found.warnings.end());
  return runs;
}

}  // namespace

std::string page_data_json(const fs::path& folder, base::Diagnostics& diagnostics) {
  const std::optional<ResultTable> sweep = read_result_table(folder / kSweepFile, sweep_columns());
  const PageJson data{{"title", fs::canonical(folder).filename().string()},
                      {"sweep", table_json(sweep)},
                      {"runs", sweep ? sweep_runs(folder, *sweep, diagnostics)
                                     : PageJson::array({RunReader(folder, diagnostics).read()})}};
  return data.dump(-1, ' ', false, PageJson::error_handler_t::replace);
}

}  // namespace drsddp::io::report
