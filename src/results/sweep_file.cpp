#include "results/sweep_file.hpp"

#include "base/count.hpp"
#include "base/text.hpp"
#include "results/columns.hpp"
#include "store/policy_record.hpp"
#include "study/radii.hpp"
#include "text/csv_writer.hpp"

namespace drsddp::io {

std::string radius_folder_name(study::Radius radius) {
  return base::concat("radius-", radius.value, radius.per_outcome ? "-over-m" : "");
}

void write_sweep(const std::filesystem::path& target, const study::Settings& settings,
                 const study::Sequences& sequences, std::span<const SweepRow> rows) {
  CsvWriter file(target,
                 joined_headings({{"radius", "radius_label", "measure", "folder", "lower_bound",
                                   "iterations", "training_seconds", "sequences", "tail_share"},
                                  {"mean_cost", "cost_standard_deviation", "cost_standard_error",
                                   "tail_cost", "worst_cost", "worst_sequence"},
                                  {"mean_operating_cost", "mean_shed_mwh", "worst_shed_mwh",
                                   "mean_min_stored_gwh", "mean_end_stored_gwh"},
                                  difference_headings("mean_cost_difference"),
                                  difference_headings("tail_cost_difference"),
                                  difference_headings("shed_mwh_difference"),
                                  {"format_version"}}));
  for (const auto& [radius, training, results] : rows) {
    const study::Summary& cost = results.total_cost;
    file.row(radius.resolve(base::count(settings.inflows.years)), to_string(radius),
             measure_name(settings.risk.measure), radius_folder_name(radius), training.lower_bound,
             training.iterations, training.seconds, results.sequences, settings.simulation.tail,
             cost.mean, cost.standard_deviation, cost.standard_error, cost.tail_mean, cost.worst,
             sequences.name(results.worst_sequence), results.mean_operating_cost,
             results.shed_mwh.mean, results.shed_mwh.worst, results.mean_min_stored_gwh,
             results.mean_end_stored_gwh, difference_cells(results.mean_cost_difference),
             difference_cells(results.tail_cost_difference),
             difference_cells(results.shed_mwh_difference), kResultsFormatVersion);
  }
  file.commit();
}

}  // namespace drsddp::io
