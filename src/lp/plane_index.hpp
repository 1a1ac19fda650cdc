#pragma once

#include <span>
#include <vector>

#include "lp/program.hpp"
#include "lp/simd.hpp"

namespace drsddp::lp {

/// Finds the highest of many planes at a point while reading few of them. Like planes share a
/// block, and blocks form a tree. Each branch has a box round its planes' coefficients, which
/// bounds their height, so those that later planes have buried are passed over together.
///
/// The answer is that of reading every plane, to the bit, however the tree is arranged.
class PlaneIndex {
 public:
  struct Highest {
    int label = -1;
    double value = -kInfinity;
  };

  /// Some of one plane's coefficients, which lie among those of its neighbours.
  class Coefficients {
   public:
    Coefficients(const double* intercept, int first) : intercept_(intercept), first_(first) {}
    double operator[](std::size_t k) const { return intercept_[(first_ + k) * kLanes]; }

   private:
    const double* intercept_;
    std::size_t first_;
  };

  explicit PlaneIndex(int dimensions)
      : dimensions_(dimensions), usual_(dimensions), spread_(dimensions) {}

  /// `plane` is the intercept, then the slopes. Searches read it in full until the next `arrange`.
  /// Each label is greater than the last.
  void add(int label, std::span<const double> plane);
  /// From coefficient `first` on, and good until the next `add` or `arrange`.
  Coefficients coefficients(int label, int first) const {
    return {planes_.data() + slot(places_[label], 0, plane_size()), first};
  }
  /// Tells of a point like those that will be searched at.
  void expect(std::span<const double> point);
  /// Builds the tree afresh, if enough planes are outside it to repay that.
  void arrange();

  /// Of equally high planes, that of the least label. The search is quickest if `guess` is a little
  /// under its value.
  Highest highest_at(const double* point, double guess = -kInfinity) const;

 private:
  /// Where a coefficient of the nth of some planes lies, when they are kLanes side by side.
  static std::size_t slot(std::size_t nth, int coefficient, int coefficients) {
    return (nth / kLanes * coefficients + coefficient) * kLanes + nth % kLanes;
  }
  int plane_size() const { return dimensions_ + 1; }
  int box_size() const { return 2 * dimensions_ + 1; }

  void reorder(const std::vector<int>& order);
  template <typename Cover>
  void cover_plane(int plane, const Cover& cover) const;
  void build_boxes();
  template <int kWidth>
  void read_planes(int block, const double* point, Highest& highest) const;
  template <int kWidth>
  void bound_boxes(int level, int block, const double* point, double* bounds) const;
  template <int kWidth>
  Highest search(const double* point, double least) const;

  int dimensions_;
  AlignedVector planes_;
  std::vector<int> labels_;
  std::vector<int> places_;  ///< By label.
  int arranged_ = 0;         ///< The planes in the tree: the first, and a multiple of kLanes.
  /// By level, a box for each block of the level below: the greatest height at the centre, then
  /// each slope's least and greatest.
  std::vector<AlignedVector> boxes_;
  std::vector<double> centre_;

  int points_ = 0;
  std::vector<double> usual_, spread_;  ///< Of the recent points.
};

}  // namespace drsddp::lp
