#pragma once

#include <vector>

#include "base/random.hpp"
#include "base/text.hpp"
#include "drsddp/sddp/train.hpp"

namespace drsddp::testing {

/// A lake of 100 units that serves `demand`, with fuel at `price` for the rest. Its variables are
/// storage, release and fuel, and each inflow is equally likely.
inline model::Stage lake_stage(double demand, double price, const std::vector<double>& inflows) {
  model::Stage stage{
      .variables = {{"storage", 0, 100}, {"release"}, {"fuel", 0, 1000, price}},
      .constraints = {{"water balance", "Mm3", 0, 0, {{0, 1}, {1, 1}}, {{0, -1}}, {{0, -1}}},
                      {"demand", "MW", demand, model::kUnlimited, {{1, 1}, {2, 1}}}},
      .outgoing_state = {0}};
  for (const double inflow : inflows) {
    stage.outcomes.push_back(
        {base::concat("inflow ", inflow), 1.0 / static_cast<double>(inflows.size()), {inflow}});
  }
  return stage;
}

inline model::MultistageProblem lake_problem(double initial, std::vector<model::Stage> stages) {
  return {{"lake"}, {initial}, std::move(stages)};
}

/// A cascade of lakes with turbines and spillways, two fuels (the first may pay to burn) and
/// shedding. Weights are uneven, and one may be zero.
inline model::Stage random_stage(base::Random& random, int lakes, int outcomes) {
  model::Stage stage;
  model::Constraint power{"power", "", random.uniform(8, 20), model::kUnlimited};
  for (int k = 0; k < lakes; ++k) {
    const int storage = 3 * k;
    stage.variables.push_back({"storage", 0, random.uniform(8, 20)});
    stage.variables.push_back({"release", 0, random.uniform(3, 10)});
    stage.variables.push_back({"spill", 0, model::kUnlimited, random.below(2) * 0.5});
    stage.outgoing_state.push_back(storage);
    model::Constraint water{
        "water",   "",       0, 0, {{storage, 1}, {storage + 1, 1}, {storage + 2, 1}},
        {{k, -1}}, {{k, -1}}};
    if (k > 0)
      water.variables.insert(water.variables.end(), {{storage - 2, -1}, {storage - 1, -1}});
    stage.constraints.push_back(water);
    power.variables.push_back({storage + 1, random.uniform(0.3, 1)});
  }
  for (const double price : {random.uniform(-4, 4), random.uniform(5, 20), 100.0}) {
    power.variables.push_back({static_cast<int>(stage.variables.size()), 1});
    stage.variables.push_back({"supply", 0, price < 100 ? random.uniform(2, 5) : 30, price});
  }
  stage.constraints.push_back(power);
  stage.discount = random.below(2) == 0 ? 1 : 0.9;
  double total = 0;
  for (int i = 0; i < outcomes; ++i) {
    model::Outcome outcome{"", i > 1 && random.below(4) == 0 ? 0 : random.uniform(0.3, 1)};
    for (int k = 0; k < lakes; ++k) outcome.noise.push_back(random.uniform(0, 7));
    total += outcome.probability;
    stage.outcomes.push_back(outcome);
  }
  for (model::Outcome& outcome : stage.outcomes) outcome.probability /= total;
  return stage;
}

inline model::MultistageProblem random_problem(int seed, int lakes, int stages, int outcomes) {
  base::Random random = base::Random::keyed(seed);
  model::MultistageProblem problem;
  for (int k = 0; k < lakes; ++k) {
    problem.state_names.push_back(base::concat("lake ", k));
    problem.initial_state.push_back(random.uniform(0, 8));
  }
  for (int t = 0; t < stages; ++t) problem.stages.push_back(random_stage(random, lakes, outcomes));
  return problem;
}

/// Adds memories of 0 or more, on which each outcome puts coefficients of its own.
inline model::MultistageProblem with_memory(model::MultistageProblem problem, int seed,
                                            int memories) {
  base::Random random = base::Random::keyed(seed, memories);
  const int lakes = static_cast<int>(problem.state_names.size());
  for (int k = 0; k < memories; ++k) {
    problem.state_names.push_back(base::concat("memory ", k));
    problem.initial_state.push_back(random.uniform(0, 3));
    for (model::Stage& stage : problem.stages) {
      stage.memory_rules.push_back({random.uniform(0, 1),
                                    {{random.below(memories), random.uniform(0, 0.6)}},
                                    {{random.below(lakes), random.uniform(0.1, 0.5)}}});
      for (model::Outcome& outcome : stage.outcomes) {
        outcome.effects.push_back({random.below(lakes), k, random.uniform(0, 0.8)});
        for (double& noise : outcome.noise) noise *= 0.6;
      }
    }
  }
  return problem;
}

inline sddp::TrainingOptions quick_options(int iterations, const ambiguity::Set& set = {}) {
  return {
      .risk = {set}, .stop = {.iterations = iterations}, .gap_paths = 0, .solver = {.threads = 1}};
}

}  // namespace drsddp::testing
