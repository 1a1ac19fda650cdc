#include "study/hourly_simulation.hpp"

#include "base/count.hpp"
#include "sddp/finer_simulation.hpp"
#include "stage/true_rules.hpp"

namespace drsddp::study {

HourlySequence::HourlySequence(const SimulatedSequence& in_blocks)
    : scenario{in_blocks.stages.front().start_state},
      coarse(in_blocks.totals),
      fine{in_blocks.index, in_blocks.name} {
  for (const hydro::StageResult& stage : in_blocks.stages) scenario.noise.push_back(stage.noise);
}

HourlyTotals HourlySequence::totals() const {
  HourlyTotals sums;
  for (const StageTotals& stage : fine.stage_totals) {
    sums.operating_cost += stage.discount_factor * stage.operating_cost;
    sums.total_cost += stage.discount_factor * (stage.operating_cost + stage.terminal_cost);
    sums.shed_mwh += stage.shed_mwh;
    sums.end_stored_gwh = stage.stored_gwh;
  }
  return sums;
}

void simulate_hourly(const Case& study_case, const sddp::Policy& policy,
                     std::vector<HourlySequence>& sequences, const HourlyObserver& observe,
                     FailedSequences& failed) {
  const hydro::System& system = *study_case.hourly_system;
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::StageMaker maker(system, horizon, study_case.formulation.network().inflow_range);
  const hydro::AuditedSystem audited(system, horizon);
  const EnergyMeter meter(system);
  std::vector readers(sequences.size(), SequenceReader(audited, meter));

  sddp::FinerSimulation simulation{.solver = study_case.settings.solver};
  for (const HourlySequence& sequence : sequences)
    simulation.scenarios.push_back(sequence.scenario);
  simulation.on_failure = [&](int index, const base::SolveError& error) {
    sequences[index].is_solved = false;
    const std::string name = sequences[index].fine.name + " by the hour";
    failed.add(name, base::SolveError("In sequence " + name + ", " + error.what(), error.mps()));
  };
  simulation.make_stage = [&](int t) {
    hydro::FormulatedStage made = maker.make(t);
    const auto broken_by = [&system, layout = made.layout](const model::StageSolution& solution) {
      return broken_true_rules(system, *layout, solution);
    };
    const auto sink = [&, layout = made.layout](int index, int step,
                                                const model::StageSolution& solution) {
      HourlySequence& sequence = sequences[index];
      const hydro::StageResult stage = readers[index].read(layout, solution, sequence.fine);
      if (step + 1 == base::count(sequence.scenario.noise))
        sequence.fine.stage_totals.back().terminal_cost += final_cost_of(study_case, solution);
      observe(sequence, stage);
    };
    return sddp::FinerStage{std::move(made.stage), broken_by, sink};
  };
  sddp::simulate_finely(study_case.formulation.problem, policy, simulation);
}

}  // namespace drsddp::study
