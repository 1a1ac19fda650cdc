#include "system/transit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

/// Blocks given as shares add up to a hair more or less than their stage, which is no new state.
double whole_if_near(double hours) {
  constexpr double kRoundingHours = 1e-9;
  return std::abs(hours - std::round(hours)) <= kRoundingHours ? std::round(hours) : hours;
}

/// How many of these stages begin before a delay from the start of the first has passed.
int stages_spanned(double travel_hours, std::span<const double> hours) {
  int stages = 0;
  for (double passed = 0; passed < travel_hours; passed += hours[stages++]) {
  }
  return stages;
}

}  // namespace

std::vector<double> hours_until_all_arrives(const System& system, const Horizon& horizon,
                                            const Rivers& rivers) {
  double left_hours = 0;
  for (const Reach& reach : rivers.downhill())
    left_hours = std::max(left_hours, reach.travel_hours);
  std::vector<double> hours;
  hours.reserve(horizon.stages);
  for (int t = 0; t < horizon.stages; ++t) {
    hours.push_back(whole_if_near(stage_hours(system, horizon.start + t)));
  }
  // An hour to spare, so that no rounding in a sum of hours can run off the end.
  for (left_hours += left_hours > 0 ? 1 : 0; left_hours > 0; left_hours -= hours.back()) {
    const int t = base::count(hours);
    const int year_before = t - system.calendar->seasons;
    const Date date = horizon.start + t;
    const bool is_given =
        !horizon.steady_state && system.hours.covers(date) && stage_hours(system, date) > 0;
    hours.push_back(is_given           ? whole_if_near(stage_hours(system, date))
                    : year_before >= 0 ? hours[year_before]
                                       : system.calendar->usual_hours);
  }
  return hours;
}

double share_arriving(const Reach& reach, std::span<const double> hours, int stages_later) {
  if (stages_later >= base::count(hours)) return 0;
  const double begins = std::accumulate(hours.begin(), hours.begin() + stages_later, 0.0);
  const double first = std::max(begins - reach.travel_hours, 0.0);
  const double last = std::min(begins + hours[stages_later] - reach.travel_hours, hours.front());
  return std::max(last - first, 0.0) / hours.front();
}

std::vector<Transit> transits_of(const Rivers& rivers, std::span<const double> hours, int stages) {
  std::vector<std::vector<double>> due_mm3(rivers.names.size());
  for (const Reach& reach : rivers.downhill()) {
    std::vector<double>& due = due_mm3[reach.to];
    for (int t = 0; t <= stages && reach.travel_hours > 0; ++t) {
      due.resize(std::max(base::count(due), stages_spanned(reach.travel_hours, hours.subspan(t))));
    }
    double passed = 0;
    for (int k = 0; passed < reach.travel_hours; passed += hours[k++]) {
      const double arriving_hours = std::min(reach.travel_hours - passed, hours[k]);
      due[k] += reach.flow_before_cumecs * arriving_hours * kMm3PerCumecHour;
    }
  }
  std::vector<Transit> transits;
  for (int place = 0; place < base::count(due_mm3); ++place) {
    for (int k = 0; k < base::count(due_mm3[place]); ++k) {
      transits.push_back({place, k + 1, due_mm3[place][k]});
    }
  }
  return transits;
}

}  // namespace drsddp::hydro
