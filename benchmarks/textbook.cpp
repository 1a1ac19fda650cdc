#include <algorithm>

#include "base/count.hpp"
#include "base/random.hpp"
#include "contenders.hpp"
#include "plain_stage.hpp"

namespace drsddp::benchmark {
namespace {

using base::count;

// Level 1: the LP holds just the cuts that are highest at some trial state.
class SelectedCuts {
 public:
  void add(const model::Plane& cut, const std::vector<double>& state, PlainStage& lp) {
    cuts_.push_back(cut);
    points_.push_back({state, 0, sddp::value_at(cuts_[0], state)});
    for (int k = 1; k < count(cuts_); ++k) offer(k, points_.back());
    std::vector<bool> wanted(cuts_.size());
    for (Point& point : points_) {
      offer(count(cuts_) - 1, point);
      wanted[point.highest_cut] = true;
    }
    std::vector<int> unwanted_rows;
    for (int row = 0; row < count(held_); ++row) {
      if (!wanted[held_[row]]) unwanted_rows.push_back(row);
    }
    lp.remove_cuts(unwanted_rows);
    std::erase_if(held_, [&](int k) { return !wanted[k]; });
    for (const int k : held_) wanted[k] = false;
    for (int k = 0; k < count(cuts_); ++k) {
      if (!wanted[k]) continue;
      lp.add_cut(cuts_[k]);
      held_.push_back(k);
    }
  }

 private:
  struct Point {
    std::vector<double> state;
    int highest_cut;
    double height;
  };

  void offer(int cut, Point& point) const {
    const double height = sddp::value_at(cuts_[cut], point.state);
    if (height <= point.height) return;
    point.highest_cut = cut;
    point.height = height;
  }

  std::vector<model::Plane> cuts_;
  std::vector<Point> points_;
  std::vector<int> held_;
};

void counted_solve(PlainStage& lp, const std::vector<double>& state, const model::Outcome& outcome,
                   Trace& trace) {
  trace.pivots += lp.solve(state, outcome);
  ++trace.lp_solves;
}

model::Plane textbook_cut(PlainStage& lp, const std::vector<model::Outcome>& outcomes,
                          const ambiguity::Set& set, const std::vector<double>& state,
                          Trace& trace) {
  std::vector<double> nominal;
  std::vector<double> costs;
  std::vector<std::vector<double>> slopes;
  for (const model::Outcome& outcome : outcomes) {
    counted_solve(lp, state, outcome, trace);
    nominal.push_back(outcome.probability);
    costs.push_back(lp.cost());
    slopes.push_back(lp.slopes(outcome));
  }
  const std::vector<double> weights = ambiguity::worst_case_weights(set, nominal, costs);
  model::Plane cut{0, std::vector<double>(state.size())};
  for (int i = 0; i < count(outcomes); ++i) {
    cut.intercept += weights[i] * costs[i];
    for (int k = 0; k < count(state); ++k) {
      cut.slopes[k] += weights[i] * slopes[i][k];
      cut.intercept -= weights[i] * slopes[i][k] * state[k];
    }
  }
  return cut;
}

}  // namespace

Trace train_textbook(const model::MultistageProblem& problem, const sddp::TrainingOptions& options,
                     ModelMaker make_model) {
  Trace trace;
  const int stages = count(problem.stages);
  std::vector<PlainStage> lps;
  lps.reserve(stages);
  const std::vector<double> floors = future_floors(problem);
  for (int t = 0; t < stages; ++t) lps.emplace_back(problem.stages[t], make_model, floors[t]);
  for (const model::Plane& plane : problem.final_cost) lps.back().add_cut(plane);
  std::vector<SelectedCuts> cuts(stages);
  base::Random random({options.seed});
  for (int iteration = 0; iteration < options.stop.iterations; ++iteration) {
    std::vector<std::vector<double>> states{problem.initial_state};
    for (int t = 0; t + 1 < stages; ++t) {
      const std::vector<model::Outcome>& outcomes = outcomes_of(problem, t);
      counted_solve(lps[t], states[t], outcomes[random.below(count(outcomes))], trace);
      states.push_back(lps[t].outgoing_state());
    }
    for (int t = stages - 1; t > 0; --t) {
      cuts[t - 1].add(
          textbook_cut(lps[t], problem.stages[t].outcomes, options.risk.at(t), states[t], trace),
          states[t], lps[t - 1]);
    }
    const model::Plane first =
        textbook_cut(lps[0], outcomes_of(problem, 0), options.risk.at(0), states[0], trace);
    trace.record(sddp::value_at(first, states[0]));
    if (trace.seconds.back() >= options.stop.time_limit_seconds.value_or(model::kUnlimited)) break;
  }
  return trace;
}

}  // namespace drsddp::benchmark
