#include "drsddp/sddp/simulate.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "sddp/decider.hpp"
#include "sddp/failure.hpp"
#include "sddp/foresight.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/streams.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {
namespace {

struct Sequence {
  std::vector<model::StageSolution> visits;
  std::optional<Failure> failure;
  double foresight_cost = 0;
};

class Simulator {
 public:
  Simulator(const model::MultistageProblem& problem, const Policy& policy,
            const SimulationOptions& options, int steps, lp::Solver& solver)
      : options_(options),
        decider_{problem, policy, options.settles_marginals},
        approximation_(problem, options.risk, policy, options.solver.threads),
        relaxed_(without_feasibility_cuts(problem, policy)),
        bases_(typical_bases(approximation_, solver)) {
    if (options.on_foresight) foresight_.emplace(approximation_, steps);
  }

  Sequence follow(int sequence, int steps, lp::Solver& solver) const {
    const model::Scenario given = given_scenario(sequence, steps);
    std::vector<model::StageSolution> visits(steps);
    std::vector<double> state =
        given.initial_state.empty() ? approximation_.problem().initial_state : given.initial_state;
    double present_value = 1;
    for (int step = 0; step < steps; ++step) {
      model::StageSolution& visit = visits[step];
      visit.stage = approximation_.stage_at(step);
      visit.present_value = present_value;
      visit.incoming_state = state;
      model::Outcome outcome = step < base::count(given.noise)
                                   ? model::Outcome{.noise = given.noise[step]}
                                   : drawn_outcome(sequence, step, state, solver);
      const std::size_t memories = stage(step).memory_rules.size();
      visit.noise = model::noise_of(outcome, std::span(state).last(memories));
      if (!decide(step, outcome, solver, visit)) {
        outcome.name = name_of(sequence);
        return {{}, diagnose(relaxed_ ? *relaxed_ : approximation_, step, state, outcome)};
      }
      if (options_.further_constraints) {
        decider_.meet_further_constraints(approximation_.lp(step), options_.further_constraints,
                                          outcome, solver, visit);
      }
      state = visit.outgoing_state;
      present_value *= stage(step).discount;
    }
    const double foresight_cost = foresight_ ? foresight_->cost(visits, name_of(sequence)) : 0;
    return {std::move(visits), std::nullopt, foresight_cost};
  }

 private:
  const model::Stage& stage(int step) const { return *approximation_.lp(step).stage; }

  std::string name_of(int sequence) const {
    return options_.sequence_name ? options_.sequence_name(sequence)
                                  : base::concat("sequence ", sequence + 1);
  }

  model::Scenario given_scenario(int sequence, int steps) const {
    model::Scenario given = options_.scenario ? options_.scenario(sequence) : model::Scenario{};
    for (int step = base::count(given.noise); step < steps && options_.noise; ++step) {
      given.noise.push_back(options_.noise(sequence, step));
    }
    approximation_.check_scenario(given, name_of(sequence));
    return given;
  }

  const model::Outcome& drawn_outcome(int sequence, int step, const std::vector<double>& state,
                                      lp::Solver& solver) const {
    const OutcomeSet& outcomes = approximation_.outcomes(step);
    base::Random random = base::Random::keyed(options_.seed, Stream::simulation, sequence, step);
    if (outcomes.is_risk_neutral()) return outcomes[random.pick(outcomes.nominal())];
    const OutcomeValues values = solve_all_outcomes(
        solver, approximation_.lp(step), bases_[approximation_.stage_at(step)], outcomes, state);
    // No outcome is worse than one with no solution.
    if (values.failed()) return outcomes[values.failed_outcome];
    return outcomes[random.pick(upper_valuation(outcomes, values).weights)];
  }

  bool decide(int step, const model::Outcome& outcome, lp::Solver& solver,
              model::StageSolution& visit) const {
    return decider_.solve_visit(approximation_.lp(step), bases_[visit.stage], outcome, solver,
                                visit) ||
           (relaxed_ && decider_.solve_visit(relaxed_->lp(step), {}, outcome, solver, visit));
  }

  const SimulationOptions& options_;
  Decider decider_;
  Approximation approximation_;
  std::optional<Approximation> relaxed_;
  std::vector<lp::Basis> bases_;
  std::optional<Foresight> foresight_;
};

void hand_over(const std::vector<Sequence>& batch, int first, const SimulationOptions& options,
               const SequenceSink& sink) {
  for (int index = 0; index < base::count(batch); ++index) {
    const std::optional<Failure>& failure = batch[index].failure;
    if (!failure) {
      if (options.on_foresight) options.on_foresight(first + index, batch[index].foresight_cost);
      sink(first + index, batch[index].visits);
    } else if (options.on_failure) {
      options.on_failure(first + index, failure->error());
    } else {
      throw failure->error();
    }
  }
}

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
  const Simulator simulator(problem, policy, options, steps, workforce.solver());
  const int batch_size = kSequencesPerThread * workforce.threads();
  // Each batch goes to the sink while the other threads start on the next.
  std::vector<Sequence> batch;
  for (int first = 0; first < options.sequences || !batch.empty(); first += batch_size) {
    batch = workforce.map_here<Sequence>(
        std::clamp(options.sequences - first, 0, batch_size),
        [&](int index, lp::Solver& solver) {
          return simulator.follow(first + index, steps, solver);
        },
        [&] { hand_over(batch, first - batch_size, options, sink); });
  }
  return workforce.counts();
}

}  // namespace drsddp::sddp
