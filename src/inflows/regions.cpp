#include "inflows/regions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/count.hpp"

namespace drsddp::inflows {
namespace {

using base::count;

// Each is a state, and training slows with every one.
constexpr int kMostRegions = 4;
constexpr double kMostShareLost = 0.4;

struct Cluster {
  Region members;
  double weight = 0;            ///< The sum of its members' spreads, in energy.
  std::vector<double> pattern;  ///< By stage, the weighted mean of their standard scores.
};

Cluster cluster_of(const TrainingRecord& record, model::Term catchment) {
  std::vector<double> pattern = record.departures(catchment.index);
  double variance = 0;
  for (int stage = 0; stage < record.size(); ++stage) {
    pattern[stage] *= std::sqrt(record.weight(stage) / record.seasons());
    variance += pattern[stage] * pattern[stage];
  }
  const double spread = std::sqrt(variance);
  for (double& value : pattern) value = spread > 0 ? value / spread : 0;
  return {{catchment}, spread * catchment.coefficient, std::move(pattern)};
}

// Ward's measure: the weighted variance that one pattern for both would lose.
double loss_of_merging(const Cluster& a, const Cluster& b) {
  const double distance =
      std::inner_product(a.pattern.begin(), a.pattern.end(), b.pattern.begin(), 0.0, std::plus{},
                         [](double x, double y) { return (x - y) * (x - y); });
  return distance * a.weight * b.weight / (a.weight + b.weight);
}

void merge_into(Cluster& a, const Cluster& b) {
  a.weight += b.weight;
  for (int i = 0; i < count(a.pattern); ++i) {
    a.pattern[i] += (b.pattern[i] - a.pattern[i]) * b.weight / a.weight;
  }
  a.members.insert(a.members.end(), b.members.begin(), b.members.end());
}

void merge_alike(std::vector<Cluster>& clusters) {
  double total = 0;
  for (const Cluster& cluster : clusters) total += cluster.weight;
  // Below the diagonal: loss[b][a] is for a < b.
  std::vector<std::vector<double>> loss(clusters.size());
  for (int b = 0; b < count(clusters); ++b) {
    for (int a = 0; a < b; ++a) loss[b].push_back(loss_of_merging(clusters[a], clusters[b]));
  }
  for (double lost = 0; count(clusters) > 1;) {
    const auto row = std::min_element(loss.begin() + 1, loss.end(), [](auto& x, auto& y) {
      return std::ranges::min(x) < std::ranges::min(y);
    });
    const int b = static_cast<int>(row - loss.begin());
    const int a = static_cast<int>(std::ranges::min_element(*row) - row->begin());
    lost += loss[b][a];
    if (count(clusters) <= kMostRegions && lost > kMostShareLost * total) return;
    merge_into(clusters[a], clusters[b]);
    clusters.erase(clusters.begin() + b);
    loss.erase(row);
    for (int c = 0; c < count(clusters); ++c) {
      if (c >= b) loss[c].erase(loss[c].begin() + b);
      if (c != a) loss[std::max(a, c)][std::min(a, c)] = loss_of_merging(clusters[a], clusters[c]);
    }
  }
}

}  // namespace

std::vector<Region> find_regions(const TrainingRecord& record,
                                 std::span<const double> energy_per_cumec) {
  std::vector<Cluster> clusters;
  for (const int c : record.catchments_by_name()) {
    Cluster cluster = cluster_of(record, {c, energy_per_cumec[c]});
    if (cluster.weight > 0) clusters.push_back(std::move(cluster));
  }
  // The lower index survives a merge, so each region's first member is its most important.
  std::ranges::stable_sort(clusters, std::greater{}, &Cluster::weight);
  merge_alike(clusters);
  std::ranges::stable_sort(clusters, std::greater{}, &Cluster::weight);
  std::vector<Region> regions;
  regions.reserve(clusters.size());
  for (Cluster& cluster : clusters) regions.push_back(std::move(cluster.members));
  return regions;
}

}  // namespace drsddp::inflows
