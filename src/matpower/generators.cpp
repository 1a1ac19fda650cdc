#include "matpower/generators.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::io::matpower {
namespace {

constexpr int kGenMostMw = 9;
constexpr int kGenLeastMw = 10;

/// A row of gencost: points of MW and cost, or coefficients from the highest power down.
struct CostCurve {
  static constexpr int kFirstValue = 5;
  const Row& row;
  bool is_piecewise = row[1] == 1;
  double size = row[4];

  bool is_sound() const {
    if (size != std::floor(size) || size < (is_piecewise ? 2 : 0) ||
        (!is_piecewise && row[1] != 2) ||
        base::count(row.numbers) < kFirstValue - 1 + size * (is_piecewise ? 2 : 1)) {
      return false;
    }
    for (int k = 1; is_piecewise && k < size; ++k) {
      if (point_mw(k) <= point_mw(k - 1)) return false;
    }
    return true;
  }

  double point_mw(int k) const { return row[kFirstValue + 2 * k]; }
  double point_cost(int k) const { return row[kFirstValue + 2 * k + 1]; }

  bool is_curved() const {
    for (int k = 0; !is_piecewise && k < size - 2; ++k) {
      if (row[kFirstValue + k] != 0) return true;
    }
    return false;
  }

  /// The slope of the chord between two outputs, and its value at 0 MW.
  std::pair<double, double> chord(double from_mw, double to_mw) const {
    const int last = kFirstValue + static_cast<int>(size) - 1;
    if (!is_piecewise && !is_curved())
      return {size > 1 ? row[last - 1] : 0, size > 0 ? row[last] : 0};
    const double slope = to_mw > from_mw ? (at(to_mw) - at(from_mw)) / (to_mw - from_mw) : 0;
    return {slope, at(from_mw) - slope * from_mw};
  }

  double at(double mw) const {
    if (!is_piecewise) {
      double cost = 0;
      for (int k = 0; k < size; ++k) cost = cost * mw + row[kFirstValue + k];
      return cost;
    }
    int k = 1;
    while (k + 1 < size && point_mw(k) < mw) ++k;
    const double share = (mw - point_mw(k - 1)) / (point_mw(k) - point_mw(k - 1));
    return point_cost(k - 1) + share * (point_cost(k) - point_cost(k - 1));
  }

  std::vector<double> corners_mw(double least_mw, double most_mw) const {
    std::vector<double> corners{least_mw};
    for (int k = 1; is_curved() && most_mw > least_mw && k < kCostTranches; ++k)
      corners.push_back(least_mw + (most_mw - least_mw) * k / kCostTranches);
    for (int k = 1; is_piecewise && k + 1 < size; ++k) {
      if (point_mw(k) > least_mw && point_mw(k) < most_mw) corners.push_back(point_mw(k));
    }
    corners.push_back(most_mw);
    return corners;
  }
};

/// Published points are rounded, so a straight stretch may seem to bend a little the wrong way.
bool is_convex(const std::vector<hydro::ThermalStation>& tranches) {
  constexpr double kRoundingShare = 1e-4;
  return std::ranges::adjacent_find(tranches, [](const auto& low, const auto& high) {
           const double before = low.om_cost_per_mwh.greatest();
           return high.om_cost_per_mwh.greatest() < before - kRoundingShare * std::abs(before);
         }) == tranches.end();
}

}  // namespace

/// The tranche nearest to 0 MW holds the minimum and the fixed cost. Those above it add output, and
/// those below it draw power.
Generator generator_of(const std::string& name, const Row& generator, const Row& cost,
                       base::Diagnostics& diagnostics) {
  const CostCurve curve{cost};
  const double least_mw = generator[kGenLeastMw];
  const double most_mw = generator[kGenMostMw];
  if (!curve.is_sound()) {
    diagnostics.error(cost.where, "this is not a cost that MATPOWER defines",
                      "Give model 1 with points in rising MW, or model 2 with its coefficients");
    return {};
  }
  if (least_mw > most_mw || !std::isfinite(most_mw - least_mw)) {
    diagnostics.error(generator.where, "this generator has no finite range of output",
                      "Give a Pmin and a Pmax, with Pmin the smaller");
    return {};
  }
  const std::vector<double> corners = curve.corners_mw(least_mw, most_mw);
  const int tranches = base::count(corners) - 1;
  const auto nearest =
      std::lower_bound(corners.begin() + 1, corners.end() - 1, 0.0) - corners.begin() - 1;
  Generator made{.least_draw_mw = std::max(-most_mw, 0.0)};
  for (int k = 0; k < tranches; ++k) {
    const double from_mw = corners[k];
    const double to_mw = corners[k + 1];
    const auto [slope, intercept] = curve.chord(from_mw, to_mw);
    const double zero_mw = k == nearest ? -made.least_draw_mw : k < nearest ? to_mw : from_mw;
    made.stations.push_back(
        {.name = tranches == 1 ? name : base::concat(name, '.', k + 1),
         .capacity_mw = hydro::Series::constant(to_mw - zero_mw),
         .om_cost_per_mwh = hydro::Series::constant(slope),
         .origin = generator.where,
         .min_mw = hydro::Series::constant(from_mw - zero_mw),
         .fixed_cost_per_hour = k == nearest ? intercept + slope * zero_mw : 0});
    const double middle_mw = (from_mw + to_mw) / 2;
    if (!curve.is_curved()) continue;
    made.error_per_hour =
        std::max(made.error_per_hour, intercept + slope * middle_mw - curve.at(middle_mw));
  }
  if (!is_convex(made.stations)) {
    diagnostics.error(cost.where, "this cost per MWh falls as output rises, which no LP can state",
                      "Give a convex cost");
  }
  return made;
}

}  // namespace drsddp::io::matpower
