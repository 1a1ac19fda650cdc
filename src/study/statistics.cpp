#include "study/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/count.hpp"
#include "base/random.hpp"

namespace drsddp::study {
namespace {

constexpr int kBootstrapSamples = 1000;

double quantile_of_sorted(std::span<const double> sorted, double share) {
  const int last = base::count(sorted) - 1;
  const double position = share * last;
  const int below = static_cast<int>(position);
  const int above = std::min(below + 1, last);
  return std::lerp(sorted[below], sorted[above], position - below);
}

}  // namespace

void RunningMean::add(double value) {
  const double change = value - mean_;
  mean_ += change / ++count_;
  squares_ += change * (value - mean_);
}

Difference RunningMean::estimate() const {
  if (count_ < 2) return {mean_};
  const double margin =
      base::student_t_975(count_ - 1) * std::sqrt(squares_ / (count_ - 1) / count_);
  return {mean_, Interval{mean_ - margin, mean_ + margin}};
}

Quantiles quantiles_of(std::vector<double> values) {
  std::ranges::sort(values);
  Quantiles quantiles{};
  std::ranges::transform(kQuantileShares, quantiles.begin(),
                         [&](double share) { return quantile_of_sorted(values, share); });
  return quantiles;
}

double tail_mean_of(std::vector<double> values, double share) {
  const double size = share * base::count(values);
  const auto boundary = values.begin() + (static_cast<int>(std::ceil(size)) - 1);
  std::ranges::nth_element(values, boundary, std::greater<>());
  double excess = 0;
  for (auto value = values.begin(); value != boundary; ++value) excess += *value - *boundary;
  return *boundary + excess / size;
}

Summary summarise(std::span<const double> values, double tail_share, Worse worse) {
  Summary summary;
  summary.mean = mean_of(values);
  if (values.size() > 1) {
    summary.standard_deviation = std::sqrt(base::variance_about(summary.mean, values));
    summary.standard_error = *summary.standard_deviation / std::sqrt(base::count(values));
  }
  summary.min = std::ranges::min(values);
  summary.max = std::ranges::max(values);
  summary.quantiles = quantiles_of({values.begin(), values.end()});

  const double sign = worse == Worse::higher ? 1 : -1;
  std::vector<double> losses(values.size());
  std::ranges::transform(values, losses.begin(), [&](double value) { return sign * value; });
  summary.worst_index = static_cast<int>(std::ranges::max_element(losses) - losses.begin());
  summary.worst = values[summary.worst_index];
  summary.tail_mean = sign * tail_mean_of(std::move(losses), tail_share);
  return summary;
}

Difference mean_difference(std::span<const double> values, std::span<const double> baseline) {
  std::vector<double> differences(values.size());
  std::ranges::transform(values, baseline, differences.begin(), std::minus<>());
  const double mean = mean_of(differences);
  const int pairs = base::count(values);
  if (pairs < 2) return {mean, std::nullopt};
  const double deviation = std::sqrt(base::variance_about(mean, differences));
  const double margin = base::student_t_975(pairs - 1) * deviation / std::sqrt(pairs);
  return {mean, Interval{mean - margin, mean + margin}};
}

Difference tail_difference(std::span<const double> values, std::span<const double> baseline,
                           double share) {
  std::vector<double> drawn(values.begin(), values.end());
  std::vector<double> drawn_baseline(baseline.begin(), baseline.end());
  const auto difference = [&] {
    return tail_mean_of(drawn, share) - tail_mean_of(drawn_baseline, share);
  };
  const double estimate = difference();
  const int pairs = base::count(values);
  if (share * pairs < 2) return {estimate, std::nullopt};

  base::Random random = base::Random::keyed(pairs);
  std::vector<double> estimates(kBootstrapSamples);
  for (double& resampled : estimates) {
    for (int i = 0; i < pairs; ++i) {
      const int pair = random.below(pairs);
      drawn[i] = values[pair];
      drawn_baseline[i] = baseline[pair];
    }
    resampled = difference();
  }
  std::ranges::sort(estimates);
  return {estimate,
          Interval{quantile_of_sorted(estimates, 0.025), quantile_of_sorted(estimates, 0.975)}};
}

}  // namespace drsddp::study
