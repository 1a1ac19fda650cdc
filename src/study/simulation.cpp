#include "study/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "stage/true_rules.hpp"
#include "study/inflow_memory.hpp"

namespace drsddp::study {
namespace {

void add_waste(const hydro::System& system, const hydro::StageResult& stage, int block,
               StageTotals& totals) {
  const double hours = stage.hours[block];
  for (int s = 0; s < base::count(stage.hydro_stations); ++s) {
    const hydro::HydroResult& station = stage.hydro_stations[s][block];
    totals.spill_mwh +=
        hours * station.spill * system.hydro_stations[s].specific_power.at(stage.date);
  }
  for (const hydro::LineResult& line : stage.lines) {
    totals.loss_mwh += hours * (line.sent_mw[block] - line.received_mw[block]);
  }
}

void add_demand(const hydro::StageResult& stage, int block, StageTotals& totals) {
  const double hours = stage.hours[block];
  for (const auto& node : stage.nodes) {
    totals.demand_mwh += hours * node[block].demand_mw;
    totals.fixed_mwh += hours * node[block].fixed_mw;
    totals.shed_mwh += hours * node[block].shed_mw;
    totals.surplus_mwh += hours * node[block].surplus_mw;
  }
}

StageTotals total_stage(const hydro::System& system, const EnergyMeter& meter,
                        const hydro::StageResult& stage) {
  StageTotals totals{.stored_gwh = stage.stored_energy_gwh,
                     .hydro_mwh = stage.energy_mwh("hydro"),
                     .thermal_mwh = stage.energy_mwh("thermal"),
                     .price_per_mwh = demand_weighted_price(stage),
                     .operating_cost = stage.operating_cost(),
                     .terminal_cost = stage.costs.of(hydro::Cost::terminal)};
  for (const hydro::Figure& figure : stage.layout->figures)
    totals.figures.push_back(stage.number_in(figure.value).value_or(0));
  for (int block = 0; block < base::count(stage.hours); ++block) {
    totals.inflow_gwh += meter.inflow_gwh(stage.inflows, stage.hours[block]);
    add_waste(system, stage, block, totals);
    add_demand(stage, block, totals);
  }
  return totals;
}

/// The LP's first answer, unless it was no cheaper than the one that keeps the true rules.
const model::StageSolution* cheaper_untrue_answer(const model::StageSolution& kept) {
  constexpr double kRoundingShare = 1e-9;
  if (kept.overruled.empty()) return nullptr;
  const model::StageSolution& first = kept.overruled.front();
  const double total = kept.cost + kept.future_cost;
  return total - first.cost - first.future_cost > kRoundingShare * (1 + std::abs(total)) ? &first
                                                                                         : nullptr;
}

void add_compared_totals(SimulatedSequence& sequence) {
  SequenceTotals& totals = sequence.totals;
  double demand_mwh = 0;
  double paid = 0;
  for (int step = 0; step < base::count(sequence.stages); ++step) {
    const hydro::StageResult& stage = sequence.stages[step];
    const double own_mwh = std::max(sequence.stage_totals[step].demand_mwh, 0.0);
    demand_mwh += own_mwh;
    paid += own_mwh * sequence.stage_totals[step].price_per_mwh;
    for (int i = 0; i < base::count(stage.injected_mw); ++i)
      totals.co2_tonnes +=
          stage.layout->injections[i].co2_tonnes_per_mwh * stage.over_hours(stage.injected_mw[i]);
    totals.runs_short = totals.runs_short || std::ranges::max(sequence.shortage_mwh[step]) > 0;
  }
  totals.price_per_mwh = demand_mwh > 0 ? paid / demand_mwh : 0;
}

SimulatedSequence read_sequence(const Case& study_case, const EnergyMeter& meter,
                                const hydro::AuditedSystem& audited,
                                std::span<const model::StageSolution> solutions) {
  SimulatedSequence sequence;
  SequenceReader reader(audited, meter);
  for (const model::StageSolution& solution : solutions) {
    sequence.stages.push_back(
        reader.read(study_case.formulation.stages[solution.stage], solution, sequence));
  }
  sequence.stage_totals.back().terminal_cost += final_cost_of(study_case, solutions.back());
  sequence.totals = total_steps(sequence, 0, base::count(sequence.stages));
  sequence.shortage_mwh = shortage_of(study_case, solutions);
  add_compared_totals(sequence);
  return sequence;
}

}  // namespace

// A node that exports more than it uses buys nothing, so it has no weight.
double demand_weighted_price(const hydro::StageResult& stage, std::optional<int> block) {
  double bought_mwh = 0;
  double paid = 0;
  for (const auto& node : stage.nodes) {
    for (int b = block.value_or(0); b <= block.value_or(base::count(stage.hours) - 1); ++b) {
      const double mwh = stage.hours[b] * std::max(0.0, node[b].demand_mw);
      bought_mwh += mwh;
      paid += mwh * node[b].price_per_mwh;
    }
  }
  return bought_mwh > 0 ? paid / bought_mwh : 0;
}

// A terminal policy's cost is paid. A steady state's cost-to-go is only the policy's estimate.
double final_cost_of(const Case& study_case, const model::StageSolution& last) {
  return study_case.formulation.problem.cyclic ? 0 : last.future_cost;
}

hydro::StageResult SequenceReader::read(const std::shared_ptr<const hydro::StageLayout>& layout,
                                        const model::StageSolution& solution,
                                        SimulatedSequence& sequence) {
  const hydro::System& system = audited_.system;
  hydro::StageResult stage = hydro::read_stage(system, layout, solution);
  const int step = base::count(sequence.stage_totals);
  const std::vector<hydro::Finding> remaining = audit_.check(stage);
  for (const hydro::Finding& finding : remaining) sequence.findings.push_back({finding, step});
  if (const model::StageSolution* first = cheaper_untrue_answer(solution)) {
    for (hydro::Finding& finding : audit_.check(read_stage(system, layout, *first))) {
      const auto is_same = [&](const hydro::Finding& other) {
        return other.kind == finding.kind && other.name == finding.name;
      };
      finding.cost.reset();
      if (std::ranges::none_of(remaining, is_same))
        sequence.findings.push_back({finding, step, true});
    }
  }
  audit_.move_past(stage);
  sequence.stage_totals.push_back(total_stage(system, meter_, stage));
  sequence.stage_totals.back().discount_factor = solution.present_value;
  // A steady state repeats its stages, but the calendar moves on.
  stage.date = audited_.horizon.start + step;
  return stage;
}

double total_cost_of(int kind, const SimulatedSequence& sequence, int first, int steps) {
  const std::vector<StageTotals>& stages = sequence.stage_totals;
  double total = 0;
  for (int t = first; t < first + steps; ++t)
    total +=
        stages[t].discount_factor / stages[first].discount_factor * sequence.stages[t].costs[kind];
  return total;
}

SequenceTotals total_steps(const SimulatedSequence& sequence, int first, int steps) {
  SequenceTotals totals;
  totals.end_stored_gwh = totals.min_stored_gwh =
      sequence.stage_totals[first + steps - 1].stored_gwh;
  for (int step = first; step < first + steps; ++step) {
    const StageTotals& stage = sequence.stage_totals[step];
    const double discount = stage.discount_factor / sequence.stage_totals[first].discount_factor;
    totals.operating_cost += discount * stage.operating_cost;
    totals.terminal_cost += discount * stage.terminal_cost;
    totals.missed_limits += base::count(sequence.stages[step].missed_limits);
    totals.shed_mwh += stage.shed_mwh;
    totals.spill_mwh += stage.spill_mwh;
    totals.inflow_gwh += stage.inflow_gwh;
    totals.min_stored_gwh = std::min(totals.min_stored_gwh, stage.stored_gwh);
  }
  for (int kind = 0; kind < hydro::kUsualCosts; ++kind)
    totals.usual_costs[kind] = total_cost_of(kind, sequence, first, steps);
  totals.total_cost = totals.operating_cost + totals.terminal_cost;
  return totals;
}

sddp::SimulationOptions simulation_options(const Case& study_case, const Sequences& sequences) {
  sddp::SimulationOptions options{
      .sequences = sequences.count,
      .steps = sequences.steps,
      .sequence_name = [&](int index) { return base::concat("sequence ", sequences.name(index)); },
      .risk = study_case.risk,
      .seed = study_case.settings.simulation.seed,
      .solver = study_case.settings.solver};
  if (sequences.inflows) {
    options.scenario = [&](int index) {
      model::Scenario scenario{{}, sequences.inflows(index)};
      if (!sequences.memory_years.empty()) {
        scenario.initial_state = start_in_year(study_case, sequences.memory_years[index]);
      }
      return scenario;
    };
  }
  options.further_constraints = [&](const model::StageSolution& solution) {
    return broken_true_rules(study_case.system, *study_case.formulation.stages[solution.stage],
                             solution);
  };
  return options;
}

std::vector<std::vector<double>> shortage_of(const Case& study_case,
                                             std::span<const model::StageSolution> solutions) {
  std::vector<std::vector<double>> by_step;
  for (const model::StageSolution& solution : solutions) {
    by_step.push_back(hydro::shortage_mwh(*study_case.formulation.stages[solution.stage],
                                          solution.variables,
                                          study_case.settings.simulation.shortage_from_per_mwh));
  }
  return by_step;
}

std::vector<SequenceTotals> simulate(const Case& study_case, const sddp::Policy& policy,
                                     const Sequences& sequences,
                                     const std::function<void(const SimulatedSequence&)>& observe,
                                     FailedSequences* failed) {
  if (!admits_inflows(study_case, sequences.range)) {
    Case wider = study_case;
    admit_inflows(wider, sequences.range);
    return simulate(wider, policy, sequences, observe, failed);
  }
  sddp::SimulationOptions options = simulation_options(study_case, sequences);
  std::optional<double> foresight_cost;
  if (study_case.settings.simulation.foresight) {
    options.on_foresight = [&](int /*index*/, double cost) { foresight_cost = cost; };
  }
  if (failed != nullptr) {
    options.on_failure = [&](int index, const base::SolveError& error) {
      failed->add(sequences.name(index), error);
    };
  }
  const EnergyMeter meter(study_case.system);
  const hydro::AuditedSystem audited(study_case.system, study_case.settings.horizon);
  std::vector<SequenceTotals> totals;
  totals.reserve(sequences.count);
  sddp::simulate(study_case.formulation.problem, policy, options,
                 [&](int index, std::span<const model::StageSolution> solutions) {
                   SimulatedSequence sequence =
                       read_sequence(study_case, meter, audited, solutions);
                   sequence.index = sequence.totals.sequence = index;
                   sequence.name = sequences.name(index);
                   if (foresight_cost) {
                     sequence.totals.foresight_cost = *foresight_cost;
                     sequence.totals.regret = sequence.totals.total_cost - *foresight_cost;
                   }
                   totals.push_back(sequence.totals);
                   if (observe) observe(sequence);
                 });
  return totals;
}

std::vector<Quantity<SequenceTotals>> usual_sequence_quantities() {
  std::vector<Quantity<SequenceTotals>> all{{"total_cost", &SequenceTotals::total_cost},
                                            {"operating_cost", &SequenceTotals::operating_cost},
                                            {"terminal_cost", &SequenceTotals::terminal_cost}};
  for (int kind = 0; kind < hydro::kUsualCosts; ++kind)
    all.push_back({hydro::kOperatingCostColumns[kind],
                   [kind](const SequenceTotals& own) { return own.usual_costs[kind]; }});
  all.insert(all.end(), {{"shed_mwh", &SequenceTotals::shed_mwh},
                         {"spill_mwh", &SequenceTotals::spill_mwh},
                         {"inflow_gwh", &SequenceTotals::inflow_gwh, Worse::lower},
                         {"min_stored_gwh", &SequenceTotals::min_stored_gwh, Worse::lower},
                         {"end_stored_gwh", &SequenceTotals::end_stored_gwh, Worse::lower}});
  return all;
}

std::vector<Quantity<SequenceTotals>> sequence_quantities(const Case& study_case) {
  std::vector<Quantity<SequenceTotals>> all = usual_sequence_quantities();
  if (study_case.settings.simulation.foresight) {
    all.push_back({"foresight_cost", &SequenceTotals::foresight_cost});
    all.push_back({"regret", &SequenceTotals::regret});
  }
  return all;
}

std::vector<Quantity<StageTotals>> further_stage_quantities(const hydro::StageLayout& stage) {
  std::vector<Quantity<StageTotals>> all;
  for (int k = 0; k < base::count(stage.figures); ++k) {
    if (!stage.figures[k].name.empty()) continue;
    all.push_back(
        {stage.figures[k].quantity, [k](const StageTotals& own) { return own.figures[k]; }});
  }
  return all;
}

void FailedSequences::add(const std::string& name, const base::SolveError& error) {
  if (names_and_reasons.empty()) first_lp_mps = error.mps();
  names_and_reasons.emplace_back(name, error.what());
}

void FailedSequences::throw_if_any(const std::string& consequence) const {
  constexpr int kMostShown = 5;
  if (names_and_reasons.empty()) return;
  std::vector<std::string> lines;
  for (const auto& [name, reason] : names_and_reasons) {
    if (base::count(lines) < kMostShown && std::ranges::count(lines, reason) == 0)
      lines.push_back(reason);
  }
  if (base::count(lines) == kMostShown) lines.emplace_back("There may be more.");
  if (!consequence.empty()) lines.push_back(consequence);
  throw base::SolveError(base::join(lines, "\n"), first_lp_mps);
}

void keep_common_sequences(std::vector<std::vector<SequenceTotals>>& by_policy) {
  std::map<int, int> policies_with;
  for (const std::vector<SequenceTotals>& results : by_policy) {
    for (const SequenceTotals& totals : results) ++policies_with[totals.sequence];
  }
  for (std::vector<SequenceTotals>& results : by_policy) {
    std::erase_if(results, [&](const SequenceTotals& totals) {
      return policies_with[totals.sequence] < base::count(by_policy);
    });
    if (results.empty()) throw base::SolveError("no sequence has a solution under every policy.");
  }
}

std::vector<double> column_of(std::span<const SequenceTotals> totals,
                              const std::function<double(const SequenceTotals&)>& of) {
  std::vector<double> column(totals.size());
  std::ranges::transform(totals, column.begin(), of);
  return column;
}

}  // namespace drsddp::study
