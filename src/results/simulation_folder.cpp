#include "results/simulation_folder.hpp"

#include <array>
#include <cstdint>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/head.hpp"
#include "results/stage_tables.hpp"

namespace drsddp::io {
namespace {

using SimulationDetail = study::SimulationSettings::Detail;

SimulationDetail detail_for(SimulationDetail asked, const study::Sequences& sequences) {
  // Either limit keeps the files of a national system near 100 MB.
  constexpr std::int64_t kMostStepsInFullDetail = 5'200;
  constexpr std::int64_t kMostStepsInStageDetail = 520'000;
  if (asked != SimulationDetail::automatic) return asked;
  const std::int64_t steps = std::int64_t{sequences.count} * sequences.steps;
  if (steps <= kMostStepsInFullDetail) return SimulationDetail::full;
  return steps <= kMostStepsInStageDetail ? SimulationDetail::stages : SimulationDetail::costs;
}

void add_range(ResultTable& table, const study::Spread& spread) {
  constexpr std::array kHeadings{"p05", "p25", "p50", "p75", "p95"};
  static_assert(kHeadings.size() == study::kQuantileShares.size());
  table.add("min", spread.min);
  for (int q = 0; q < base::count(kHeadings); ++q) table.add(kHeadings[q], spread.quantiles[q]);
  table.add("max", spread.max);
}

void tabulate_spread(const study::StageSpread& spreads, int step, hydro::Date date,
                     const TableSink& sink) {
  for (int i = 0; i < base::count(spreads.labels()); ++i) {
    const study::Spread spread = spreads.at(step, i);
    ResultTable row{base::concat(date.calendar->adjective, "_summary")};
    row.add_step(step, date);
    row.add("quantity", spreads.labels()[i].quantity);
    row.add("name", spreads.labels()[i].name);
    row.add("mean", spread.mean);
    add_range(row, spread);
    sink(row);
  }
}

void tabulate_head_fits(const hydro::System& system, const TableSink& sink) {
  const std::vector<hydro::HeadFit> fits = hydro::head_fits(system);
  if (fits.empty()) return;
  ResultTable table{"head_fit", base::count(fits)};
  table.add("station", fits, &hydro::HeadFit::station);
  table.add("planes", fits, &hydro::HeadFit::planes);
  table.add("worst_error_mw", fits, &hydro::HeadFit::worst_error_mw);
  table.add("share_of_capacity", fits, &hydro::HeadFit::share_of_capacity);
  sink(table);
}

}  // namespace

SimulationTables::SimulationTables(const study::Case& study_case, const study::Sequences& sequences,
                                   TableSink sink)
    : case_(study_case), sequences_(sequences), sink_(std::move(sink)) {}

void SimulationTables::add(const study::SimulatedSequence& sequence) {
  spread_.add(sequence);
  extremes_.add(sequence);
  plants_.add(sequence);
  audit_.add(sequence);
  ResultTable costs{"costs"};
  costs.add("sequence", sequence.name);
  for (const auto& each : sequence_quantities_) {
    costs.add(each.name, sequence.totals.*each.member);
  }
  for (int k = 0; k < base::count(further_costs_); ++k) {
    further_cost_columns_[k].push_back(sequence.further_costs.*further_costs_[k].member);
    costs.add(further_costs_[k].name, further_cost_columns_[k].back());
  }
  sink_(costs);
  if (case_.settings.simulation.cycles > 1) tabulate_cycles(sequence);

  const SimulationDetail detail = detail_for(case_.settings.simulation.detail, sequences_);
  if (detail == SimulationDetail::costs) return;
  for (int step = 0; step < base::count(sequence.stages); ++step) {
    const hydro::StageResult& stage = sequence.stages[step];
    const SequenceStep at{sequence.name, step, stage.date};
    sink_(totals_table(stage.date.calendar->adjective, at, sequence.stage_totals[step],
                       further_quantities_));
    tabulate_missed_limits(case_.system, at, stage, sink_);
    if (detail == SimulationDetail::full) tabulate_details(case_.system, meter_, at, stage, sink_);
  }
}

void SimulationTables::tabulate_cycles(const study::SimulatedSequence& sequence) const {
  const int stages = case_.settings.horizon.stages;
  const bool is_recorded = sequences_.source == study::Sequences::Source::recorded;
  for (int cycle = 0; cycle < case_.settings.simulation.cycles; ++cycle) {
    const study::SequenceTotals totals = study::total_steps(sequence, cycle * stages, stages);
    ResultTable row{"cycles"};
    row.add("sequence", sequence.name);
    row.add("cycle", cycle + 1);
    row.add("inflow_year",
            is_recorded ? std::optional(case_.settings.simulation.years[sequence.index] + cycle)
                        : std::nullopt);
    for (const auto& each : study::kSequenceQuantities) row.add(each.name, totals.*each.member);
    sink_(row);
  }
}

void SimulationTables::tabulate_summary(std::span<const study::SequenceTotals> totals) const {
  const auto add_row = [&](const auto& quantity, const std::vector<double>& column) {
    const study::Summary summary =
        study::summarise(column, case_.settings.simulation.tail, quantity.worse);
    ResultTable row{"summary"};
    row.add("quantity", quantity.name);
    row.add("mean", summary.mean);
    row.add("standard_deviation", summary.standard_deviation);
    row.add("standard_error", summary.standard_error);
    add_range(row, summary);
    row.add("tail_mean", summary.tail_mean);
    row.add("worst", summary.worst);
    row.add("worst_sequence", sequences_.name(totals[summary.worst_index].sequence));
    sink_(row);
  };
  for (const auto& each : sequence_quantities_)
    add_row(each, study::column_of(totals, each.member));
  for (int k = 0; k < base::count(further_costs_); ++k)
    add_row(further_costs_[k], further_cost_columns_[k]);
}

void SimulationTables::finish(std::span<const study::SequenceTotals> totals,
                              const study::FailedSequences& failed,
                              const std::string& policy_fingerprint) const {
  const study::Sequences solved = study::solved_part(sequences_, base::count(totals));
  ResultTable about{"about"};
  about.add("format_version", kResultsFormatVersion);
  about.add("source", to_string(sequences_.source));
  about.add("sequences", solved.count);
  about.add("steps", sequences_.steps);
  about.add("held_out_sequences", solved.held_out);
  about.add("inflows_scaled", sequences_.scaled);
  about.add("tail_share", case_.settings.simulation.tail);
  about.add("initial_stored_gwh", meter_.stored_gwh(case_.formulation.problem.initial_state));
  about.add("policy_fingerprint", policy_fingerprint);
  about.add("failed_sequences", sequences_.count - base::count(totals));
  about.add("currency", case_.system.currency);
  about.add("cycles", case_.settings.simulation.cycles);
  sink_(about);

  for (const auto& [name, reason] : failed.names_and_reasons) {
    ResultTable row{"failed"};
    row.add("sequence", name);
    row.add("reason", reason);
    sink_(row);
  }
  plants_.tabulate(sink_);
  tabulate_head_fits(case_.system, sink_);
  sink_(audit_.table());
  tabulate_summary(totals);
  const hydro::Date start = case_.settings.horizon.start;
  for (int step = 0; step < sequences_.steps; ++step) {
    tabulate_spread(spread_, step, start + step, sink_);
  }
  for (const study::ExtremeSequences::Kept& kept : extremes_.kept()) {
    for (int step = 0; step < sequences_.steps; ++step) {
      const SequenceStep at{sequences_.name(kept.index), step, start + step};
      sink_(totals_table("extremes", at, kept.stages[step], further_quantities_));
    }
  }
}

SimulationFolder::SimulationFolder(const std::filesystem::path& folder,
                                   const study::Case& study_case, const study::Sequences& sequences)
    : folder_(folder, {"settings.yaml",
                       "about.csv",
                       "costs.csv",
                       "summary.csv",
                       "weekly_summary.csv",
                       "extremes.csv",
                       "weekly.csv",
                       "failed.csv",
                       "reservoirs.csv",
                       "inflows.csv",
                       "hydro_stations.csv",
                       "thermal_stations.csv",
                       "arcs.csv",
                       "lines.csv",
                       "nodes.csv",
                       "monthly.csv",
                       "monthly_summary.csv",
                       "pumps.csv",
                       "withdrawals.csv",
                       "missed_limits.csv",
                       "head_fit.csv",
                       kAuditFile,
                       "cycles.csv",
                       "stations_summary.csv",
                       "reservoirs_summary.csv",
                       "missed_limits_summary.csv"}),
      tables_(study_case, sequences, folder_.sink()) {}

void SimulationFolder::commit(std::span<const study::SequenceTotals> totals,
                              const study::FailedSequences& failed, const Origin& origin) {
  tables_.finish(totals, failed, origin.policy_fingerprint);
  write_file(folder_.path() / "settings.yaml", origin.settings_yaml);
  folder_.commit();
}

}  // namespace drsddp::io
