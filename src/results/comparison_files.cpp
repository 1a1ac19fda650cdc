#include "results/comparison_files.hpp"

#include "base/text.hpp"
#include "store/policy_record.hpp"
#include "store/settling.hpp"

namespace drsddp::io {
namespace {

void add_compared(const ComparedPolicy& policy, const study::Settings& settings,
                  const study::Sequences& sequences, ResultTable& row) {
  const auto& [name, folder, training, results] = policy;
  row.add("folder", folder);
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
}

}  // namespace

std::string radius_folder_name(study::Radius radius) {
  return base::concat("radius-", radius.value, radius.per_outcome ? "-over-m" : "");
}

void write_sweep(const std::filesystem::path& target, const study::Settings& settings,
                 const study::Sequences& sequences, std::span<const study::Radius> radii,
                 std::span<const ComparedPolicy> rows) {
  TableFile file(target);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    ResultTable row{"sweep"};
    row.add("radius", radii[r].resolve(hydro::outcome_count(settings.inflows)));
    row.add("radius_label", rows[r].name);
    row.add("measure", measure_name(settings.risk.measure));
    add_compared(rows[r], settings, sequences, row);
    file.append(row);
  }
  file.commit();
}

void write_comparison(const std::filesystem::path& target, const study::Settings& settings,
                      const study::Sequences& sequences, std::span<const ComparedPolicy> rows) {
  TableFile file(target);
  for (const ComparedPolicy& policy : rows) {
    const study::PairedResults& results = policy.results;
    ResultTable row{"compare"};
    row.add("case", policy.name);
    add_compared(policy, settings, sequences, row);
    row.add("gap_estimate",
            policy.training.gap ? std::optional(policy.training.gap->mean) : std::nullopt);
    row.add("converged", std::optional<int>(has_converged(policy.training)));
    row.add("mean_price_per_mwh", results.price_per_mwh.own);
    row.add_difference("price_per_mwh_difference", results.price_per_mwh.difference);
    row.add("shortage_probability", results.share_short.own);
    row.add_difference("shortage_probability_difference", results.share_short.difference);
    row.add("mean_co2_tonnes", results.co2_tonnes.own);
    row.add_difference("co2_tonnes_difference", results.co2_tonnes.difference);
    file.append(row);
  }
  file.commit();
}

}  // namespace drsddp::io
