#include "workflow/seeding.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "drsddp/sddp/evaluate.hpp"
#include "store/terminal_policy.hpp"
#include "system/units.hpp"
#include "text/names.hpp"

namespace drsddp::workflow {
namespace {

using TrialStates = std::vector<std::vector<double>>;

// The stage of that date, or else of the nearest date that has cuts.
int matching_stage(const io::SavedPolicy& earlier, hydro::Date date) {
  const int stages = base::count(earlier.policy.cuts);
  const int offset =
      io::ending_nearest(date, *earlier.record.start.calendar) - earlier.record.start;
  if (earlier.record.cyclic) return (offset % stages + stages) % stages;
  return std::clamp(offset, 0, std::max(stages - 2, 0));
}

// The newest are the likeliest to lie where the policy goes.
TrialStates newest_trial_states(const std::vector<sddp::Cut>& cuts,
                                const std::vector<std::optional<int>>& positions,
                                const std::vector<double>& otherwise) {
  constexpr int kMostStates = 100;
  TrialStates states;
  for (auto cut = cuts.rbegin(); cut != cuts.rend() && base::count(states) < kMostStates; ++cut) {
    if (cut->feasibility || cut->trial_state.empty()) continue;
    std::vector<double> state = otherwise;
    for (int k = 0; k < base::count(state); ++k) {
      if (const std::optional<int> own = positions[k]) state[k] = cut->trial_state[*own];
    }
    if (std::ranges::find(states, state) == states.end()) states.push_back(std::move(state));
  }
  std::ranges::reverse(states);
  return states;
}

}  // namespace

sddp::Policy seed_from_earlier_start(const TrainingJob& job, const io::SavedPolicy& earlier) {
  const study::Case& study_case = job.study_case;
  const io::NameIndex earlier_states(earlier.record.states());
  for (const hydro::State& state : study_case.formulation.states) {
    if (earlier_states.find(state.label) || state.kind != hydro::State::Kind::reservoir) continue;
    const hydro::Reservoir& lake = study_case.system.reservoirs[state.place];
    throw base::InputError(
        {job.config.initial_cuts.string()},
        base::concat("the policy of training.initial_cuts has no reservoir ",
                     io::in_quotes(lake.name), " in ", hydro::storage_unit(lake.in_energy)),
        "Start from a policy with the same reservoirs, or from none");
  }
  job.observer.note({{job.config.initial_cuts.string()},
                     base::concat("this policy starts in ", to_string(earlier.record.start),
                                  ", so its latest cuts are made again for this horizon")});
  return seed_from_states(job, earlier);
}

sddp::Policy seed_from_states(const TrainingJob& job, const io::SavedPolicy& earlier) {
  if (job.only_checks) return {};
  const study::Case& study_case = job.study_case;
  const io::NameIndex earlier_states(earlier.record.states());
  std::vector<std::optional<int>> positions;
  std::vector<double> otherwise;
  for (const hydro::State& state : study_case.formulation.states) {
    positions.push_back(earlier_states.find(state.label));
    otherwise.push_back(state.kind == hydro::State::Kind::memory ? 0 : state.initial);
  }
  if (std::ranges::count(positions, std::optional<int>()) == std::ssize(positions)) {
    job.observer.warn(
        {{job.config.initial_states.string()},
         "this policy has none of the case's reservoirs, so it is no help to start from",
         "Check that it is of the same system"});
  }
  const hydro::Horizon& horizon = study_case.settings.horizon;
  std::vector<TrialStates> states(horizon.stages);
  for (int t = 0; t < horizon.stages; ++t) {
    states[t] = newest_trial_states(earlier.policy.cuts[matching_stage(earlier, horizon.start + t)],
                                    positions, otherwise);
  }
  return sddp::cuts_at(study_case.formulation.problem, study_case.risk, states,
                       study_case.settings.solver);
}

}  // namespace drsddp::workflow
