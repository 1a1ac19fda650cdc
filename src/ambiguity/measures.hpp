#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"

/// All that the program knows of a risk measure. Each has a file that defines it.
namespace drsddp::ambiguity {

using Values = std::span<const double>;

struct Parameter {
  const char* key;  ///< In a config's `risk`.
  double Set::*member;
};

inline constexpr Parameter kRadius{"radius", &Set::radius};
inline constexpr Parameter kWeight{"weight", &Set::weight};
inline constexpr Parameter kTail{"tail", &Set::tail};

/// No two distributions are further apart than this, by the Euclidean distance or in probability.
inline constexpr double kWholeSimplexRadius = 2;
inline constexpr double kRounding = 1e-12;

/// The defaults are those of a ball that grows with its radius.
struct Definition {
  const char* name;
  /// The weights in the set that maximise the expected cost. Nominal ones are positive and sum
  /// to 1.
  std::vector<double> (*worst)(const Set&, Values nominal, Values costs, const Distance&);
  /// Whether the least likely outcome, of weight `least`, can take all the weight; so any can.
  bool (*is_worst_case)(const Set&, Values nominal, double least);
  /// A sweep's radii stand for the first, which is the radius or the weight. With none, radius 0
  /// is the mean and 1 is this measure.
  std::vector<Parameter> parameters{kRadius};
  bool (*is_neutral)(const Set&) = [](const Set& set) { return set.radius == 0; };
  /// Of two sets of this measure. A sweep reuses cuts on its word.
  bool (*contains)(const Set&, const Set&) = [](const Set& outer, const Set& inner) {
    return outer.radius >= inner.radius;
  };
  bool reads_distances = false;
  /// For the warning that it has become the worst case.
  const char* extreme_cause = "The radius is so large";
  const char* extreme_remedy = "Try a radius near 1/m, where m is the number of inflow years";
  const char* unused_radius_remedy = "Remove it, or choose another measure";

  bool uses(const Parameter& parameter) const;
  /// What a sweep's radii are: "radius" or "weight".
  std::string swept_key() const { return parameters.empty() ? kRadius.key : parameters[0].key; }
};

Definition euclidean(), mean_cvar(), wasserstein(), total_variation(), worst_case();
/// A Measure is a position in this list, whether or not the enumeration has a name for it.
inline constexpr std::array kMeasures{euclidean, mean_cvar, wasserstein, total_variation,
                                      worst_case};

const Definition& definition_of(Measure measure);
std::string measure_name(Measure measure);
std::optional<Measure> measure_named(std::string_view name);
std::vector<std::string> measure_names();

/// "euclidean with radius 0.1". Records hold this text, so its wording is part of their format.
std::string describe_set(const Set& set);

/// Outcome indexes from the dearest to the cheapest, ties in their own order.
std::vector<int> dearest_first(Values costs);

}  // namespace drsddp::ambiguity
