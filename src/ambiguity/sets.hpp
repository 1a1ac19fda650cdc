#pragma once

#include <span>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"

/// One function per ambiguity set. Each takes positive nominal weights that sum to 1, and returns
/// the weights in its set that maximise the expected cost.
namespace drsddp::ambiguity {

using Values = std::span<const double>;

/// Where several are optimal, the one nearest the nominal weights.
std::vector<double> worst_in_euclidean_ball(Values nominal, Values costs, double radius);
std::vector<double> worst_in_mean_cvar(Values nominal, Values costs, double weight, double tail);
std::vector<double> worst_in_total_variation_ball(Values nominal, Values costs, double radius);
std::vector<double> worst_in_wasserstein_ball(Values nominal, Values costs,
                                              const Distance& distance, double radius);

/// Outcome indexes from the dearest to the cheapest, ties in their own order.
std::vector<int> dearest_first(Values costs);

}  // namespace drsddp::ambiguity
