#include "sddp/stage_values.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "lp/plane_index.hpp"

namespace drsddp::sddp {
namespace {

using base::count;

// So many states share their planes.
constexpr int kNeighbours = 16;

struct SolvedGroups {
  /// Each is an intercept, then a slope for each of the LP's parameters.
  std::vector<std::vector<double>> planes;
  int failed_outcome = -1;

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.planes, self.failed_outcome);
  }
};

std::vector<double> lagrangian_plane(const StageLp& stage_lp, const lp::Solver& solver,
                                     std::span<const double> parameters) {
  std::vector<double> plane = stage_lp.parameter_slopes(solver);
  double intercept = solver.lower_bound();
  for (int k = 0; k < count(plane); ++k) intercept -= plane[k] * parameters[k];
  plane.insert(plane.begin(), intercept);
  return plane;
}

SolvedGroups solve_groups(const StageLp& stage_lp, const OutcomeSet& outcomes,
                          const StartedState& at, int groups, int turn, lp::Solver& solver) {
  SolvedGroups solved;
  solver.start(stage_lp.program, stage_lp.cuts, *at.basis);
  for (int group = 0; group < groups; ++group) {
    const std::span<const int> members = outcomes.chain(group, groups);
    const int outcome = members[turn % members.size()];
    const std::vector<double> parameters = stage_lp.parameters(at.state, outcomes[outcome]);
    if (!solver.solve(parameters)) return {{}, outcome};
    solved.planes.push_back(lagrangian_plane(stage_lp, solver, parameters));
  }
  return solved;
}

struct SharedPlanes {
  SharedPlanes(std::span<const SolvedGroups> neighbours, int parameters) : index(parameters) {
    for (const SolvedGroups& solved : neighbours) {
      for (const std::vector<double>& plane : solved.planes) {
        index.add(count(planes), plane);
        planes.push_back(&plane);
      }
    }
  }
  lp::PlaneIndex index;
  std::vector<const std::vector<double>*> planes;
};

// It fails at an outcome beyond the range over which the planes are proved.
OutcomeValues values_on(const SharedPlanes& shared, const StageLp& stage_lp,
                        const OutcomeSet& outcomes, std::span<const double> state) {
  OutcomeValues values;
  for (const int outcome : outcomes.tour()) {
    const std::vector<double> parameters = stage_lp.parameters(state, outcomes[outcome]);
    if (!stage_lp.program.covers(parameters)) return {.failed_outcome = outcome};
    const auto [label, height] = shared.index.highest_at(parameters.data());
    const std::vector<double>& plane = *shared.planes[label];
    const std::vector<double> slopes =
        stage_lp.state_slopes({plane.begin() + 1, plane.end()}, outcomes[outcome]);
    values.outcomes.push_back(outcome);
    values.lower_bounds.push_back(height);
    values.slopes.insert(values.slopes.end(), slopes.begin(), slopes.end());
  }
  return values;
}

}  // namespace

std::vector<OutcomeValues> values_of_all(const StageLp& stage_lp, const OutcomeSet& outcomes,
                                         std::span<const StartedState> states, int chains,
                                         Workforce& workforce) {
  std::vector<OutcomeValues> parts =
      workforce.map<OutcomeValues>(count(states) * chains, [&](int task, lp::Solver& solver) {
        const StartedState& at = states[task / chains];
        solver.start(stage_lp.program, stage_lp.cuts, *at.basis);
        return solve_outcomes(solver, stage_lp, outcomes, outcomes.chain(task % chains, chains),
                              at.state);
      });
  if (chains == 1) return parts;
  std::vector<OutcomeValues> values(states.size());
  for (int task = 0; task < count(parts); ++task) values[task / chains].append(parts[task]);
  return values;
}

std::vector<OutcomeValues> values_from_groups(const StageLp& stage_lp, const OutcomeSet& outcomes,
                                              std::span<const StartedState> states, int groups,
                                              int turn, Workforce& workforce) {
  const int size = count(states);
  const std::vector<SolvedGroups> solved =
      workforce.map<SolvedGroups>(size, [&](int index, lp::Solver& solver) {
        return solve_groups(stage_lp, outcomes, states[index], groups, turn + index, solver);
      });
  const int runs = std::max(1, (size + kNeighbours / 2) / kNeighbours);
  const auto first_of = [&](int run) { return (run * size + runs - 1) / runs; };
  std::vector<SharedPlanes> shared;
  shared.reserve(runs);
  for (int run = 0; run < runs; ++run) {
    shared.emplace_back(std::span(solved).first(first_of(run + 1)).subspan(first_of(run)),
                        count(stage_lp.program.original.parameter_ranges));
  }
  return workforce.map<OutcomeValues>(size, [&](int index, lp::Solver& /*solver*/) {
    if (solved[index].failed_outcome >= 0)
      return OutcomeValues{.failed_outcome = solved[index].failed_outcome};
    return values_on(shared[index * runs / size], stage_lp, outcomes, states[index].state);
  });
}

}  // namespace drsddp::sddp
