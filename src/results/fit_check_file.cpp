#include "results/fit_check_file.hpp"

#include "base/count.hpp"

namespace drsddp::io {

void write_fit_check(const std::filesystem::path& folder,
                     std::span<const inflows::FitStatistic> statistics,
                     const hydro::Calendar& calendar) {
  if (statistics.empty()) {
    std::filesystem::remove(folder / kFitCheckFile);
    return;
  }
  using inflows::FitStatistic;
  ResultTable table{"inflow_fit", base::count(statistics)};
  table.add("format_version", kResultsFormatVersion);
  table.add("statistic", statistics, &FitStatistic::name);
  table.add(calendar.stage_word, statistics, &FitStatistic::season);
  table.add("steps", statistics, &FitStatistic::stages);
  table.add("record", statistics, &FitStatistic::record);
  table.add("model", statistics, &FitStatistic::model);
  table.add("independent", statistics, &FitStatistic::independent);
  table.add("misses", statistics, &FitStatistic::misses);
  TableFile file(folder / kFitCheckFile);
  file.append(table);
  file.commit();
}

}  // namespace drsddp::io
