#include "system/inflow_range.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "system/inflows.hpp"

namespace drsddp::hydro {

InflowRange::InflowRange(const System& system)
    : greatest(system.catchments.size()), least(system.calendar->seasons, greatest) {}

void InflowRange::cover(Date date, std::span<const double> cumecs) {
  for (int c = 0; c < base::count(greatest); ++c) {
    greatest[c] = std::max(greatest[c], cumecs[c]);
    least[date.season - 1][c] = std::min(least[date.season - 1][c], cumecs[c]);
  }
}

void InflowRange::cover(const InflowRange& other) {
  for (int season = 1; season <= base::count(other.least); ++season) {
    cover({.season = season}, other.greatest);
    cover({.season = season}, other.least[season - 1]);
  }
}

void InflowRange::scale(std::span<const double> factors) {
  for (int c = 0; c < base::count(greatest); ++c) {
    greatest[c] *= factors[c];
    for (std::vector<double>& of_season : least) of_season[c] *= factors[c];
  }
}

InflowRange training_range(const System& system, const Horizon& horizon,
                           const InflowModel& inflows) {
  constexpr double kFloodOverRecord = 10;
  InflowRange range(system);
  const auto cover_flood = [&](Inflows cumecs) {
    for (double& value : cumecs) value = kFloodOverRecord * std::max(value, 0.0);
    range.cover(horizon.start, cumecs);
  };
  for (const int year : inflows.years) {
    for (Date date = system.calendar->first_of(year); date.year == year; date = date + 1) {
      cover_flood(recorded_inflows(system, date));
    }
  }
  for (const auto& [when, outcomes] : inflows.given) {
    for (const GivenOutcome& outcome : outcomes) cover_flood(outcome.constants);
  }
  if (inflows.kind == InflowModel::Kind::given) return range;
  const std::vector<std::vector<model::Outcome>> outcomes = outcomes_by_season(system, inflows);
  for (int season = 1; season <= base::count(outcomes); ++season) {
    for (const model::Outcome& outcome : outcomes[season - 1]) {
      if (outcome.probability > 0) range.cover({.season = season}, outcome.noise);
    }
  }
  return range;
}

}  // namespace drsddp::hydro
