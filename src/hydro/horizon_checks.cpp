#include <algorithm>
#include <cmath>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/checks.hpp"
#include "hydro/inflows.hpp"
#include "hydro/plant.hpp"
#include "hydro/properties.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

using base::concat;
using base::Diagnostics;

bool has_sound_span(const Horizon& horizon, const InflowModel& inflows, Diagnostics& diagnostics) {
  const std::size_t errors_before = diagnostics.errors.size();
  const Calendar& calendar = *horizon.start.calendar;
  const int seasons = calendar.seasons;
  if (horizon.start.season < 1 || horizon.start.season > seasons) {
    diagnostics.error(horizon.origin,
                      concat("There is no ", calendar.stage_word, " ", horizon.start.season),
                      concat("Set horizon.start_", calendar.stage_word, " from 1 to ", seasons));
  }
  if (horizon.stages < 1 || horizon.stages > kMostStages) {
    diagnostics.error(horizon.origin,
                      concat("The horizon has ", horizon.stages, " ", calendar.stages_word),
                      concat("Set horizon.", calendar.stages_word, " from 1 to ", kMostStages));
  }
  const int years = base::count(inflows.years);
  if (years < 1 || years > kMostInflowYears) {
    diagnostics.error(inflows.origin, concat("There are ", years, " inflow years"),
                      concat("List from 1 to ", kMostInflowYears, " in inflows.years"));
  } else if (horizon.stages <= kMostStages && horizon.stages * years > kMostStagesTimesYears) {
    diagnostics.error(inflows.origin,
                      concat(horizon.stages, " ", calendar.stages_word, " of ", years,
                             " inflow years is too large"),
                      concat("Keep their product at or below ", kMostStagesTimesYears));
  }
  return diagnostics.errors.size() == errors_before;
}

/// `check_system` reports those that cannot be.
bool can_read_series(const System& system) {
  const auto is_sound = [&](const Quantity& quantity) { return quantity.has_sound_shape(system); };
  return !system.blocks.empty() && std::ranges::all_of(list_series(system), is_sound);
}

void check_end_of_horizon(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  const auto refuse = [&](bool wrong, std::string problem, std::string remedy) {
    if (wrong) diagnostics.error(horizon.origin, std::move(problem), std::move(remedy));
  };
  const double discount = horizon.annual_discount;
  refuse(!(discount > 0 && discount <= 1), concat("The annual discount factor is ", discount),
         "Set horizon.annual_discount above 0 and at most 1, such as 0.92");
  refuse(horizon.terminal_value && system.terminal_value.empty(),
         "The terminal value is on, but the system has no table for it",
         "Add the table, or set horizon.terminal_value to false");
  if (!horizon.steady_state) return;
  const int seasons = horizon.start.calendar->seasons;
  refuse(horizon.stages != seasons,
         concat("A steady state is a cycle of ", seasons, " ", horizon.start.calendar->stages_word,
                ", not ", horizon.stages),
         concat("Set horizon.", horizon.start.calendar->stages_word, " to ", seasons));
  refuse(discount == 1, "A steady state with no discounting has no finite cost",
         "Set horizon.annual_discount below 1, such as 0.92");
  refuse(horizon.terminal_value,
         concat("A steady state has no last ", horizon.start.calendar->stage_word,
                " to put a terminal value on"),
         "Set horizon.terminal_value to false");
}

void check_inflow_years(const System& system, const InflowModel& inflows,
                        Diagnostics& diagnostics) {
  check_years_recorded(system, inflows.years, "inflows.years", inflows.origin, diagnostics);
  if (std::ranges::adjacent_find(inflows.years, std::greater_equal{}) != inflows.years.end()) {
    diagnostics.error(inflows.origin, "The inflow years repeat or are out of order",
                      "List each year once, in order");
  }
  if (inflows.dia_window < 0 || inflows.dia_window >= system.calendar->seasons) {
    diagnostics.error(inflows.origin,
                      concat("The inflow adjustment's window is ", inflows.dia_window, " ",
                             system.calendar->stages_word),
                      concat("Set inflows.dia_window from 0 to ", system.calendar->seasons - 1));
  }
}

void check_year_weights(const InflowModel& inflows, Diagnostics& diagnostics) {
  for (const auto& [year, weight] : inflows.year_weights) {
    if (weight >= 0 && weight <= kLargestNumber) continue;
    diagnostics.error(inflows.origin, concat("The weight of ", year, " is ", weight),
                      "Give a finite weight of 0 or more");
    return;
  }
  if (std::isnan(nominal_weights(inflows).front())) {
    diagnostics.error(inflows.origin, "Every inflow year has weight 0",
                      "Give at least one of them a positive weight");
  }
}

/// One error for each file, since its series tend to end together.
bool has_data_for(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  const Date last = horizon.start + (horizon.stages - 1);
  std::set<std::string> short_files;
  for (const Quantity& quantity : list_series(system)) {
    const Series& series = *quantity.series;
    if (quantity.by == By::record || (series.covers(horizon.start) && series.covers(last)))
      continue;
    if (!short_files.insert(quantity.origin.file).second) continue;
    diagnostics.error(
        quantity.origin,
        concat("The ", quantity.label, " runs from ", to_string(series.first), " to ",
               to_string(series.last()), ", but the horizon runs from ", to_string(horizon.start),
               " to ", to_string(last)),
        concat("Extend the data, or change horizon.start_year, start_",
               horizon.start.calendar->stage_word, " or ", horizon.start.calendar->stages_word));
  }
  return short_files.empty();
}

void check_hours(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  for (int t = 0; t < horizon.stages; ++t) {
    if (stage_hours(system, horizon.start + t) > 0) continue;
    diagnostics.error(system.hours.origin.file.empty() ? system.origin : system.hours.origin,
                      concat("The blocks of ", to_string(horizon.start + t), " have no hours"),
                      concat("Share the ", horizon.start.calendar->stage_word, "'s ",
                             system.calendar->usual_hours, " hours among them"));
    return;
  }
}

bool are_tranches_in_order(const Reservoir& reservoir, Date date) {
  double top_mm3 = 0;
  double least_penalty = 0;
  for (const ContingentTranche& tranche : reservoir.contingent) {
    const double level_mm3 = tranche.level_mm3.at(date);
    if (level_mm3 == top_mm3) continue;  // Not on offer this stage.
    const double penalty = tranche.penalty_per_mm3_stage.at(date);
    if (level_mm3 > top_mm3 || penalty < least_penalty) return false;
    top_mm3 = level_mm3;
    least_penalty = penalty;
  }
  return true;
}

void check_storage(const Reservoir& reservoir, const Horizon& horizon, Diagnostics& diagnostics) {
  const std::string starts = concat(reservoir.name, " starts at ", reservoir.initial_mm3, ' ',
                                    storage_unit(reservoir.in_energy));
  const double highest_mm3 = std::ranges::max(reservoir.max_mm3.values);
  const double first_max_mm3 = reservoir.max_mm3.at(horizon.start);
  const double first_floor_mm3 = lowest_mm3(reservoir, horizon.start);
  if (reservoir.initial_mm3 > highest_mm3) {
    diagnostics.error(reservoir.origin, concat(starts, ", above its maximum of ", first_max_mm3),
                      "Lower its initial storage, or raise its maximum");
  } else if (reservoir.initial_mm3 > first_max_mm3) {
    diagnostics.warn(
        reservoir.origin,
        concat(starts, ", above its maximum of ", first_max_mm3, " in ", to_string(horizon.start)),
        concat("The first ", horizon.start.calendar->stage_word,
               " must release the excess; check that the initial storage is for this ",
               horizon.start.calendar->stage_word));
  } else if (reservoir.initial_mm3 < first_floor_mm3) {
    diagnostics.error(reservoir.origin,
                      concat(starts, ", below its lowest level of ", first_floor_mm3),
                      "Raise its initial storage, or give it contingent storage");
  }
  for (int t = 0; t < horizon.stages; ++t) {
    if (are_tranches_in_order(reservoir, horizon.start + t)) continue;
    diagnostics.error(reservoir.origin,
                      concat("The contingent tranches of ", reservoir.name, " are out of order in ",
                             to_string(horizon.start + t)),
                      "Each level must be below the one before, and its penalty no smaller");
    return;
  }
}

void check_limits_in_order(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  const auto check = [&](const Series& least, const Series& most, const std::string& what,
                         const base::Location& origin) {
    for (int t = 0; t < horizon.stages; ++t) {
      for (int b = 0; b < base::count(system.blocks); ++b) {
        const Date date = horizon.start + t;
        if (!(least.at(date, b) > most.at(date, b))) continue;
        return diagnostics.error(
            origin, concat("The minimum ", what, " is above its maximum in ", to_string(date)),
            "Correct one of them");
      }
    }
  };
  for (const Arc& arc : system.arcs) {
    check(arc.min_cumecs, arc.max_cumecs, "flow of " + label_of(arc), arc.origin);
  }
  for (const Reservoir& lake : system.reservoirs) {
    if (lake.min_mm3.is_always(0)) continue;
    check(lake.min_mm3, lake.max_mm3, "storage of " + lake.name, lake.origin);
  }
  for (const UserConstraint& each : system.constraints) {
    check(each.at_least, each.at_most, "of constraint " + each.name, each.origin);
  }
}

/// "25-04" reads as a date in the year 25, which would leave the plant in service, or out, for
/// good.
void check_service_years(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  constexpr int kCentury = 100;
  if (horizon.start.year < 10 * kCentury) return;
  for_each_property(describe(system),
                    [&](const Thing& thing, const Property& property, const base::Location& at) {
                      const auto* end = std::get_if<ServiceEnd>(&property.value);
                      // JADE's folders say "always" by the year 1.
                      if (end == nullptr || !end->date() || end->date()->year <= 1) return;
                      if (end->date()->year >= kCentury) return;
                      diagnostics.error(at,
                                        concat("The ", property.key, " of ", thing.label,
                                               " is in the year ", end->date()->year),
                                        "Write the year first and in full, such as 2025");
                    });
}

}  // namespace

void check_years_recorded(const System& system, const std::vector<int>& years, const char* key,
                          const base::Location& origin, Diagnostics& diagnostics) {
  std::vector<int> missing;
  for (const int year : years) {
    if (!is_recorded(system, system.calendar->first_of(year)) ||
        !is_recorded(system, system.calendar->last_of(year))) {
      missing.push_back(year);
    }
  }
  if (missing.empty()) return;
  diagnostics.error(
      origin,
      concat("The inflow record, ", describe_record(system), ", does not cover ",
             describe_years(missing)),
      concat("Set ", key, " to whole years on the record, or fill any blank cells at its ends"));
}

void check_horizon(const System& system, const Horizon& horizon, const InflowModel& inflows,
                   Diagnostics& diagnostics) {
  check_end_of_horizon(system, horizon, diagnostics);
  if (!has_sound_span(horizon, inflows, diagnostics) || !can_read_series(system)) return;
  check_inflow_years(system, inflows, diagnostics);
  check_year_weights(inflows, diagnostics);
  check_service_years(system, horizon, diagnostics);
  if (inflows.kind == InflowModel::Kind::given && !weather_records(system).empty()) {
    diagnostics.error(inflows.origin,
                      concat("The ", weather_records(system).front().name,
                             " varies with the inflow year, which given outcomes do not have"),
                      "Remove its factor, or choose another inflows.model");
  }
  if (inflows.first_stage_known && !is_recorded(system, horizon.start)) {
    diagnostics.error(inflows.origin,
                      concat("The first ", horizon.start.calendar->stage_word,
                             " is known, but the inflow record, ", describe_record(system),
                             ", does not cover ", to_string(horizon.start)),
                      concat("Add that ", horizon.start.calendar->stage_word,
                             " to the record, or set inflows.first_",
                             horizon.start.calendar->stage_word, "_known to false"));
  }
  if (!has_data_for(system, horizon, diagnostics)) return;
  check_hours(system, horizon, diagnostics);
  check_limits_in_order(system, horizon, diagnostics);
  for (const Reservoir& reservoir : system.reservoirs) {
    check_storage(reservoir, horizon, diagnostics);
  }
}

}  // namespace drsddp::hydro
