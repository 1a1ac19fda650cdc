#include "lp/cut_pool.hpp"

#include <algorithm>
#include <cmath>

namespace drsddp::lp {

CutPool::CutPool(const ScaledProgram& program)
    : states_(static_cast<int>(program.state_columns.size())),
      cost_unit_(program.cost_unit),
      optimality_(states_ + program.original.carried_states),
      feasibility_(optimality_) {
  for (const int column : program.state_columns) state_unit_.push_back(program.column_unit[column]);
  state_unit_.resize(states_ + program.original.carried_states, 1.0);
}

void CutPool::add_optimality_cut(double intercept, std::span<const double> slopes,
                                 std::span<const double> taken_at) {
  add(intercept, slopes, cost_unit_, false);
  if (taken_at.size() != state_unit_.size()) return;
  std::vector<double> scaled(taken_at.size());
  std::ranges::transform(taken_at, state_unit_, scaled.begin(), std::divides{});
  optimality_.expect(scaled);
}

void CutPool::add_feasibility_cut(double intercept, std::span<const double> slopes) {
  double steepest = 0;
  for (std::size_t k = 0; k < state_unit_.size(); ++k) {
    steepest = std::max(steepest, std::abs(slopes[k] * state_unit_[k]));
  }
  feasibility_cuts_.push_back(size());
  add(intercept, slopes, steepest > 0 ? std::ldexp(1.0, std::ilogb(steepest)) : 1.0, true);
}

void CutPool::add(double intercept, std::span<const double> slopes, double unit, bool feasibility) {
  std::vector<double> plane(1 + state_unit_.size(), intercept / unit);
  for (std::size_t k = 0; k < state_unit_.size(); ++k)
    plane[1 + k] = slopes[k] * state_unit_[k] / unit;
  (feasibility ? feasibility_ : optimality_).add(size(), plane);
  is_feasibility_.push_back(feasibility ? 1 : 0);
}

}  // namespace drsddp::lp
