#include "study/radii.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "ambiguity/measures.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace drsddp::study {
namespace {

/// Enough to come within 0.1% of the bound of a separate run, on a 52-week national case.
constexpr double kWarmShareOfIterations = 0.55;

}  // namespace

std::string to_string(Radius radius) {
  return base::concat(radius.value, radius.per_outcome ? "/m" : "");
}

std::vector<Radius> radii_to_compare(std::vector<Radius> radii, const Settings& settings,
                                     const base::Location& asked_at,
                                     base::Diagnostics& diagnostics) {
  const ambiguity::Definition& measure = definition_of(settings.risk.measure);
  if (measure.parameters.empty()) {
    diagnostics.note(asked_at,
                     "The worst case has no radius, so it is compared as radius 1 with the plain "
                     "mean as radius 0");
    return {{0}, {1}};
  }
  const auto size = [&](Radius radius) {
    return radius.resolve(hydro::outcome_count(settings.inflows));
  };
  std::ranges::stable_sort(radii, {}, size);
  if (const auto twin = std::ranges::adjacent_find(radii, {}, size); twin != radii.end()) {
    diagnostics.error(
        asked_at,
        base::concat(to_string(twin[0]), " and ", to_string(twin[1]), " are the same radius"),
        "Remove one");
  }
  if (radii.empty() || radii.front().value > 0) {
    diagnostics.note(asked_at, "Radius 0 is added, because the others are compared with it");
    radii.insert(radii.begin(), Radius{});
  }
  radii.front() = Radius{};
  if (measure.swept_key() == ambiguity::kWeight.key && size(radii.back()) > 1) {
    diagnostics.error(
        asked_at, base::concat(to_string(radii.back()), " is above 1"),
        base::concat("For ", measure.name, " the radii are weights: give them from 0 to 1"));
  }
  if (!settings.risk.radius_by_season.empty()) {
    diagnostics.note(
        settings.risk.origin,
        base::concat("The ", settings.horizon.start.calendar->stages_word, " in risk.radius_by_",
                     settings.horizon.start.calendar->stage_word,
                     " keep their radius, even at radius 0"));
  }
  if (!settings.risk.weight_from.empty()) {
    diagnostics.note(settings.risk.origin,
                     "The dates in risk.weight_from keep their weight, even at radius 0");
  }
  return radii;
}

Settings with_radius(Settings settings, Radius radius) {
  RiskSettings& risk = settings.risk;
  const ambiguity::Definition& measure = definition_of(risk.measure);
  if (measure.swept_key() == ambiguity::kWeight.key) {
    risk.weight = radius.resolve(hydro::outcome_count(settings.inflows));
  } else if (!measure.parameters.empty()) {
    risk.radius = radius;
  } else if (radius.value == 0) {
    risk = RiskSettings{};
  }
  return settings;
}

bool cuts_carry_over(const sddp::Risk& inner, const sddp::Risk& outer) {
  return std::ranges::equal(outer, inner, ambiguity::contains);
}

TrainingSettings warm_training(TrainingSettings full, Radius radius) {
  full.stop.iterations = static_cast<int>(std::ceil(kWarmShareOfIterations * full.stop.iterations));
  full.seed =
      base::Random::keyed(full.seed, std::bit_cast<std::uint64_t>(radius.value)).below(1 << 30);
  return full;
}

}  // namespace drsddp::study
