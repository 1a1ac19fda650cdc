#include "lp/plane_index.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "base/count.hpp"
#include "lp/extremes.hpp"

namespace drsddp::lp {
namespace {

// Boxes are this much too large, which is far more than rounding can move a height.
constexpr double kBoxMargin = 1e-11;
// Labels are ints, so no tree has more levels.
constexpr int kMostLevels = 11;

// Orders points, whose coordinates are rows of `table`, so that each aligned run of a power of
// kLanes of them is close together.
void cluster(std::span<int> order, const std::vector<double>& table, int width) {
  const int size = base::count(order);
  if (size <= kLanes) return;
  std::vector<double> sums(width);
  std::vector<double> squares(width);
  const double* origin = &table[order[0] * width];
  for (const int point : order) {
    for (int k = 0; k < width; ++k) {
      const double offset = table[point * width + k] - origin[k];
      sums[k] += offset;
      squares[k] += offset * offset;
    }
  }
  for (int k = 0; k < width; ++k) squares[k] -= sums[k] * sums[k] / size;
  const auto widest = std::ranges::max_element(squares) - squares.begin();
  int run = kLanes;
  while (run * kLanes < size) run *= kLanes;
  const int half = (size + run - 1) / run / 2 * run;
  std::ranges::nth_element(order, order.begin() + half, {},
                           [&](int point) { return table[point * width + widest]; });
  cluster(order.first(half), table, width);
  cluster(order.subspan(half), table, width);
}

}  // namespace

void PlaneIndex::add(int label, std::span<const double> plane) {
  if (labels_.size() % kLanes == 0) {
    planes_.resize(planes_.size() + kLanes, -kInfinity);
    planes_.resize(planes_.size() + kLanes * dimensions_, 0.0);
  }
  for (int k = 0; k < plane_size(); ++k) planes_[slot(labels_.size(), k, plane_size())] = plane[k];
  labels_.push_back(label);
}

void PlaneIndex::expect(std::span<const double> point) {
  constexpr int kRemembered = 256;
  points_ = std::min(points_ + 1, kRemembered);
  for (int k = 0; k < dimensions_; ++k) {
    usual_[k] += (point[k] - usual_[k]) / points_;
    spread_[k] += (std::abs(point[k] - usual_[k]) - spread_[k]) / points_;
  }
}

void PlaneIndex::reorder(const std::vector<int>& order) {
  const AlignedVector planes = planes_;
  const std::vector<int> labels = labels_;
  for (int to = 0; to < base::count(order); ++to) {
    labels_[to] = labels[order[to]];
    for (int k = 0; k < plane_size(); ++k)
      planes_[slot(to, k, plane_size())] = planes[slot(order[to], k, plane_size())];
  }
}

void PlaneIndex::build_boxes() {
  boxes_.clear();
  for (int members = arranged_; boxes_.empty() || members > kLanes;) {
    const int count = padded(members) / kLanes;
    AlignedVector boxes(static_cast<std::size_t>(padded(count)) * box_size());
    for (int unused = count; unused < padded(count); ++unused)
      boxes[slot(unused, 0, box_size())] = -kInfinity;
    for (int member = 0; member < members; ++member) {
      const auto cover = [&](int k, double value) {
        double& side = boxes[slot(member / kLanes, k, box_size())];
        side = member % kLanes == 0 ? value
               : k % 2 == 0         ? std::max(side, value)
                                    : std::min(side, value);
      };
      if (boxes_.empty()) {
        cover_plane(member, cover);
      } else {
        for (int k = 0; k < box_size(); ++k) cover(k, boxes_.back()[slot(member, k, box_size())]);
      }
    }
    boxes_.push_back(std::move(boxes));
    members = count;
  }
}

// Calls cover(k, value) for each coefficient of the box round one plane.
template <typename Cover>
void PlaneIndex::cover_plane(int plane, const Cover& cover) const {
  double height = planes_[slot(plane, 0, plane_size())];
  double magnitude = std::abs(height);
  for (int k = 0; k < dimensions_; ++k) {
    const double slope = planes_[slot(plane, k + 1, plane_size())];
    height += slope * centre_[k];
    magnitude += std::abs(slope * centre_[k]);
    cover(2 * k + 1, slope - kBoxMargin * std::abs(slope));
    cover(2 * k + 2, slope + kBoxMargin * std::abs(slope));
  }
  cover(0, height + kBoxMargin * magnitude);
}

void PlaneIndex::arrange() {
  constexpr int kFewestForTree = 128;
  constexpr int kArrangedPerLoose = 32;
  const int size = base::count(labels_) / kLanes * kLanes;
  const int loose = size - arranged_;
  if (size < kFewestForTree || loose < std::max(4 * kLanes, size / kArrangedPerLoose)) return;
  centre_ = usual_;
  arranged_ = size;
  // Planes are alike if their heights are, at the points that are expected.
  std::vector<double> likeness(static_cast<std::size_t>(size) * plane_size());
  for (int plane = 0; plane < size; ++plane) {
    double* row = &likeness[plane * plane_size()];
    row[0] = planes_[slot(plane, 0, plane_size())];
    for (int k = 0; k < dimensions_; ++k) {
      const double slope = planes_[slot(plane, k + 1, plane_size())];
      row[0] += slope * centre_[k];
      row[k + 1] = slope * spread_[k];
    }
  }
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  cluster(order, likeness, plane_size());
  reorder(order);
  build_boxes();
}

template <int kWidth>
void PlaneIndex::read_planes(int block, const double* point, Highest& highest) const {
  using R = Register<kWidth>;
  const double* planes = planes_.data() + slot(block * kLanes, 0, plane_size());
  alignas(kAlignmentBytes) double heights[kLanes];
#pragma GCC unroll 4
  for (int lane = 0; lane < kLanes; lane += kWidth) {
    typename R::Vector sum = R::at(planes + lane);
    for (int k = 0; k < dimensions_; ++k) sum += point[k] * R::at(planes + (k + 1) * kLanes + lane);
    R::at(heights + lane) = sum;
  }
  const double top = first_by<kWidth>(std::greater{}, heights, kLanes, -kInfinity);
  if (top < highest.value || top == -kInfinity) return;
  if (top > highest.value) highest = {-1, top};
  for (int lane = 0; lane < kLanes; ++lane) {
    if (heights[lane] != top) continue;
    const int label = labels_[block * kLanes + lane];
    if (highest.label < 0 || label < highest.label) highest.label = label;
  }
}

template <int kWidth>
void PlaneIndex::bound_boxes(int level, int block, const double* point, double* bounds) const {
  using R = Register<kWidth>;
  const double* boxes = boxes_[level].data() + slot(block * kLanes, 0, box_size());
#pragma GCC unroll 4
  for (int lane = 0; lane < kLanes; lane += kWidth) {
    typename R::Vector sum = R::at(boxes + lane);
    for (int k = 0; k < dimensions_; ++k) {
      const double offset = point[k] - centre_[k];
      sum += offset * R::at(boxes + (2 * k + 1 + static_cast<int>(offset > 0)) * kLanes + lane);
    }
    R::at(bounds + lane) = sum;
  }
}

// Finds none if none is as high as `least`.
template <int kWidth>
PlaneIndex::Highest PlaneIndex::search(const double* point, double least) const {
  Highest highest{-1, least};
  for (int block = padded(base::count(labels_)) / kLanes - 1; block >= arranged_ / kLanes; --block)
    read_planes<kWidth>(block, point, highest);
  if (boxes_.empty()) return highest;
  struct Branch {
    int level;  ///< Of the block's boxes, or -1 for planes.
    int block;
    double bound;
  };
  std::array<Branch, kMostLevels * kLanes> stack;
  stack[0] = {base::count(boxes_) - 1, 0, kInfinity};
  for (int open = 1; open > 0;) {
    const auto [level, block, bound] = stack[--open];
    if (bound < highest.value) continue;
    if (level < 0) {
      read_planes<kWidth>(block, point, highest);
      continue;
    }
    alignas(kAlignmentBytes) double bounds[kLanes];
    bound_boxes<kWidth>(level, block, point, bounds);
    // No unused box reaches this.
    const double needed = std::max(highest.value, std::numeric_limits<double>::lowest());
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanes; ++lane) {
      stack[open] = {level - 1, block * kLanes + lane, bounds[lane]};
      open += static_cast<int>(bounds[lane] >= needed);
    }
  }
  return highest;
}

PlaneIndex::Highest PlaneIndex::highest_at(const double* point, double guess) const {
  return vectorised([=, this]<int kWidth>() {
    for (const double least : {guess, -kInfinity}) {
      const Highest highest = search<kWidth>(point, least);
      if (highest.label >= 0) return highest;
    }
    return Highest{};
  });
}

}  // namespace drsddp::lp
