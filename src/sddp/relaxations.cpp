#include "sddp/relaxations.hpp"

#include <algorithm>
#include <utility>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "sddp/merged_stage.hpp"

namespace drsddp::sddp {
namespace {

using base::count;

// How much dearer a stage is whole than merged, at one state.
struct MergingCost {
  double cost = model::kUnlimited;
  lp::Basis whole_basis;

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.cost, self.whole_basis);
  }
};

// The gap is several times the bound's rise over the later half of training. Merging makes a large
// LP many times quicker, so it may cost much of that gap, if that is a small share of the bound. A
// small LP gains little, and may lose little. Over a long horizon the bound hardly rises until the
// cuts have reached the first stage, so its early rise says nothing of the gap.
double bearable_cost_of_merging(std::span<const double> bounds, int rows) {
  constexpr int kFewestRowsOfLargeLp = 400;
  constexpr double kRisesForSmallLp = 0.1;
  constexpr double kMostRises = 4;
  constexpr double kSmallShare = 0.03;
  constexpr int kFewestTellingIterations = 100;
  const double rise = bounds.back() - bounds[bounds.size() / 2 - 1];
  if (rows < kFewestRowsOfLargeLp) return kRisesForSmallLp * rise;
  if (count(bounds) < kFewestTellingIterations) return model::kUnlimited;
  return std::clamp(kSmallShare * scale_of(bounds), rise, kMostRises * rise);
}

}  // namespace

Relaxations::Relaxations(Approximation& whole, const TrainingOptions& options, const Rounds& rounds,
                         const TrainingState& state, WarmStart& warm)
    : whole_(whole),
      options_(options),
      rounds_(rounds),
      state_(state),
      warm_(warm),
      suits_problem_(options.relaxations && rounds.are_pooled()) {
  const bool can_go_on = warm.whole_bases.empty() || (suits_problem_ && merge());
  if (can_go_on && warm_start_fits(warm, approximation(), whole)) return;
  merged_.reset();
  warm = cold_start(whole.stages());
}

bool Relaxations::may_relax() const {
  for (int stage = 0; stage < whole_.stages(); ++stage) {
    const std::vector<int>& feasibility_cuts = whole_.lp(stage).cuts.feasibility_cuts();
    const int before = count(cuts_before(warm_.round, state_.policy.cuts[stage]));
    if (!feasibility_cuts.empty() && feasibility_cuts.front() < before) return false;
  }
  return suits_problem_;
}

// Grouped cuts fall short by uneven amounts, which a policy would exploit. So they are only for
// early wide rounds, and never for those that a run ends on.
int Relaxations::groups(int outcomes) const {
  constexpr int kMostCuts = 100;
  constexpr int kFewestGroups = 4;
  constexpr int kCutsForEachMore = 40;
  const int began = warm_.round.iteration;
  const int cuts = count(cuts_before(warm_.round, state_.policy.cuts.front()));
  const bool is_early = began > 1 && cuts < kMostCuts && rounds_.is_in_wide_round(began) &&
                        rounds_.series(began).last < options_.stop.iterations;
  const int groups = kFewestGroups + cuts / kCutsForEachMore;
  const bool saves_enough = 4 * groups <= 3 * outcomes;
  return is_early && saves_enough && may_relax() ? groups : outcomes;
}

bool Relaxations::merge() {
  model::MultistageProblem problem = whole_.problem();
  const auto is_whole = [](const model::Stage& stage) { return stage.mergeable_sums.empty(); };
  if (std::ranges::all_of(problem.stages, is_whole)) return false;
  for (model::Stage& stage : problem.stages) stage = merged_stage(stage);
  try {
    merged_ = std::make_unique<Merged>(std::move(problem), options_, state_.policy);
  } catch (const base::InputError&) {
    return false;  // The sums leave some variable with no bound.
  }
  return true;
}

bool Relaxations::stop_merging() {
  if (!merged_) return false;
  merged_.reset();
  warm_.steering.bases = std::exchange(warm_.whole_bases, {});
  return true;
}

// Over a whole path. Each stage is tried at another path's state, since a few may differ greatly.
double Relaxations::cost_of_merging(std::span<const Path> paths, Workforce& workforce) {
  const auto at_stage = [&](int stage, lp::Solver& solver) {
    const Path& path = paths[stage % paths.size()];
    if (stage >= count(path.bases)) return MergingCost{};
    const std::vector<double> parameters =
        whole_.lp(stage).parameters(path.states[stage], whole_.outcomes(stage).middling());
    const auto solved = [&](const StageLp& stage_lp, const lp::Basis& basis) {
      solver.start(stage_lp.program, stage_lp.cuts, basis);
      return solver.solve(parameters);
    };
    if (!solved(approximation().lp(stage), path.bases[stage])) return MergingCost{};
    const double merged_cost = solver.lower_bound();
    if (!solved(whole_.lp(stage), warm_.whole_bases[stage])) return MergingCost{};
    return MergingCost{solver.lower_bound() - merged_cost, solver.basis()};
  };
  std::vector<MergingCost> costs = workforce.map<MergingCost>(whole_.stages(), at_stage);
  double sum = 0;
  for (int stage = whole_.stages() - 1; stage >= 0; --stage) {
    sum = costs[stage].cost + whole_.problem().stages[stage].discount * sum;
    if (costs[stage].cost < model::kUnlimited)
      warm_.whole_bases[stage] = std::move(costs[stage].whole_basis);
  }
  return sum;
}

void Relaxations::review(std::span<const Path> paths, Workforce& workforce) {
  // Shorter series take less time than the test.
  constexpr int kShortestTestedSeries = 4;
  const std::vector<double>& bounds = state_.lower_bounds;
  const Rounds::Series series = rounds_.series(count(bounds));
  if (series.last > count(bounds)) return;
  if (!may_relax()) {
    stop_merging();
  } else if (bounds.size() == 1 && merge()) {
    warm_.whole_bases = warm_.steering.bases;
    warm_.steering.bases = typical_bases(approximation(), workforce.solver());
  } else if (merged_ && series.length() >= kShortestTestedSeries) {
    const double bearable = bearable_cost_of_merging(bounds, whole_.lp(0).program.rows);
    if (cost_of_merging(paths, workforce) >= bearable) stop_merging();
  }
}

void Relaxations::add_cut(int stage, const Cut& cut) {
  whole_.add_cut(stage, cut);
  if (merged_) merged_->approximation.add_cut(stage, cut);
}

void Relaxations::arrange_cuts(int stage) {
  whole_.arrange_cuts(stage);
  if (merged_) merged_->approximation.arrange_cuts(stage);
}

}  // namespace drsddp::sddp
