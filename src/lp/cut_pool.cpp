#include "lp/cut_pool.hpp"

#include <algorithm>
#include <cmath>

namespace drsddp::lp {

CutPool::CutPool(const ScaledProgram& program)
    : states_(static_cast<int>(program.state_columns.size())), cost_unit_(program.cost_unit) {
  for (const int column : program.state_columns) state_unit_.push_back(program.column_unit[column]);
  state_unit_.resize(states_ + program.original.carried_states, 1.0);
}

void CutPool::add_optimality_cut(double intercept, std::span<const double> slopes) {
  add(intercept, slopes, cost_unit_, false);
}

void CutPool::add_feasibility_cut(double intercept, std::span<const double> slopes) {
  double steepest = 0;
  for (int k = 0; k + 1 < width(); ++k) {
    steepest = std::max(steepest, std::abs(slopes[k] * state_unit_[k]));
  }
  feasibility_cuts_.push_back(size());
  add(intercept, slopes, steepest > 0 ? std::ldexp(1.0, std::ilogb(steepest)) : 1.0, true);
}

void CutPool::add(double intercept, std::span<const double> slopes, double unit, bool feasibility) {
  const int cut = size();
  is_feasibility_.push_back(feasibility ? 1 : 0);
  rows_.push_back(intercept / unit);
  for (int k = 0; k + 1 < width(); ++k) rows_.push_back(slopes[k] * state_unit_[k] / unit);

  if (cut % kLanes == 0) {
    blocks_.resize(blocks_.size() + kLanes, -kInfinity);
    blocks_.resize(blocks_.size() + kLanes * state_unit_.size(), 0.0);
  }
  if (feasibility) return;
  double* lane = blocks_.data() + cut / kLanes * kLanes * width() + cut % kLanes;
  for (int k = 0; k < width(); ++k) lane[k * kLanes] = rows_[cut * width() + k];
}

CutPool::Highest CutPool::highest_optimality_cut(const double* state) const {
  return vectorised([this, state]<int kWidth>() {
    using R = Register<kWidth>;
    const int width = this->width();
    alignas(kAlignmentBytes) double best[kLanes];
    alignas(kAlignmentBytes) double best_block[kLanes] = {};
    std::ranges::fill(best, -kInfinity);
    for (int first = 0; first < size(); first += kLanes) {
      const double* block = blocks_.data() + first * width;
      alignas(kAlignmentBytes) double value[kLanes];
#pragma GCC unroll 4
      for (int lane = 0; lane < kLanes; lane += kWidth) {
        typename R::Vector sum = R::at(block + lane);
        for (int k = 1; k < width; ++k) sum += state[k - 1] * R::at(block + k * kLanes + lane);
        R::at(value + lane) = sum;
      }
#pragma omp simd
      for (int lane = 0; lane < kLanes; ++lane) {
        best_block[lane] = value[lane] > best[lane] ? first : best_block[lane];
        best[lane] = value[lane] > best[lane] ? value[lane] : best[lane];
      }
    }
    Highest highest;
    for (int lane = 0; lane < kLanes; ++lane) {
      if (best[lane] > highest.value)
        highest = {static_cast<int>(best_block[lane]) + lane, best[lane]};
    }
    return highest;
  });
}

CutPool::Highest CutPool::highest_feasibility_cut(const double* state) const {
  Highest highest;
  for (const int cut : feasibility_cuts_) {
    double value = intercept(cut);
    for (int k = 0; k + 1 < width(); ++k) value += all_slopes(cut)[k] * state[k];
    if (value > highest.value) highest = {cut, value};
  }
  return highest;
}

}  // namespace drsddp::lp
