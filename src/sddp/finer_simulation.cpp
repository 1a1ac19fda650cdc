#include "sddp/finer_simulation.hpp"

#include <memory>
#include <numeric>
#include <utility>

#include "base/count.hpp"
#include "sddp/failure.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {
namespace {

/// It does not move, since its LPs point to its stage.
struct PreparedStep {
  int step = 0;
  FinerStage finer;
  std::optional<StageLp> lp;
  std::optional<StageLp> relaxed_lp;  ///< Without the feasibility cuts, if there are any.
};

struct FinerVisit {
  int sequence = 0;
  model::StageSolution solution;
  lp::Basis basis;
  std::optional<Failure> failure;
};

class FinerSimulator {
 public:
  FinerSimulator(const model::MultistageProblem& problem, const Policy& policy,
                 const FinerSimulation& simulation)
      : simulation_(simulation),
        coarse_(problem, {}, policy, simulation.solver.threads),
        decider_{problem, policy},
        workforce_(simulation.solver, base::count(simulation.scenarios) + 1),
        going_on_(simulation.scenarios.size()) {
    std::iota(going_on_.begin(), going_on_.end(), 0);
    for (const model::Scenario& scenario : simulation.scenarios)
      states_.push_back(scenario.initial_state);
  }

  void run() {
    const int steps = base::count(simulation_.scenarios.front().noise);
    std::unique_ptr<PreparedStep> next = prepare(0);
    for (int step = 0; step < steps && !going_on_.empty(); ++step) {
      const std::unique_ptr<PreparedStep> now = std::exchange(next, nullptr);
      take_step(*now, [&] {
        if (step + 1 < steps) next = prepare(step + 1);
      });
      present_value_ *= now->finer.stage.discount;
    }
  }

 private:
  std::unique_ptr<PreparedStep> prepare(int step) const {
    const int index = coarse_.stage_at(step);
    auto prepared =
        std::make_unique<PreparedStep>(PreparedStep{step, simulation_.make_stage(index)});
    model::Stage& stage = prepared->finer.stage;
    stage.memory_rules = coarse_.lp(step).stage->memory_rules;
    stage.discount = coarse_.lp(step).stage->discount;
    lp::Program program = coarse_.lp(step).program.original;
    restate(program, stage);
    if (decider_.has_feasibility_cuts(index))
      prepared->relaxed_lp.emplace(decider_.with_cuts(stage, index, program, false));
    prepared->lp.emplace(decider_.with_cuts(stage, index, std::move(program), true));
    return prepared;
  }

  /// The first sequence is solved from cold, and the others from its basis.
  void take_step(const PreparedStep& now, const std::function<void()>& meanwhile) {
    const std::vector<int> sequences = std::exchange(going_on_, {});
    lp::Basis start;
    for (int first = 0; first < base::count(sequences);) {
      const int size =
          std::min(first == 0 ? 1 : 2 * workforce_.threads(), base::count(sequences) - first);
      const std::vector<FinerVisit> visits = workforce_.map_here<FinerVisit>(
          size,
          [&](int k, lp::Solver& solver) {
            return visit(now, sequences[first + k], start, solver);
          },
          first == 0 ? meanwhile : nullptr);
      if (first == 0) start = visits.front().basis;
      for (const FinerVisit& done : visits) hand_over(now, done);
      first += size;
    }
  }

  FinerVisit visit(const PreparedStep& now, int sequence, const lp::Basis& start,
                   lp::Solver& solver) const {
    FinerVisit done{sequence};
    model::StageSolution& solution = done.solution;
    solution.stage = coarse_.stage_at(now.step);
    solution.present_value = present_value_;
    solution.incoming_state = states_[sequence];
    solution.noise = simulation_.scenarios[sequence].noise[now.step];
    const model::Outcome outcome{.noise = solution.noise};
    if (decider_.solve_visit(*now.lp, start, outcome, solver, solution)) {
      done.basis = solver.basis();
    } else if (!now.relaxed_lp ||
               !decider_.solve_visit(*now.relaxed_lp, {}, outcome, solver, solution)) {
      done.failure =
          diagnose(coarse_.problem(), solution.stage, now.relaxed_lp ? *now.relaxed_lp : *now.lp,
                   solution.incoming_state, outcome);
      return done;
    }
    decider_.meet_further_constraints(*now.lp, now.finer.broken_by, outcome, solver, solution);
    return done;
  }

  void hand_over(const PreparedStep& now, const FinerVisit& done) {
    if (done.failure) return simulation_.on_failure(done.sequence, done.failure->error());
    going_on_.push_back(done.sequence);
    states_[done.sequence] = done.solution.outgoing_state;
    now.finer.sink(done.sequence, now.step, done.solution);
  }

  const FinerSimulation& simulation_;
  Approximation coarse_;
  Decider decider_;
  Workforce workforce_;
  std::vector<int> going_on_;
  std::vector<std::vector<double>> states_;  ///< By sequence.
  double present_value_ = 1;
};

}  // namespace

void simulate_finely(const model::MultistageProblem& problem, const Policy& policy,
                     const FinerSimulation& simulation) {
  if (!simulation.scenarios.empty()) FinerSimulator(problem, policy, simulation).run();
}

}  // namespace drsddp::sddp
