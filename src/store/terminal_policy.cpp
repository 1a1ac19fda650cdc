#include "store/terminal_policy.hpp"

#include <optional>
#include <string>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/lookup.hpp"
#include "store/cuts.hpp"

namespace drsddp::io {
namespace {

/// The stage of that very week if it has cuts, or else the first in the same week of another year.
std::optional<int> stage_ending_with(const SavedPolicy& saved, hydro::Date date) {
  std::optional<int> found;
  for (int stage = 0; stage < base::count(saved.policy.cuts); ++stage) {
    const hydro::Date own = saved.record.start + stage;
    if (saved.policy.cuts[stage].empty() || own.season != date.season) continue;
    if (!found || own == date) found = stage;
  }
  return found;
}

Parts bare_reservoir_parts(const std::vector<std::string>& names) {
  Parts parts;
  for (const std::string& name : names) parts["reservoir " + name] = {};
  return parts;
}

}  // namespace

std::vector<model::Plane> final_cost_from(const SavedPolicy& saved, const study::Case& study_case,
                                          const base::Location& where,
                                          base::Diagnostics& diagnostics) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  const std::vector<std::string> reservoirs = hydro::names_of(study_case.system.reservoirs);
  const std::vector<std::string> misfits =
      differences(bare_reservoir_parts(saved.record.reservoirs), bare_reservoir_parts(reservoirs));
  if (!misfits.empty()) {
    diagnostics.error(where,
                      "horizon.terminal_policy has other reservoirs: " + base::join(misfits, "; "),
                      "Name a policy of a system with the same reservoirs");
    return {};
  }
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::Date last = horizon.start + (horizon.stages - 1);
  const std::optional<int> stage = stage_ending_with(saved, last);
  if (!stage) {
    diagnostics.error(where,
                      base::concat("horizon.terminal_policy has no cuts for the end of week ",
                                   last.season, ", where this horizon ends"),
                      "Name a steady-state policy, or one that runs past that week");
    return {};
  }

  // Cuts are in the next week's money, and the engine applies the case's last discount to these.
  const double scale = saved.record.discounts[*stage] / problem.stages.back().discount;
  sddp::Policy week_policy = reordered({{saved.policy.cuts[*stage]}}, saved.record.states(),
                                       PolicyRecord{reservoirs}.states());
  if (!saved.record.memory.states.empty()) {
    diagnostics.note(where, "horizon.terminal_policy values the water as after usual inflows");
  }
  if (std::erase_if(week_policy.cuts[0], [](const sddp::Cut& cut) { return cut.feasibility; }) >
      0) {
    diagnostics.warn(where, "the feasibility cuts of horizon.terminal_policy are not applied",
                     "Check that the final storage leaves the weeks after it feasible");
  }
  std::vector<model::Plane> planes;
  // Far from their trial points, the cuts alone may fall below the floor that the policy knew.
  if (saved.record.never_negative) planes.push_back({0, std::vector<double>(reservoirs.size())});
  for (sddp::Cut& cut : week_policy.cuts[0]) {
    cut.plane.intercept *= scale;
    for (double& slope : cut.plane.slopes) slope *= scale;
    planes.push_back(std::move(cut.plane));
  }
  return planes;
}

}  // namespace drsddp::io
