#include "results/sweep_file.hpp"

#include "base/text.hpp"
#include "store/policy_record.hpp"
#include "study/radii.hpp"

namespace drsddp::io {

std::string radius_folder_name(study::Radius radius) {
  return base::concat("radius-", radius.value, radius.per_outcome ? "-over-m" : "");
}

void write_sweep(const std::filesystem::path& target, const study::Settings& settings,
                 const study::Sequences& sequences, std::span<const SweepRow> rows) {
  TableFile file(target);
  for (const auto& [radius, training, results] : rows) {
    ResultTable row{"sweep"};
    row.add("radius", radius.resolve(hydro::outcome_count(settings.inflows)));
    row.add("radius_label", to_string(radius));
    row.add("measure", measure_name(settings.risk.measure));
    row.add("folder", radius_folder_name(radius));
    row.add("lower_bound", training.lower_bound);
    row.add("iterations", training.iterations);
    row.add("training_seconds", training.seconds);
    row.add("sequences", results.sequences);
    row.add("tail_share", settings.simulation.tail);
    row.add("mean_cost", results.total_cost.mean);
    row.add("cost_standard_deviation", results.total_cost.standard_deviation);
    row.add("cost_standard_error", results.total_cost.standard_error);
    row.add("tail_cost", results.total_cost.tail_mean);
    row.add("worst_cost", results.total_cost.worst);
    row.add("worst_sequence", sequences.name(results.worst_sequence));
    row.add("mean_operating_cost", results.mean_operating_cost);
    row.add("mean_shed_mwh", results.shed_mwh.mean);
    row.add("worst_shed_mwh", results.shed_mwh.worst);
    row.add("mean_min_stored_gwh", results.mean_min_stored_gwh);
    row.add("mean_end_stored_gwh", results.mean_end_stored_gwh);
    row.add_difference("mean_cost_difference", results.mean_cost_difference);
    row.add_difference("tail_cost_difference", results.tail_cost_difference);
    row.add_difference("shed_mwh_difference", results.shed_mwh_difference);
    row.add("format_version", kResultsFormatVersion);
    file.append(row);
  }
  file.commit();
}

}  // namespace drsddp::io
