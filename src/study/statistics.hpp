#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "base/statistics.hpp"

/// Statistics of equally likely values. Every argument holds at least one value.
namespace drsddp::study {

inline constexpr std::array<double, 5> kQuantileShares{0.05, 0.25, 0.5, 0.75, 0.95};
using Quantiles = std::array<double, kQuantileShares.size()>;

enum class Worse { higher, lower };

struct Spread {
  double mean = 0;
  double min = 0;
  Quantiles quantiles{};
  double max = 0;
};

struct Summary : Spread {
  std::optional<double> standard_deviation;  ///< One value has none.
  std::optional<double> standard_error;
  double tail_mean = 0;
  double worst = 0;
  int worst_index = 0;
};

struct Interval {
  double low = 0;
  double high = 0;
};

/// An estimate, with its 95% confidence interval where the data can give one.
struct Difference {
  double estimate = 0;
  std::optional<Interval> interval;
};

/// The mean of values that are not kept, by Welford's method.
class RunningMean {
 public:
  void add(double value);
  /// With its interval by Student's t.
  Difference estimate() const;

 private:
  int count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

using base::mean_of;

/// Interpolated between neighbours, as by a spreadsheet's PERCENTILE.INC.
Quantiles quantiles_of(std::vector<double> values);

/// The mean of the highest `share` of the values; the value at the boundary counts in part.
double tail_mean_of(std::vector<double> values, double share);

Summary summarise(std::span<const double> values, double tail_share, Worse worse = Worse::higher);

/// mean(values) - mean(baseline) for values in pairs, by Student's t.
Difference mean_difference(std::span<const double> values, std::span<const double> baseline);

/// The same for tail means, by a percentile bootstrap of the pairs. The bootstrap fails for a
/// sample's extreme, so a tail of fewer than two values has no interval.
Difference tail_difference(std::span<const double> values, std::span<const double> baseline,
                           double share);

}  // namespace drsddp::study
