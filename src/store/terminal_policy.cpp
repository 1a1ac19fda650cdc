#include "store/terminal_policy.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/lookup.hpp"
#include "hydro/units.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

void warn_if_ends_differ(hydro::Date last, hydro::Date theirs, const base::Location& where,
                         base::Diagnostics& diagnostics) {
  const hydro::Date nearest = ending_nearest(theirs, *last.calendar);
  if (nearest == last) return;
  diagnostics.warn(
      where,
      base::concat("this horizon ends with ", to_string(last),
                   ", but horizon.terminal_policy values the water as at the end of ",
                   to_string(theirs)),
      base::concat("End the horizon with ", to_string(nearest), " for the two to meet"));
}

/// The stage of that very date if it has cuts, or else the first of that season in another year.
std::optional<int> stage_ending_with(const SavedPolicy& saved, hydro::Date date) {
  std::optional<int> found;
  for (int stage = 0; stage < base::count(saved.policy.cuts); ++stage) {
    const hydro::Date own = saved.record.start + stage;
    if (saved.policy.cuts[stage].empty() || own.season != date.season) continue;
    if (!found || own == date) found = stage;
  }
  return found;
}

Parts bare_reservoir_parts(const std::vector<std::string>& names,
                           const std::vector<std::string>& in_energy) {
  Parts parts;
  for (const std::string& name : names) {
    parts["reservoir " + name]["its unit"] =
        hydro::storage_unit(std::ranges::count(in_energy, name) > 0);
  }
  return parts;
}

/// For each of the case's states but its memory, the saved policy's, if it has one of that meaning.
std::vector<std::optional<int>> matching_states(const SavedPolicy& saved,
                                                const study::Case& study_case,
                                                const base::Location& where,
                                                base::Diagnostics& diagnostics) {
  const NameIndex theirs(saved.record.states());
  std::vector<std::optional<int>> positions;
  for (const std::string& label : water_state_labels(study_case))
    positions.push_back(theirs.find(label));
  if (saved.record.start.calendar != study_case.system.calendar) {
    std::fill(positions.begin() + study_case.reservoirs(), positions.end(), std::nullopt);
  }
  if (std::ranges::count(positions, std::optional<int>()) > 0) {
    diagnostics.note(where,
                     "horizon.terminal_policy gives no value to water that is still on its way");
  }
  if (!saved.record.memory.states.empty()) {
    diagnostics.note(where, "horizon.terminal_policy values the water as after usual inflows");
  }
  return positions;
}

}  // namespace

hydro::Date ending_nearest(hydro::Date date, const hydro::Calendar& calendar) {
  const double seasons = 1.0 * date.season * calendar.seasons / date.calendar->seasons;
  return calendar.first_of(date.year) + (static_cast<int>(std::lround(seasons)) - 1);
}

std::vector<model::Plane> final_cost_from(const SavedPolicy& saved, const study::Case& study_case,
                                          const base::Location& where,
                                          base::Diagnostics& diagnostics) {
  const std::vector<hydro::Reservoir>& reservoirs = study_case.system.reservoirs;
  const std::vector<std::string> misfits = differences(
      bare_reservoir_parts(saved.record.reservoirs, saved.record.energy_reservoirs),
      bare_reservoir_parts(hydro::names_of(reservoirs), hydro::names_measured(reservoirs, true)));
  if (!misfits.empty()) {
    diagnostics.error(where,
                      "horizon.terminal_policy has other reservoirs: " + base::join(misfits, "; "),
                      "Name a policy of a system with the same reservoirs");
    return {};
  }
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::Date last = horizon.start + (horizon.stages - 1);
  const hydro::Date theirs = ending_nearest(last, *saved.record.start.calendar);
  const std::optional<int> stage = stage_ending_with(saved, theirs);
  if (!stage) {
    const char* const word = theirs.calendar->stage_word;
    diagnostics.error(
        where,
        base::concat("horizon.terminal_policy has no cuts for the end of ", word, ' ',
                     theirs.season, ", where this horizon ends"),
        base::concat("Name a steady-state policy, or one that runs past that ", word));
    return {};
  }
  warn_if_ends_differ(last, theirs, where, diagnostics);

  // Cuts are in the next stage's money, and the engine applies the case's last discount to these.
  // Under another calendar, that discount is the one that reaches the next stage's start.
  const double scale =
      theirs.calendar != last.calendar
          ? 1
          : saved.record.discounts[*stage] / study_case.formulation.problem.stages.back().discount;
  const std::vector<std::optional<int>> positions =
      matching_states(saved, study_case, where, diagnostics);
  std::vector<model::Plane> planes;
  // Far from their trial points, the cuts alone may fall below the floor that the policy knew.
  if (saved.record.never_negative) planes.push_back({0, std::vector<double>(positions.size())});
  const std::vector<sddp::Cut>& cuts = saved.policy.cuts[*stage];
  for (const sddp::Cut& cut : cuts) {
    if (cut.feasibility) continue;
    planes.push_back({cut.plane.intercept * scale, {}});
    for (const std::optional<int>& own : positions) {
      planes.back().slopes.push_back(own ? cut.plane.slopes[*own] * scale : 0);
    }
  }
  if (std::ranges::any_of(cuts, &sddp::Cut::feasibility)) {
    diagnostics.warn(
        where, "the feasibility cuts of horizon.terminal_policy are not applied",
        last.calendar->worded("Check that the final storage leaves the weeks after it feasible"));
  }
  return planes;
}

}  // namespace drsddp::io
