#include "sddp/trial_points.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

using base::count;

// The line on which the states lie as their worth varies, by least squares. A state's worth is
// what the mean of some cuts' slopes makes of it.
class UsualStates {
 public:
  UsualStates(std::span<const Cut> cuts, std::span<const TrialPoint> points, int decided)
      : slopes_(decided), mean_(decided), per_worth_(decided) {
    std::vector<const std::vector<double>*> states;
    for (const TrialPoint& point : points) states.push_back(&point.state);
    for (const Cut& cut : cuts) {
      if (cut.feasibility || count(cut.trial_state) < decided) continue;
      states.push_back(&cut.trial_state);
      for (int k = 0; k < decided; ++k) slopes_[k] -= cut.plane.slopes[k];
    }
    for (const std::vector<double>* state : states) {
      for (int k = 0; k < decided; ++k) mean_[k] += (*state)[k] / count(states);
    }
    double squares = 0;
    for (const std::vector<double>* state : states) {
      const double own = worth(*state);
      squares += own * own;
      for (int k = 0; k < decided; ++k) per_worth_[k] += own * ((*state)[k] - mean_[k]);
    }
    for (double& rate : per_worth_) rate = squares > 0 ? rate / squares : 0;
  }

  /// Above that of the mean state.
  double worth(const std::vector<double>& state) const {
    double sum = 0;
    for (int k = 0; k < count(slopes_); ++k) sum += slopes_[k] * (state[k] - mean_[k]);
    return sum;
  }
  double at(double worth, int k) const { return mean_[k] + per_worth_[k] * worth; }

 private:
  std::vector<double> slopes_, mean_, per_worth_;
};

// It falls as the spacing of so many points among so many states does. The rounding keeps the last
// bit of pow, which differs between C libraries, out of the cuts.
double pull_among(int cuts, int states) {
  constexpr double kGreatestPull = 0.7;
  constexpr double kFading = 1.5;
  constexpr double kSteps = 64;
  return std::floor(kSteps * kGreatestPull * std::pow(cuts, -kFading / states)) / kSteps;
}

}  // namespace

std::vector<TrialPoint> states_of_paths(std::span<const Path> paths, int step) {
  std::vector<TrialPoint> points;
  for (int path = 0; path < count(paths); ++path) {
    if (step < count(paths[path].states)) points.push_back({path, paths[path].states[step]});
  }
  return points;
}

void draw_together(const model::Stage& before, std::span<const Cut> cuts,
                   std::vector<TrialPoint>& points) {
  constexpr int kLatestCuts = 50;
  if (cuts.empty() || points.empty()) return;
  const int decided = count(before.outgoing_state);
  const UsualStates usual(cuts.last(std::min(count(cuts), kLatestCuts)), points, decided);
  const double pull = pull_among(count(cuts), decided);
  std::ranges::stable_sort(points, {}, [&](const auto& point) { return usual.worth(point.state); });
  for (auto& [path, state] : points) {
    const double worth = usual.worth(state);
    for (int k = 0; k < decided; ++k) {
      const model::Variable& limits = before.variables[before.outgoing_state[k]];
      state[k] =
          std::clamp(state[k] + pull * (usual.at(worth, k) - state[k]), limits.lower, limits.upper);
    }
  }
}

std::vector<double> just_inside(const Approximation& approximation, int step,
                                const std::vector<double>& trial) {
  std::vector<double> inside = approximation.lp(step).just_above(trial);
  const model::Stage& before = approximation.problem().stages[approximation.stage_at(step - 1)];
  for (int k = 0; k < count(before.outgoing_state); ++k) {
    const model::Variable& state = before.variables[before.outgoing_state[k]];
    if (inside[k] > state.upper) inside[k] = std::max(state.lower, 2 * trial[k] - inside[k]);
  }
  return inside;
}

}  // namespace drsddp::sddp
