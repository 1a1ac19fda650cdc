#include <cmath>

#include "contenders.hpp"
#include "plain_stage.hpp"
#include "study/hourly_simulation.hpp"

namespace drsddp::benchmark {

HourlyRace race_by_the_hour(const study::Case& study_case, ModelMaker make_model) {
  using Clock = std::chrono::steady_clock;
  const auto seconds_since = [](Clock::time_point began) {
    return std::chrono::duration<double>(Clock::now() - began).count();
  };
  const model::MultistageProblem& problem = study_case.formulation.problem;
  const sddp::Policy policy =
      sddp::train(problem, study::training_options(study_case)).state.policy;
  std::vector<study::HourlySequence> sequences;
  study::simulate(study_case, policy, study::make_sequences(study_case, {}),
                  [&](const study::SimulatedSequence& own) {
                    if (sequences.empty()) sequences.emplace_back(own);
                  });

  std::vector<std::vector<double>> states;
  std::vector<double> costs;
  study::FailedSequences failed;
  Clock::time_point began = Clock::now();
  study::simulate_hourly(
      study_case, policy, sequences,
      [&](const study::HourlySequence& /*sequence*/, const hydro::StageResult& stage) {
        states.push_back(stage.start_state);
        costs.push_back(stage.operating_cost() + stage.costs.of(hydro::Cost::terminal));
      },
      failed);
  failed.throw_if_any("");
  HourlyRace race{seconds_since(began)};

  const hydro::StageMaker maker(*study_case.hourly_system, study_case.settings.horizon,
                                study_case.formulation.network().inflow_range);
  const std::vector<double> floors = future_floors(problem);
  for (std::size_t t = 0; t < states.size(); ++t) {
    model::Stage stage = maker.make(static_cast<int>(t)).stage;
    stage.discount = problem.stages[t].discount;
    stage.memory_rules = problem.stages[t].memory_rules;
    PlainStage rival(stage, make_model, floors[t]);
    double future_cost = floors[t];
    for (const sddp::Cut& cut : policy.cuts[t]) {
      rival.add_cut(cut.plane);
      if (t + 1 < states.size())
        future_cost = std::max(future_cost, sddp::value_at(cut.plane, states[t + 1]));
    }
    began = Clock::now();
    rival.solve(states[t], {.noise = sequences.front().scenario.noise[t]});
    race.rival_seconds += seconds_since(began);
    const double ours = costs[t] + stage.discount * future_cost;
    race.worst_relative = std::max(race.worst_relative, std::abs(rival.cost() / ours - 1));
  }
  return race;
}

}  // namespace drsddp::benchmark
