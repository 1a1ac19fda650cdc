#include "lp/plane_index.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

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

// Of rows of kLanes, the first plus so many others, in order. term(k) is a factor and its row.
template <int kWidth, typename Term>
void sum_rows(const double* rows, int terms, double* result, const Term& term) {
  using R = Register<kWidth>;
  typename R::Vector sums[kLanes / kWidth];
#pragma GCC unroll 4
  for (int v = 0; v < kLanes / kWidth; ++v) sums[v] = R::at(rows + v * kWidth);
#pragma GCC unroll 2
  for (int k = 0; k < terms; ++k) {
    const auto [factor, row] = term(k);
#pragma GCC unroll 4
    for (int v = 0; v < kLanes / kWidth; ++v)
      sums[v] += factor * R::at(rows + row * kLanes + v * kWidth);
  }
#pragma GCC unroll 4
  for (int v = 0; v < kLanes / kWidth; ++v) R::at(result + v * kWidth) = sums[v];
}

}  // namespace

void PlaneIndex::add(int label, std::span<const double> plane) {
  if (labels_.size() % kLanes == 0) {
    planes_.resize(planes_.size() + kLanes, -kInfinity);
    planes_.resize(planes_.size() + kLanes * dimensions_, 0.0);
  }
  for (int k = 0; k < plane_size(); ++k) planes_[slot(labels_.size(), k, plane_size())] = plane[k];
  places_.resize(label + 1, base::count(labels_));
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
    places_[labels_[to]] = to;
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
  const double* planes = planes_.data() + slot(block * kLanes, 0, plane_size());
  alignas(kAlignmentBytes) double heights[kLanes];
  sum_rows<kWidth>(planes, dimensions_, heights, [=](int k) { return std::pair{point[k], k + 1}; });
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
  const double* boxes = boxes_[level].data() + slot(block * kLanes, 0, box_size());
  sum_rows<kWidth>(boxes, dimensions_, bounds, [=, centre = centre_.data()](int k) {
    const double offset = point[k] - centre[k];
    return std::pair{offset, 2 * k + 1 + static_cast<int>(offset > 0)};
  });
}

// Finds none if none is as high as `least`.
template <int kWidth>
PlaneIndex::Highest PlaneIndex::search(const double* point, double least) const {
  Highest highest{-1, least};
  for (int block = padded(base::count(labels_)) / kLanes - 1; block >= arranged_ / kLanes; --block)
    read_planes<kWidth>(block, point, highest);
  if (boxes_.empty()) return highest;
  // Blocks are taken from a level in batches, whose sums do not wait for each other.
  constexpr int kBatch = 16;
  struct Level {
    std::array<int, std::size_t{kBatch} * kLanes> blocks;
    int open;
  };
  // The first is for planes, and the rest for boxes.
  std::array<Level, kMostLevels + 1> levels;
  const int top = base::count(boxes_);
  levels[top].blocks[0] = 0;
  levels[top].open = 1;
  for (int level = top; level <= top;) {
    Level& own = levels[level];
    if (level == 0) {
      for (const int block : std::span(own.blocks).first(own.open))
        read_planes<kWidth>(block, point, highest);
    }
    if (level == 0 || own.open == 0) {
      ++level;
      continue;
    }
    const int batch = std::min(kBatch, own.open);
    own.open -= batch;
    alignas(kAlignmentBytes) double bounds[kBatch][kLanes];
    for (int i = 0; i < batch; ++i)
      bound_boxes<kWidth>(level - 1, own.blocks[own.open + i], point, bounds[i]);
    // No unused box reaches this.
    const double needed = std::max(highest.value, std::numeric_limits<double>::lowest());
    Level& below = levels[--level];
    int open = 0;
    for (int i = 0; i < batch; ++i) {
      const int first = own.blocks[own.open + i] * kLanes;
#pragma GCC unroll 8
      for (int lane = 0; lane < kLanes; ++lane) {
        below.blocks[open] = first + lane;
        open += static_cast<int>(bounds[i][lane] >= needed);
      }
    }
    below.open = open;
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
