#include "results/simulation_folder.hpp"

#include <array>
#include <cstdint>

#include "base/count.hpp"
#include "base/text.hpp"
#include "components/component.hpp"
#include "results/hourly_tables.hpp"
#include "study/energy.hpp"
#include "system/head.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::io {
namespace {

using SimulationDetail = study::SimulationSettings::Detail;

SimulationDetail detail_for(const study::Case& study_case, const study::Sequences& sequences) {
  // Either limit keeps the files of a national system near 100 MB.
  constexpr std::int64_t kMostStepsInFullDetail = 5'200;
  constexpr std::int64_t kMostStepsInStageDetail = 520'000;
  constexpr int kUsualBlocks = 5;
  const SimulationDetail asked = study_case.settings.simulation.detail;
  if (asked != SimulationDetail::automatic) return asked;
  const std::int64_t steps = std::int64_t{sequences.count} * sequences.steps;
  const hydro::System& system = study_case.system;
  const int weight =
      system.is_chronological ? std::max(base::count(system.blocks) / kUsualBlocks, 1) : 1;
  if (steps * weight <= kMostStepsInFullDetail) return SimulationDetail::full;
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

void tabulate_block_fits(const study::Case& study_case, const TableSink& sink) {
  for (const hydro::BlockFit& fit : study_case.block_fits) {
    ResultTable row{"block_fit"};
    row.add_step(fit.date - study_case.settings.horizon.start, fit.date);
    row.add("quantity", fit.quantity);
    row.add("mean_mw", fit.mean_mw);
    row.add("spread_mw", fit.spread_mw);
    row.add("error_mw", fit.error_mw);
    row.add("peak_mw", fit.peak_mw);
    row.add("block_peak_mw", fit.block_peak_mw);
    sink(row);
  }
}

void tabulate_charts(const hydro::StageLayout& stage, const TableSink& sink) {
  for (const hydro::Figure& figure : stage.figures) {
    if (figure.title.empty()) continue;
    ResultTable row{"charts"};
    row.add("quantity", figure.quantity);
    row.add("name", figure.name);
    row.add("title", figure.title);
    row.add("unit", figure.unit);
    sink(row);
  }
}

void tabulate_shortage(const study::Case& study_case, const study::Shortage& shortage,
                       const TableSink& sink) {
  constexpr std::array kSpans{"step", "year", "horizon"};
  for (const auto& [span, first_step, node, chance, unserved_mwh] : shortage.risks()) {
    ResultTable row{"shortage"};
    row.add("span", kSpans.at(static_cast<int>(span)));
    row.add_step(first_step, study_case.settings.horizon.start + first_step);
    row.add("node", node < 0 ? "" : study_case.system.nodes[node].name);
    row.add_difference("probability", chance);
    row.add_difference("unserved_mwh", unserved_mwh);
    sink(row);
  }
}

/// All that any simulation writes.
std::vector<std::string> simulation_files() {
  std::vector<std::string> files{"settings.yaml"};
  std::vector<std::string> tables{"about",
                                  "costs",
                                  "summary",
                                  "extremes",
                                  "failed",
                                  "missed_limits",
                                  "head_fit",
                                  "block_fit",
                                  "hours",
                                  "congestion",
                                  "audit",
                                  "cycles",
                                  "charts",
                                  "shortage",
                                  "revenues",
                                  "owners",
                                  "prices",
                                  "block_prices",
                                  "capacity_values",
                                  "stations_summary",
                                  "reservoirs_summary",
                                  "missed_limits_summary"};
  for (const hydro::Calendar* calendar : hydro::kCalendars)
    tables.insert(tables.end(),
                  {calendar->adjective, base::concat(calendar->adjective, "_summary")});
  for (const hydro::Component& each : hydro::components()) {
    if (!each.table.name.empty()) tables.push_back(each.table.name);
  }
  for (const std::string& table : tables)
    files.insert(files.end(), {table + ".csv", base::concat(kHourlyPrefix, table, ".csv")});
  return files;
}

}  // namespace

SimulationFolder::SimulationFolder(const std::filesystem::path& folder,
                                   const study::Case& study_case, const study::Sequences& sequences)
    : case_(study_case), sequences_(sequences), folder_(folder, simulation_files()) {
  if (has_reactances(case_.system) && !case_.settings.simulation.hourly)
    congestion_.emplace(case_.system);
  for (const auto& stage : case_.formulation.stages) {
    for (int kind = hydro::kUsualCosts; kind < base::count(hydro::kOperatingCostColumns); ++kind) {
      if (!stage->costs[kind].terms.empty()) further_costs_[kind];
    }
  }
}

void SimulationFolder::add(const study::SimulatedSequence& sequence) {
  spread_.add(sequence);
  extremes_.add(sequence);
  plants_.add(sequence);
  audit_.add(sequence);
  money_.add(sequence);
  shortage_.add(sequence);
  for (int step = 0; congestion_ && step < base::count(sequence.stages); ++step)
    congestion_->add(sequence.stages[step], sequence.stage_totals[step].discount_factor);
  ResultTable costs{"costs"};
  costs.add("sequence", sequence.name);
  for (const auto& each : sequence_quantities_) costs.add(each.name, each.of(sequence.totals));
  for (auto& [kind, column] : further_costs_) {
    column.push_back(study::total_cost_of(kind, sequence, 0, sequences_.steps));
    costs.add(hydro::kOperatingCostColumns[kind], column.back());
  }
  sink_(costs);
  if (case_.settings.simulation.cycles > 1) tabulate_cycles(sequence);

  const SimulationDetail detail = detail_for(case_, sequences_);
  if (detail == SimulationDetail::costs) return;
  for (int step = 0; step < base::count(sequence.stages); ++step) {
    const hydro::StageResult& stage = sequence.stages[step];
    const SequenceStep at{sequence.name, step, stage.date};
    sink_(totals_table(stage.date.calendar->adjective, at, sequence.stage_totals[step],
                       further_quantities_));
    tabulate_missed_limits(case_.system, at, stage, sink_);
    if (detail == SimulationDetail::full) tabulate_details(case_.system, at, stage, sink_);
    if (!case_.settings.simulation.hourly)
      tabulate_hours(case_.system, sequence.index, at, stage, sink_);
  }
}

void SimulationFolder::tabulate_cycles(const study::SimulatedSequence& sequence) const {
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
    for (const auto& each : study::usual_sequence_quantities()) row.add(each.name, each.of(totals));
    sink_(row);
  }
}

void SimulationFolder::tabulate_summary(std::span<const study::SequenceTotals> totals) const {
  const auto add_row = [&](const std::string& name, const auto& column, study::Worse worse) {
    const study::Summary summary = study::summarise(column, case_.settings.simulation.tail, worse);
    ResultTable row{"summary"};
    row.add("quantity", name);
    row.add("mean", summary.mean);
    row.add("standard_deviation", summary.standard_deviation);
    row.add("standard_error", summary.standard_error);
    add_range(row, summary);
    row.add("tail_mean", summary.tail_mean);
    row.add("worst", summary.worst);
    row.add("worst_sequence", sequences_.name(totals[summary.worst_index].sequence));
    sink_(row);
  };
  for (const auto& [name, of, worse] : sequence_quantities_)
    add_row(name, study::column_of(totals, of), worse);
  for (const auto& [kind, column] : further_costs_)
    add_row(hydro::kOperatingCostColumns[kind], column, study::Worse::higher);
}

void SimulationFolder::commit(std::span<const study::SequenceTotals> totals,
                              const study::FailedSequences& failed, const Origin& origin) {
  const study::Sequences solved = study::solved_part(sequences_, base::count(totals));
  ResultTable about{"about"};
  about.add("format_version", kResultsFormatVersion);
  about.add("source", to_string(sequences_.source));
  about.add("sequences", solved.count);
  about.add("steps", sequences_.steps);
  about.add("held_out_sequences", solved.held_out);
  about.add("inflows_scaled", sequences_.scaled);
  about.add("tail_share", case_.settings.simulation.tail);
  about.add("initial_stored_gwh",
            study::EnergyMeter(case_.system).stored_gwh(case_.formulation.problem.initial_state));
  about.add("policy_fingerprint", origin.policy_fingerprint);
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
  money_.tabulate(sink_);
  tabulate_shortage(case_, shortage_, sink_);
  tabulate_head_fits(case_.system, sink_);
  tabulate_block_fits(case_, sink_);
  if (congestion_) sink_(congestion_->table(solved.count));
  tabulate_charts(*case_.formulation.stages.front(), sink_);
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
  write_file(folder_.path() / "settings.yaml", origin.settings_yaml);
  folder_.commit();
}

}  // namespace drsddp::io
