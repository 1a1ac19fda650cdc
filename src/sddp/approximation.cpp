#include "sddp/approximation.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/platform.hpp"
#include "base/worker_pool.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::sddp {
namespace {

using base::count;

bool fits(const Cut& cut, int states) {
  const auto sane = [](double value) { return std::abs(value) <= 1e20; };
  return count(cut.plane.slopes) == states && sane(cut.plane.intercept) &&
         std::ranges::all_of(cut.plane.slopes, sane);
}

void check_fit(const model::MultistageProblem& problem, const Risk& risk, const Policy& policy) {
  const int stages = count(problem.stages);
  if (count(risk) > 1 && count(risk) != stages) {
    throw base::InputError({}, "the ambiguity sets do not match the stages",
                           "Give none, one, or one per stage");
  }
  if (policy.cuts.empty()) return;
  bool sound = count(policy.cuts) == stages && (problem.cyclic || policy.cuts.back().empty());
  for (const std::vector<Cut>& cuts : policy.cuts) {
    for (const Cut& cut : cuts) sound = sound && fits(cut, count(problem.state_names));
  }
  if (!sound) {
    throw base::InputError({}, "the policy does not fit the problem's stages and states",
                           "Use a policy that was trained on this problem");
  }
}

double least_final_cost(const model::MultistageProblem& problem) {
  if (problem.final_cost.empty()) return 0;
  const model::Stage& last = problem.stages.back();
  double floor = -model::kUnlimited;
  for (const model::Plane& plane : problem.final_cost) {
    if (!model::is_flat_from(plane, count(last.outgoing_state))) continue;
    double least = plane.intercept;
    for (int k = 0; k < count(last.outgoing_state); ++k) {
      const model::Variable& state = last.variables[last.outgoing_state[k]];
      least += plane.slopes[k] * (plane.slopes[k] > 0 ? state.lower : state.upper);
    }
    floor = std::max(floor, least);
  }
  return floor;
}

// Before any cut, the future costs at least the discounted sum of the stages' least costs.
void set_future_floors(const model::MultistageProblem& problem, std::vector<StageLp>& lps) {
  const auto sweep_back = [&](double floor) {
    for (int stage = count(lps) - 1; stage >= 0; --stage) {
      lps[stage].program.set_future_floor(floor);
      floor = lps[stage].program.least_cost + problem.stages[stage].discount * floor;
    }
    return floor;
  };
  const double one_pass = sweep_back(least_final_cost(problem));
  if (problem.cyclic) sweep_back(one_pass / (1 - model::cycle_discount(problem)));
}

template <typename Value>
std::vector<Value> unwrapped(std::vector<std::optional<Value>> optionals) {
  std::vector<Value> values;
  for (std::optional<Value>& value : optionals) {
    if (value) values.push_back(std::move(*value));
  }
  return values;
}

}  // namespace

void add_final_cost(const model::MultistageProblem& problem, StageLp& last) {
  for (const model::Plane& plane : problem.final_cost) last.add({plane});
}

Approximation::Approximation(const model::MultistageProblem& problem, const Risk& risk,
                             const Policy& policy, int threads)
    : problem_(&problem) {
  model::check(problem);
  check_fit(problem, risk, policy);
  const auto set_of = [&risk](int stage) {
    return risk.empty() ? ambiguity::Set{} : risk[count(risk) == 1 ? 0 : stage];
  };
  const std::vector<std::vector<lp::Interval>> ranges = noise_ranges(problem);
  const int stages = count(problem.stages);
  std::vector<std::optional<StageLp>> lps(stages);
  std::vector<std::optional<OutcomeSet>> outcomes(stages);
  base::WorkerPool pool(std::min(stages, threads > 0 ? threads : base::available_cores()));
  pool.run(stages, [&](int stage, int /*worker*/) {
    StageLp& stage_lp =
        lps[stage].emplace(problem.stages[stage], stage_program(problem, stage, ranges[stage]));
    outcomes[stage].emplace(problem.stages[stage].outcomes, set_of(stage));
    if (stage + 1 == stages) add_final_cost(problem, stage_lp);
    if (policy.cuts.empty()) return;
    for (const Cut& cut : policy.cuts[stage]) stage_lp.add(cut);
    stage_lp.cuts.arrange();
  });
  lps_ = unwrapped(std::move(lps));
  outcomes_ = unwrapped(std::move(outcomes));
  if (!problem.opening_outcomes.empty()) opening_.emplace(problem.opening_outcomes, set_of(0));
  set_future_floors(problem, lps_);
}

std::vector<int> Approximation::cut_counts() const {
  std::vector<int> counts;
  counts.reserve(lps_.size());
  for (const StageLp& stage_lp : lps_) counts.push_back(stage_lp.cuts.size());
  counts.back() -= count(problem_->final_cost);
  return counts;
}

StageLp Approximation::without_cuts(int stage) const {
  StageLp bare(problem_->stages[stage], lps_[stage].program.original);
  if (stage + 1 == stages()) add_final_cost(*problem_, bare);
  return bare;
}

void Approximation::check_scenario(const model::Scenario& scenario, const std::string& name) const {
  const auto usable = [](const std::vector<double>& values, std::size_t size) {
    return values.size() == size &&
           std::ranges::all_of(values, [](double value) { return std::abs(value) <= 1e18; });
  };
  if (!scenario.initial_state.empty() && !usable(scenario.initial_state, states())) {
    throw base::InputError({}, name + " has an unusable initial state",
                           "Give a finite value for each state");
  }
  for (int step = 0; step < count(scenario.noise); ++step) {
    if (usable(scenario.noise[step], outcomes(step)[0].noise.size())) continue;
    throw base::InputError({}, name + " has unusable noise in " + lp(step).stage->name,
                           "Give as many finite values as the stage's outcomes have");
  }
}

std::vector<lp::Basis> typical_bases(const Approximation& approximation, lp::Solver& solver) {
  std::vector<lp::Basis> bases(approximation.stages());
  std::vector<double> state = approximation.problem().initial_state;
  for (int stage = 0; stage < approximation.stages(); ++stage) {
    const StageLp& stage_lp = approximation.lp(stage);
    // Neighbouring stages of one shape have similar bases, cuts aside.
    lp::Basis start = lp::slack_basis(stage_lp.program);
    if (stage > 0 && bases[stage - 1].positions.size() == start.positions.size()) {
      start.positions = bases[stage - 1].positions;
    }
    solver.start(stage_lp.program, stage_lp.cuts, start);
    if (!solver.decide(stage_lp.parameters(state, approximation.outcomes(stage).middling())))
      continue;
    bases[stage] = solver.basis();
    state = stage_lp.outgoing_state(solver);
  }
  return bases;
}

std::optional<Approximation> without_feasibility_cuts(const model::MultistageProblem& problem,
                                                      const Policy& policy) {
  const auto has_one = [](const std::vector<Cut>& cuts) {
    return std::ranges::any_of(cuts, &Cut::feasibility);
  };
  if (std::ranges::none_of(policy.cuts, has_one)) return std::nullopt;
  Policy relaxed = policy;
  for (std::vector<Cut>& cuts : relaxed.cuts) std::erase_if(cuts, std::mem_fn(&Cut::feasibility));
  return Approximation(problem, {}, relaxed);
}

}  // namespace drsddp::sddp
