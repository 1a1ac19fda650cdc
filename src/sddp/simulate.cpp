#include "drsddp/sddp/simulate.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "sddp/failure.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/streams.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {
namespace {

struct Sequence {
  std::vector<model::StageSolution> visits;
  std::optional<Failure> failure;
};

// Feasibility cuts guard against the training outcomes. Where unseen noise makes them impossible
// to meet, the stage itself may still be feasible.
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

class Simulator {
 public:
  Simulator(const model::MultistageProblem& problem, const Policy& policy,
            const SimulationOptions& options, lp::Solver& solver)
      : options_(options),
        approximation_(problem, options.risk, policy),
        relaxed_(without_feasibility_cuts(problem, policy)),
        bases_(typical_bases(approximation_, solver)) {}

  Sequence follow(int sequence, int steps, lp::Solver& solver) const {
    std::vector<model::StageSolution> visits(steps);
    std::vector<double> state = approximation_.problem().initial_state;
    double present_value = 1;
    for (int step = 0; step < steps; ++step) {
      model::StageSolution& visit = visits[step];
      visit.stage = approximation_.stage_at(step);
      visit.present_value = present_value;
      visit.incoming_state = state;
      visit.noise =
          options_.noise ? given_noise(sequence, step) : drawn_noise(sequence, step, state, solver);
      if (!decide(step, visit, solver)) {
        return {{},
                diagnose(relaxed_ ? *relaxed_ : approximation_, step, state, visit.noise,
                         name_of(sequence))};
      }
      read_decisions(solver, visit);
      settle_marginals(solver, visit);
      state = visit.outgoing_state;
      present_value *= stage(step).discount;
    }
    return {std::move(visits)};
  }

 private:
  const model::Stage& stage(int step) const {
    return approximation_.problem().stages[approximation_.stage_at(step)];
  }

  std::string name_of(int sequence) const {
    return options_.sequence_name ? options_.sequence_name(sequence)
                                  : base::concat("sequence ", sequence + 1);
  }

  std::vector<double> given_noise(int sequence, int step) const {
    std::vector<double> noise = options_.noise(sequence, step);
    if (noise.size() != stage(step).outcomes.front().noise.size() ||
        !std::ranges::all_of(noise, [](double value) { return std::abs(value) <= 1e18; })) {
      throw base::InputError(
          {}, base::concat(name_of(sequence), " has unusable noise in ", stage(step).name),
          "Give as many finite values as the stage's outcomes have");
    }
    return noise;
  }

  std::vector<double> drawn_noise(int sequence, int step, const std::vector<double>& state,
                                  lp::Solver& solver) const {
    const OutcomeSet& outcomes = approximation_.outcomes(step);
    base::Random random = base::Random::keyed(options_.seed, Stream::simulation, sequence, step);
    if (outcomes.is_risk_neutral()) return outcomes[random.pick(outcomes.nominal())].noise;
    const OutcomeValues values = solve_all_outcomes(
        solver, approximation_.lp(step), bases_[approximation_.stage_at(step)], outcomes, state);
    // No outcome is worse than one with no solution.
    if (values.failed()) return outcomes[values.failed_outcome].noise;
    return outcomes[random.pick(upper_valuation(outcomes, values).weights)].noise;
  }

  bool decide(int step, const model::StageSolution& visit, lp::Solver& solver) const {
    const std::vector<double> parameters = parameters_of(visit.incoming_state, visit.noise);
    const auto solved = [&](const Approximation& approximation, const lp::Basis& basis) {
      solver.start(approximation.lp(step).program, approximation.lp(step).cuts, basis);
      return solver.decide(parameters);
    };
    return solved(approximation_, bases_[visit.stage]) || (relaxed_ && solved(*relaxed_, {}));
  }

  void read_decisions(const lp::Solver& solver, model::StageSolution& visit) const {
    const model::Stage& source = stage(visit.stage);
    visit.variables.resize(source.variables.size());
    for (int j = 0; j < base::count(source.variables); ++j) {
      visit.variables[j] = solver.value(j);
      visit.cost += source.variables[j].cost * visit.variables[j];
    }
    visit.duals.resize(source.constraints.size());
    for (int i = 0; i < base::count(source.constraints); ++i) visit.duals[i] = solver.dual(i);
    visit.outgoing_state = outgoing_state(solver, approximation_.lp(visit.stage));
    visit.future_cost = source.discount * solver.future_cost();
    for (int k = 0; k < approximation_.states(); ++k)
      visit.incoming_slopes.push_back(solver.slope(k));
  }

  // At a kink the solver's duals may be those of either side, so each is read a little to one side.
  void settle_marginals(lp::Solver& solver, model::StageSolution& visit) const {
    if (solver.solve_eased(parameters_of(visit.incoming_state, visit.noise))) {
      for (int i = 0; i < base::count(visit.duals); ++i) visit.duals[i] = solver.dual(i);
    }
    for (int k = 0; k < approximation_.states(); ++k) {
      const std::vector<double> above =
          approximation_.lp(visit.stage).just_above(visit.incoming_state, k);
      if (solver.solve(parameters_of(above, visit.noise)))
        visit.incoming_slopes[k] = solver.slope(k);
    }
  }

  const SimulationOptions& options_;
  Approximation approximation_;
  std::optional<Approximation> relaxed_;
  std::vector<lp::Basis> bases_;
};

}  // namespace

SolveCounts simulate(const model::MultistageProblem& problem, const Policy& policy,
                     const SimulationOptions& options, const SequenceSink& sink) {
  constexpr int kSequencesPerThread = 8;
  const int steps = options.steps > 0 ? options.steps : base::count(problem.stages);
  if (steps > base::count(problem.stages) && !problem.cyclic) {
    throw base::InputError({}, "the simulation has more steps than the problem has stages",
                           "Ask for fewer steps, or make the problem cyclic");
  }
  Workforce workforce(options.solver, options.sequences);
  const Simulator simulator(problem, policy, options, workforce.solver());
  const int batch_size = kSequencesPerThread * workforce.threads();
  for (int first = 0; first < options.sequences; first += batch_size) {
    const std::vector<Sequence> batch = workforce.map_here<Sequence>(
        std::min(batch_size, options.sequences - first), [&](int index, lp::Solver& solver) {
          return simulator.follow(first + index, steps, solver);
        });
    for (int index = 0; index < base::count(batch); ++index) {
      const std::optional<Failure>& failure = batch[index].failure;
      if (!failure) {
        sink(first + index, batch[index].visits);
      } else if (options.on_failure) {
        options.on_failure(first + index, failure->error());
      } else {
        throw failure->error();
      }
    }
  }
  return workforce.counts();
}

}  // namespace drsddp::sddp
