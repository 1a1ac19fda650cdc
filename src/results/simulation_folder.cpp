#include "results/simulation_folder.hpp"

#include <array>
#include <cstdint>
#include <numeric>
#include <utility>

#include "base/count.hpp"
#include "hydro/lookup.hpp"
#include "hydro/units.hpp"

namespace drsddp::io {
namespace {

using SimulationDetail = study::SimulationSettings::Detail;

SimulationDetail detail_for(SimulationDetail asked, const study::Sequences& sequences) {
  // Either limit keeps the files of a national system near 100 MB.
  constexpr std::int64_t kMostStepsInFullDetail = 5'200;
  constexpr std::int64_t kMostStepsInWeeklyDetail = 520'000;
  if (asked != SimulationDetail::automatic) return asked;
  const std::int64_t steps = std::int64_t{sequences.count} * sequences.steps;
  if (steps <= kMostStepsInFullDetail) return SimulationDetail::full;
  return steps <= kMostStepsInWeeklyDetail ? SimulationDetail::weekly : SimulationDetail::costs;
}

/// One step of one sequence.
struct SequenceStep {
  std::string sequence;
  int step = 0;
  hydro::Date date;

  ResultTable table(const char* name, int rows) const {
    ResultTable begun{name, rows};
    begun.add("sequence", sequence);
    begun.add_step(step, date);
    return begun;
  }
};

ResultTable stage_table(const char* name, const SequenceStep& at,
                        const study::StageTotals& totals) {
  ResultTable table = at.table(name, 1);
  for (const auto& each : study::kStageQuantities) table.add(each.name, totals.*each.member);
  table.add("terminal_cost", totals.terminal_cost);
  table.add("discount_factor", totals.discount_factor);
  return table;
}

void tabulate_water(const hydro::System& system, const study::EnergyMeter& meter,
                    const SequenceStep& at, const hydro::StageResult& stage,
                    const TableSink& sink) {
  const double hours = std::accumulate(stage.hours.begin(), stage.hours.end(), 0.0);
  ResultTable reservoirs = at.table("reservoirs", base::count(system.reservoirs));
  reservoirs.add("reservoir", system.reservoirs, &hydro::Reservoir::name);
  reservoirs.add("start_mm3", stage.reservoirs, &hydro::ReservoirResult::start_mm3);
  reservoirs.add("inflow_mm3", system.reservoirs, [&](const hydro::Reservoir& reservoir) {
    const int own = hydro::index_named(system.catchments, reservoir.name);
    return own < 0 ? 0 : stage.inflow_cumecs[own] * hydro::kMm3PerCumecHour * hours;
  });
  reservoirs.add("end_mm3", stage.reservoirs, &hydro::ReservoirResult::end_mm3);
  reservoirs.add("water_value_per_mm3", stage.reservoirs,
                 &hydro::ReservoirResult::water_value_per_mm3);
  reservoirs.add("water_value_per_mwh", stage.reservoirs, [&](const auto& result) {
    return meter.value_per_mwh(&result - stage.reservoirs.data(), result.water_value_per_mm3);
  });
  sink(reservoirs);

  ResultTable inflows = at.table("inflows", base::count(system.catchments));
  inflows.add("catchment", system.catchments, &hydro::Catchment::name);
  inflows.add("inflow_cumecs", stage.inflow_cumecs, std::identity());
  sink(inflows);
}

void tabulate_block(const hydro::System& system, const SequenceStep& at,
                    const hydro::StageResult& stage, int block, const TableSink& sink) {
  const auto block_table = [&](const char* name, int rows) {
    ResultTable table = at.table(name, rows);
    table.add("block", system.blocks[block]);
    table.add("hours", stage.hours[block]);
    return table;
  };
  const auto in_block = [&](const hydro::ByBlock<double>& values) { return values[block]; };
  const auto member_in_block = [&](auto member) {
    return [=](const auto& by_block) { return by_block[block].*member; };
  };

  ResultTable stations = block_table("hydro_stations", base::count(system.hydro_stations));
  stations.add("station", system.hydro_stations, &hydro::HydroStation::name);
  stations.add("node", system.hydro_stations, &hydro::HydroStation::node);
  stations.add("from", system.hydro_stations, &hydro::HydroStation::from);
  stations.add("to", system.hydro_stations, &hydro::HydroStation::to);
  using Hydro = hydro::HydroResult;
  stations.add("release_cumecs", stage.hydro_stations, member_in_block(&Hydro::release_cumecs));
  stations.add("spill_cumecs", stage.hydro_stations, member_in_block(&Hydro::spill_cumecs));
  stations.add("generation_mw", stage.hydro_stations, member_in_block(&Hydro::generation_mw));
  sink(stations);

  ResultTable thermal = block_table("thermal_stations", base::count(system.thermal_stations));
  thermal.add("station", system.thermal_stations, &hydro::ThermalStation::name);
  thermal.add("node", system.thermal_stations, &hydro::ThermalStation::node);
  thermal.add("fuel", system.thermal_stations, &hydro::ThermalStation::fuel);
  thermal.add("generation_mw", stage.thermal_mw, in_block);
  sink(thermal);

  ResultTable arcs = block_table("arcs", base::count(system.arcs));
  arcs.add("from", system.arcs, &hydro::Arc::from);
  arcs.add("to", system.arcs, &hydro::Arc::to);
  arcs.add("flow_cumecs", stage.arc_cumecs, in_block);
  sink(arcs);

  ResultTable lines = block_table("lines", base::count(stage.lines));
  lines.add("from", stage.lines, &hydro::LineResult::from);
  lines.add("to", stage.lines, &hydro::LineResult::to);
  lines.add("sent_mw", stage.lines, [&](const auto& line) { return line.sent_mw[block]; });
  lines.add("received_mw", stage.lines, [&](const auto& line) { return line.received_mw[block]; });
  sink(lines);

  ResultTable nodes = block_table("nodes", base::count(system.nodes));
  nodes.add("node", system.nodes, &hydro::Node::name);
  nodes.add("demand_mw", stage.nodes, member_in_block(&hydro::NodeResult::demand_mw));
  nodes.add("fixed_mw", stage.nodes, member_in_block(&hydro::NodeResult::fixed_mw));
  nodes.add("shed_mw", stage.nodes, member_in_block(&hydro::NodeResult::shed_mw));
  nodes.add("surplus_mw", stage.nodes, member_in_block(&hydro::NodeResult::surplus_mw));
  nodes.add("price_per_mwh", stage.nodes, member_in_block(&hydro::NodeResult::price_per_mwh));
  sink(nodes);
}

void add_range(ResultTable& table, const study::Spread& spread) {
  constexpr std::array kHeadings{"p05", "p25", "p50", "p75", "p95"};
  static_assert(kHeadings.size() == study::kQuantileShares.size());
  table.add("min", spread.min);
  for (int q = 0; q < base::count(kHeadings); ++q) table.add(kHeadings[q], spread.quantiles[q]);
  table.add("max", spread.max);
}

void tabulate_summary(std::span<const study::SequenceTotals> totals,
                      const study::SimulationSettings& settings, const study::Sequences& sequences,
                      const TableSink& sink) {
  for (const auto& quantity : study::sequence_quantities(settings)) {
    const study::Summary summary =
        study::summarise(study::column_of(totals, quantity.member), settings.tail, quantity.worse);
    ResultTable row{"summary"};
    row.add("quantity", quantity.name);
    row.add("mean", summary.mean);
    row.add("standard_deviation", summary.standard_deviation);
    row.add("standard_error", summary.standard_error);
    add_range(row, summary);
    row.add("tail_mean", summary.tail_mean);
    row.add("worst", summary.worst);
    row.add("worst_sequence", sequences.name(totals[summary.worst_index].sequence));
    sink(row);
  }
}

void tabulate_spread(const study::WeeklySpread& spreads, int step, hydro::Date date,
                     const TableSink& sink) {
  for (int i = 0; i < base::count(spreads.labels()); ++i) {
    const study::Spread spread = spreads.at(step, i);
    ResultTable row{"weekly_summary"};
    row.add_step(step, date);
    row.add("quantity", spreads.labels()[i].quantity);
    row.add("name", spreads.labels()[i].name);
    row.add("mean", spread.mean);
    add_range(row, spread);
    sink(row);
  }
}

}  // namespace

SimulationTables::SimulationTables(const study::Case& study_case, const study::Sequences& sequences,
                                   TableSink sink)
    : case_(study_case), sequences_(sequences), sink_(std::move(sink)) {}

void SimulationTables::add(const study::SimulatedSequence& sequence) {
  spread_.add(sequence);
  extremes_.add(sequence);
  ResultTable costs{"costs"};
  costs.add("sequence", sequence.name);
  for (const auto& each : study::sequence_quantities(case_.settings.simulation)) {
    costs.add(each.name, sequence.totals.*each.member);
  }
  sink_(costs);

  const SimulationDetail detail = detail_for(case_.settings.simulation.detail, sequences_);
  if (detail == SimulationDetail::costs) return;
  for (int step = 0; step < base::count(sequence.weeks); ++step) {
    const hydro::StageResult& stage = sequence.weeks[step];
    const SequenceStep at{sequence.name, step, stage.date};
    sink_(stage_table("weekly", at, sequence.stage_totals[step]));
    if (detail != SimulationDetail::full) continue;
    tabulate_water(case_.system, meter_, at, stage, sink_);
    for (int block = 0; block < base::count(stage.hours); ++block) {
      tabulate_block(case_.system, at, stage, block, sink_);
    }
  }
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
  sink_(about);

  for (const auto& [name, reason] : failed.names_and_reasons) {
    ResultTable row{"failed"};
    row.add("sequence", name);
    row.add("reason", reason);
    sink_(row);
  }
  tabulate_summary(totals, case_.settings.simulation, sequences_, sink_);
  const hydro::Date start = case_.settings.horizon.start;
  for (int step = 0; step < sequences_.steps; ++step) {
    tabulate_spread(spread_, step, start + step, sink_);
  }
  for (const study::ExtremeSequences::Kept& kept : extremes_.kept()) {
    for (int step = 0; step < sequences_.steps; ++step) {
      const SequenceStep at{sequences_.name(kept.index), step, start + step};
      sink_(stage_table("extremes", at, kept.weeks[step]));
    }
  }
}

SimulationFolder::SimulationFolder(const std::filesystem::path& folder,
                                   const study::Case& study_case, const study::Sequences& sequences)
    : folder_(folder,
              {"settings.yaml", "about.csv", "costs.csv", "summary.csv", "weekly_summary.csv",
               "extremes.csv", "weekly.csv", "failed.csv", "reservoirs.csv", "inflows.csv",
               "hydro_stations.csv", "thermal_stations.csv", "arcs.csv", "lines.csv", "nodes.csv"}),
      tables_(study_case, sequences, folder_.sink()) {}

void SimulationFolder::commit(std::span<const study::SequenceTotals> totals,
                              const study::FailedSequences& failed, const Origin& origin) {
  tables_.finish(totals, failed, origin.policy_fingerprint);
  write_file(folder_.path() / "settings.yaml", origin.settings_yaml);
  folder_.commit();
}

}  // namespace drsddp::io
