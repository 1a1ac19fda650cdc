#include "study/first_stage.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/count.hpp"
#include "drsddp/sddp/evaluate.hpp"
#include "study/simulation.hpp"
#include "study/water_values.hpp"

namespace drsddp::study {
namespace {

using Slopes = std::vector<double>;

/// By reservoir, at the initial state, towards more of it.
Slopes first_slopes(const Case& study_case, sddp::Evaluator& evaluator) {
  std::vector<sddp::StatePoint> points(study_case.reservoirs(),
                                       {0, study_case.formulation.problem.initial_state, true});
  for (int r = 0; r < base::count(points); ++r) points[r].rising_state = r;
  Slopes slopes;
  for (const std::optional<sddp::Valuation>& valuation : evaluator.evaluate(points)) {
    if (!valuation) throw base::SolveError("some outcome leaves the first stage with no solution.");
    slopes.push_back(valuation->slopes[slopes.size()]);
  }
  return slopes;
}

/// As they stood from halfway through training, and last as they are.
std::vector<Slopes> later_slopes(const Case& study_case, const sddp::Policy& policy,
                                 int iterations) {
  constexpr int kEighths = 8;
  sddp::Evaluator evaluator(study_case.formulation.problem, {}, study_case.risk,
                            study_case.settings.solver);
  std::vector<Slopes> history;
  int taken = -1;
  for (int eighth = kEighths / 2; eighth <= kEighths; ++eighth) {
    const int until = (iterations * eighth + kEighths - 1) / kEighths;
    for (const sddp::Cut& cut : policy.cuts.front()) {
      if (cut.iteration > taken && cut.iteration <= until) evaluator.add_cut(0, cut);
    }
    taken = until;
    history.push_back(first_slopes(study_case, evaluator));
  }
  return history;
}

/// An error that halves as training grows fourfold has 1 / (sqrt 2 - 1) times as far to go as it
/// came over the later half.
Difference with_room_to_move(const std::vector<Slopes>& history, const auto& value_of) {
  const double value = value_of(history.back());
  double moved = 0;
  for (const Slopes& slopes : history) moved = std::max(moved, std::abs(value_of(slopes) - value));
  const double room = moved / (std::numbers::sqrt2 - 1);
  return {value, Interval{value < 0 ? value - room : std::max(value - room, 0.0), value + room}};
}

void add_water_values(const Case& study_case, const std::vector<Slopes>& history,
                      FirstStage& first) {
  for (int r = 0; r < study_case.reservoirs(); ++r) {
    first.water_values.push_back({study_case.system.reservoirs[r].name, -history.back()[r]});
    const double mwh_per_stored = study_case.formulation.network().mwh_per_stored[r];
    if (mwh_per_stored == 0) continue;
    first.water_values.back().per_mwh = with_room_to_move(
        history, [&](const Slopes& slopes) { return -slopes[r] / mwh_per_stored; });
  }
  if (!value_of_all_per_mwh(study_case, 0, history.back())) return;
  first.water_value_per_mwh = with_room_to_move(history, [&](const Slopes& slopes) {
    return value_of_all_per_mwh(study_case, 0, slopes).value_or(0);
  });
}

void add_outcome(double probability, double value, Difference& over_all) {
  over_all.estimate += probability * value;
  const auto [low, high] = over_all.interval.value_or(Interval{value, value});
  over_all.interval = {std::min(low, value), std::max(high, value)};
}

void add_dispatch(double probability, const SimulatedSequence& sequence,
                  const hydro::System& system, FirstStage& first) {
  const hydro::StageResult& stage = sequence.stages.front();
  int row = 0;
  const auto add_output = [&](const hydro::Injection& power, const hydro::ByBlock<double>& mw) {
    if (row == base::count(first.outputs))
      first.outputs.push_back({std::string(power.source), power.name, power.node});
    add_outcome(probability, (power.is_load ? -1 : 1) * stage.over_hours(mw) / stage.total_hours(),
                first.outputs[row++].mw);
  };
  for (int i = 0; i < base::count(stage.injected_mw); ++i)
    add_output(stage.layout->injections[i], stage.injected_mw[i]);
  for (int i = 0; i < base::count(stage.fixed_mw); ++i)
    add_output(stage.layout->fixed_outputs[i], stage.fixed_mw[i]);
  first.node_prices.resize(stage.nodes.size());
  for (int n = 0; n < base::count(stage.nodes); ++n) {
    hydro::ByBlock<double> shed_mw;
    for (const hydro::NodeResult& block : stage.nodes[n]) shed_mw.push_back(block.shed_mw);
    add_output({"shed", system.nodes[n].name, n}, shed_mw);
    add_outcome(probability, stage.price_per_mwh(n), first.node_prices[n]);
  }
  add_outcome(probability, sequence.stage_totals.front().price_per_mwh, first.price_per_mwh);
  add_outcome(probability, sequence.stage_totals.front().inflow_gwh, first.inflow_gwh);
}

}  // namespace

bool values_water_at_end(const Case& study_case) {
  const hydro::Horizon& horizon = study_case.settings.horizon;
  return horizon.terminal_value || horizon.steady_state ||
         !study_case.formulation.problem.final_cost.empty();
}

FirstStage first_stage_of(const Case& study_case, const sddp::Policy& policy, int iterations) {
  FirstStage first;
  add_water_values(study_case, later_slopes(study_case, policy, iterations), first);

  const model::MultistageProblem& problem = study_case.formulation.problem;
  std::vector<model::Outcome> outcomes =
      problem.opening_outcomes.empty() ? problem.stages.front().outcomes : problem.opening_outcomes;
  std::erase_if(outcomes, [](const model::Outcome& outcome) { return outcome.probability == 0; });
  const Sequences each{.count = base::count(outcomes), .steps = 1, .inflows = [&](int index) {
                         return std::vector<hydro::Inflows>{
                             model::noise_of(outcomes[index], study_case.initial_memory())};
                       }};
  sddp::Policy of_first{std::vector<std::vector<sddp::Cut>>(policy.cuts.size())};
  of_first.cuts.front() = policy.cuts.front();
  simulate(study_case, of_first, each, [&](const SimulatedSequence& sequence) {
    add_dispatch(outcomes[sequence.index].probability, sequence, study_case.system, first);
  });
  return first;
}

}  // namespace drsddp::study
