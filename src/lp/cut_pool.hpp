#pragma once

#include <span>
#include <vector>

#include "lp/plane_index.hpp"
#include "lp/scaled_program.hpp"

namespace drsddp::lp {

/// All the cuts of one program, in its scaled units. An LP holds only the few that bind; the rest
/// wait here until a solution violates one, so no cut is ever lost.
class CutPool {
 public:
  using Highest = PlaneIndex::Highest;
  using Coefficients = PlaneIndex::Coefficients;

  explicit CutPool(const ScaledProgram& program);

  /// future >= intercept + slopes . state, in the program's original units. The state at which it
  /// was taken, if known, tells where searches will be.
  void add_optimality_cut(double intercept, std::span<const double> slopes,
                          std::span<const double> taken_at = {});
  /// 0 >= intercept + slopes . state.
  void add_feasibility_cut(double intercept, std::span<const double> slopes);
  /// Keeps searches short. It changes no result, so it may wait until many cuts have been added.
  void arrange() { optimality_.arrange(); }

  int size() const { return static_cast<int>(is_feasibility_.size()); }
  int states() const { return states_; }  ///< Those that are columns.
  bool is_feasibility(int cut) const { return is_feasibility_[cut] != 0; }
  const std::vector<int>& feasibility_cuts() const { return feasibility_cuts_; }
  /// At these values of the carried states.
  double intercept(int cut, std::span<const double> carried = {}) const {
    const Coefficients plane = coefficients(cut, 0);
    double sum = plane[0];
    for (std::size_t k = 0; k < carried.size(); ++k) sum += plane[1 + states_ + k] * carried[k];
    return sum;
  }
  Coefficients slopes(int cut) const { return coefficients(cut, 1); }
  Coefficients carried_slopes(int cut) const { return coefficients(cut, 1 + states_); }

  /// The cut of each kind that is highest at the scaled state columns, then the carried states.
  Highest highest_optimality_cut(const double* state, double guess = -kInfinity) const {
    return optimality_.highest_at(state, guess);
  }
  Highest highest_feasibility_cut(const double* state) const {
    return feasibility_cuts_.empty() ? Highest{} : feasibility_.highest_at(state);
  }

 private:
  void add(double intercept, std::span<const double> slopes, double unit, bool feasibility);
  Coefficients coefficients(int cut, int first) const {
    return (is_feasibility(cut) ? feasibility_ : optimality_).coefficients(cut, first);
  }

  int states_;
  std::vector<double> state_unit_;
  double cost_unit_;
  std::vector<char> is_feasibility_;
  std::vector<int> feasibility_cuts_;
  PlaneIndex optimality_;
  PlaneIndex feasibility_;
};

}  // namespace drsddp::lp
