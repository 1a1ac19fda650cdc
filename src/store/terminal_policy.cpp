#include "store/terminal_policy.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "base/count.hpp"
#include "base/text.hpp"
#include "store/cuts.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

void warn_if_ends_differ(const hydro::Horizon& horizon, hydro::Date theirs, bool is_cyclic,
                         const base::Location& where, base::Diagnostics& diagnostics) {
  const hydro::Date last = horizon.last();
  const hydro::Date in_own_year = ending_nearest(last, *theirs.calendar);
  const bool is_other_year = theirs.season == in_own_year.season && theirs != in_own_year;
  hydro::Date meeting = ending_nearest(is_other_year ? in_own_year : theirs, *last.calendar);
  if (meeting == last && (is_cyclic || !is_other_year)) return;
  if (meeting < horizon.start) meeting = ending_nearest(in_own_year + 1, *last.calendar);
  diagnostics.warn(
      where,
      base::concat("this horizon ends with ", to_string(last),
                   ", but horizon.terminal_policy values the water as at the end of ",
                   to_string(theirs)),
      is_other_year && !is_cyclic
          ? "Name a steady-state policy, or one that runs past this horizon's end"
          : base::concat("End the horizon with ", to_string(meeting), " for the two to meet"));
}

/// The stage of that very date if it has cuts, or else the first of that season in another year.
std::optional<int> stage_ending_with(const PolicyRecord& record, hydro::Date date) {
  std::optional<int> found;
  for (int stage = 0; stage < base::count(record.discounts) - (record.cyclic ? 0 : 1); ++stage) {
    const hydro::Date own = record.start + stage;
    if (own.season != date.season) continue;
    if (!found || own == date) found = stage;
  }
  return found;
}

/// Under another calendar the horizon ends inside one of the policy's stages. If a finite policy
/// lacks the nearer end of that stage, the farther is still better than another year.
std::optional<int> nearest_stage(const PolicyRecord& record, hydro::Date last) {
  const hydro::Date start = record.start;
  const hydro::Date nearer = ending_nearest(last, *start.calendar);
  const int side = last.season * start.calendar->seasons - nearer.season * last.calendar->seasons +
                   (last.year - nearer.year) * start.calendar->seasons * last.calendar->seasons;
  const std::optional<int> of_season = stage_ending_with(record, nearer);
  if (record.cyclic || side == 0 || of_season == nearer - start) return of_season;
  const hydro::Date farther = nearer + (side > 0 ? 1 : -1);
  return stage_ending_with(record, farther) == farther - start ? farther - start : of_season;
}

/// Cuts are in the next stage's money, and the engine applies the case's last discount to them.
/// Under another calendar a discount by stage is that of one of the case's own stages.
double scale_of_cuts(const SavedPolicy& saved, int stage, const study::Case& study_case) {
  constexpr double kRounding = 1e-12;
  const double own = study_case.formulation.problem.stages.back().discount;
  const double theirs = saved.record.discounts[stage];
  const hydro::Calendar* calendar = study_case.system.calendar;
  if (saved.record.start.calendar == calendar) return theirs / own;
  Part horizon = saved.record.trained_on.at(Fit::system).at("horizon");
  const double stages = horizon["discounting"] == "year_end"
                            ? 1
                            : 1.0 * saved.record.start.calendar->seasons / calendar->seasons;
  const double scale = std::pow(theirs, stages) / own;
  return std::abs(scale - 1) <= kRounding ? 1 : scale;
}

Parts bare_reservoir_parts(const PolicyRecord& record) {
  Parts parts;
  for (const std::string& name : record.reservoirs())
    parts["reservoir " + name]["its unit"] = "Mm3";
  for (const std::string& name : record.reservoirs("gwh"))
    parts["reservoir " + name]["its unit"] = "GWh";
  return parts;
}

/// For each of the case's states but its memory, the saved policy's that is most like it. Water on
/// its way that the policy has no state for counts as already in the lake that it flows to.
std::vector<std::optional<int>> matching_states(const SavedPolicy& saved,
                                                const study::Case& study_case,
                                                const base::Location& where,
                                                base::Diagnostics& diagnostics, FinalCost& cost) {
  const NameIndex theirs(saved.record.states());
  const hydro::Network& network = study_case.formulation.network();
  const hydro::Calendar& their_calendar = *saved.record.start.calendar;
  std::vector<std::optional<int>> positions;
  bool lacks_transit = false;
  for (const hydro::State& state : study_case.formulation.states) {
    if (state.kind == hydro::State::Kind::memory) continue;
    std::optional<int>& position = positions.emplace_back(theirs.find(state.label));
    if (state.kind == hydro::State::Kind::account &&
        !study_case.settings.horizon.carried_on.contains(state.label))
      position.reset();
    if (state.kind != hydro::State::Kind::transit) continue;
    if (position && &their_calendar == study_case.system.calendar) continue;
    const int ahead =
        1 + (state.stages_ahead - 1) * their_calendar.seasons / study_case.system.calendar->seasons;
    position = state_like(hydro::transit_label(ahead, network.rivers.names[state.place]), theirs);
    if (!position && network.rivers.is_reservoir(state.place)) position = positions[state.place];
    cost.is_corrected = cost.is_corrected || position;
    lacks_transit = lacks_transit || !position;
  }
  if (lacks_transit) {
    diagnostics.warn(
        where,
        "horizon.terminal_policy gives no value to water that is still on its way to a "
        "junction, so the last stages may hold water back",
        "Train that policy with the same travel times");
  }
  if (!saved.record.memory.states.empty()) {
    diagnostics.note(where, "horizon.terminal_policy values the water as after usual inflows");
  }
  return positions;
}

void warn_of_unshared_accounts(const PolicyRecord& record, const study::Case& study_case,
                               const base::Location& where, base::Diagnostics& diagnostics) {
  const std::vector<std::string> ours = state_labels(study_case);
  const std::vector<std::string> theirs = record.labels_of(hydro::State::Kind::account);
  for (const std::string& label : theirs) {
    if (std::ranges::count(ours, label) > 0) continue;
    diagnostics.warn(
        where,
        base::concat("horizon.terminal_policy has the state ", label,
                     " and this system does not, so it values the water as if that were 0"),
        "Give both the same fuels and constraints");
  }
  for (const hydro::State& state : study_case.formulation.states) {
    if (state.kind != hydro::State::Kind::account || std::ranges::count(theirs, state.label) > 0)
      continue;
    diagnostics.warn(where,
                     base::concat("horizon.terminal_policy does not know ", state.title,
                                  ", which therefore ends with this horizon"),
                     "Give both the same fuels and constraints");
  }
}

}  // namespace

hydro::Date ending_nearest(hydro::Date date, const hydro::Calendar& calendar) {
  const double seasons = 1.0 * date.season * calendar.seasons / date.calendar->seasons;
  return calendar.first_of(date.year) + (static_cast<int>(std::lround(seasons)) - 1);
}

std::set<std::string> accounts_carried_on(const PolicyRecord& record, hydro::Date last) {
  const std::optional<int> stage = nearest_stage(record, last);
  std::set<std::string> labels;
  for (const SavedState& state : record.decided_states) {
    if (!stage || state.kind != hydro::State::Kind::account) continue;
    if (std::ranges::count(state.settled_after, *stage + 1) == 0) labels.insert(state.label);
  }
  return labels;
}

FinalCost final_cost_from(const SavedPolicy& saved, const study::Case& study_case,
                          const base::Location& where, base::Diagnostics& diagnostics) {
  const std::vector<std::string> misfits = differences(
      bare_reservoir_parts(saved.record), bare_reservoir_parts({decided_states_of(study_case)}));
  if (!misfits.empty()) {
    diagnostics.error(where,
                      "horizon.terminal_policy has other reservoirs: " + base::join(misfits, "; "),
                      "Name a policy of a system with the same reservoirs");
    return {};
  }
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::Date last = horizon.last();
  const hydro::Date theirs = ending_nearest(last, *saved.record.start.calendar);
  const std::optional<int> stage = nearest_stage(saved.record, last);
  if (!stage || saved.policy.cuts.at(*stage).empty()) {
    const char* const word = theirs.calendar->stage_word;
    diagnostics.error(
        where,
        base::concat("horizon.terminal_policy has no cuts for the end of ", word, ' ',
                     theirs.season, ", where this horizon ends"),
        base::concat("Name a steady-state policy, or one that runs past that ", word));
    return {};
  }
  warn_if_ends_differ(horizon, saved.record.start + *stage, saved.record.cyclic, where,
                      diagnostics);

  const double scale = scale_of_cuts(saved, *stage, study_case);
  FinalCost cost{.is_corrected = stage != stage_ending_with(saved.record, theirs) ||
                                 (theirs.calendar != last.calendar && scale != 1)};
  const std::vector<std::optional<int>> positions =
      matching_states(saved, study_case, where, diagnostics, cost);
  warn_of_unshared_accounts(saved.record, study_case, where, diagnostics);
  std::vector<model::Plane>& planes = cost.planes;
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
    diagnostics.warn(where, "the feasibility cuts of horizon.terminal_policy are not applied",
                     base::concat("Check that the final storage leaves the ",
                                  last.calendar->stages_word, " after it feasible"));
  }
  return cost;
}

}  // namespace drsddp::io
