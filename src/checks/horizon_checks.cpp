#include <cmath>
#include <set>

#include "checks/checks.hpp"
#include "components/component.hpp"
#include "components/system_keys.hpp"
#include "system/inflows.hpp"

namespace drsddp::hydro {
namespace {

using base::concat;
using base::Diagnostics;

bool has_sound_span(const Horizon& horizon, const InflowModel& inflows, Diagnostics& diagnostics) {
  const int years = base::count(inflows.years);
  if (years > 0 && horizon.stages <= kMostStagesTimesYears / years) return true;
  diagnostics.error(inflows.origin,
                    concat(horizon.stages, ' ', horizon.start.calendar->stages_word, " of ", years,
                           " inflow years is too ", years > 0 ? "large" : "few"),
                    concat("Keep their product from 1 to ", kMostStagesTimesYears));
  return false;
}

void check_end_of_horizon(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  const auto refuse = [&](bool wrong, std::string problem, std::string remedy) {
    if (wrong) diagnostics.error(horizon.origin, std::move(problem), std::move(remedy));
  };
  refuse(horizon.terminal_value && system.terminal_value.empty(),
         "The terminal value is on, but the system has no table for it",
         "Add the table, or set horizon.terminal_value to false");
  if (!horizon.steady_state) return;
  const int seasons = horizon.start.calendar->seasons;
  refuse(horizon.stages != seasons,
         concat("A steady state is a cycle of ", seasons, " ", horizon.start.calendar->stages_word,
                ", not ", horizon.stages),
         concat("Set horizon.", horizon.start.calendar->stages_word, " to ", seasons));
  refuse(horizon.annual_discount == 1, "A steady state with no discounting has no finite cost",
         "Set horizon.annual_discount below 1, such as 0.92");
  refuse(horizon.terminal_value,
         concat("A steady state has no last ", horizon.start.calendar->stage_word,
                " to put a terminal value on"),
         "Set horizon.terminal_value to false");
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
  const Date last = horizon.last();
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

/// "25-04" reads as a date in the year 25, which would leave the plant in service, or out, for
/// good.
void check_service_years(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  constexpr int kCentury = 100;
  if (horizon.start.year < 10 * kCentury) return;
  const auto check = [&](const Thing& thing, const Property& property, const base::Location& at) {
    const auto* end = std::get_if<ServiceEnd>(&property.value);
    const int year = end != nullptr && end->date() ? end->date()->year : 1;
    // JADE's folders say "always" by the year 1.
    if (year <= 1 || year >= kCentury) return;
    diagnostics.error(at,
                      concat("The ", property.key, " of ", thing.label, " is in the year ", year),
                      "Write the year first and in full, such as 2025");
  };
  for_each_property(describe(system), check);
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
  check_years_recorded(system, inflows.years, "inflows.years", inflows.origin, diagnostics);
  check_year_weights(inflows, diagnostics);
  check_service_years(system, horizon, diagnostics);
  if (inflows.kind == InflowModel::Kind::given && !weather_records(system).empty()) {
    diagnostics.error(inflows.origin,
                      concat("The ", weather_records(system).front().name,
                             " varies with the inflow year, which given outcomes do not have"),
                      "Remove its factor, or choose another inflows.model");
  }
  if (inflows.first_stage_known && !is_recorded(system, horizon.start)) {
    const char* const word = system.calendar->stage_word;
    diagnostics.error(
        inflows.origin,
        concat("The first ", word, " is known, but the inflow record, ", describe_record(system),
               ", does not cover ", to_string(horizon.start)),
        concat("Add that ", word, " to the record, or set inflows.first_", word,
               "_known to false"));
  }
  if (!has_data_for(system, horizon, diagnostics)) return;
  check_hours(system, horizon, diagnostics);
  for (const Component& component : components()) {
    if (component.check_horizon != nullptr) component.check_horizon(system, horizon, diagnostics);
  }
}

}  // namespace drsddp::hydro
