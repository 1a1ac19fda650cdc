#include "inflows/openings.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"

namespace drsddp::inflows {
namespace {

using model::Outcome;

double energy_in(const Outcome& outcome, std::span<const model::Term> energy) {
  double sum = 0;
  for (const auto& [k, per_unit] : energy) sum += per_unit * outcome.noise[k];
  return sum;
}

/// Outcomes that are next to each other in energy, of which one stands for all.
struct OutcomeGroup {
  std::vector<int> members;
  double probability = 0;
  double mean_energy = 0;
  int chosen = 0;
};

std::vector<OutcomeGroup> groups_by_energy(int groups, std::span<const model::Term> energy,
                                           const std::vector<Outcome>& outcomes) {
  std::vector<std::pair<double, int>> ranked;
  for (int i = 0; i < base::count(outcomes); ++i) {
    if (outcomes[i].probability > 0) ranked.emplace_back(energy_in(outcomes[i], energy), i);
  }
  std::ranges::sort(ranked);
  std::vector<OutcomeGroup> all(groups);
  for (int g = 0; g < groups; ++g) {
    OutcomeGroup& group = all[g];
    const int end = (g + 1) * base::count(ranked) / groups;
    for (int rank = g * base::count(ranked) / groups; rank < end; ++rank) {
      const auto [own_energy, i] = ranked[rank];
      group.members.push_back(i);
      group.probability += outcomes[i].probability;
      group.mean_energy += outcomes[i].probability * own_energy;
    }
    group.mean_energy /= group.probability;
    group.chosen = group.members[group.members.size() / 2];
  }
  return all;
}

/// Of one noise value, over all the outcomes.
struct NoiseMoments {
  double mean = 0;
  double spread = 0;
};

std::vector<NoiseMoments> moments_of(const std::vector<Outcome>& outcomes) {
  std::vector<NoiseMoments> moments(outcomes.front().noise.size());
  for (int k = 0; k < base::count(moments); ++k) {
    auto& [mean, spread] = moments[k];
    for (const Outcome& own : outcomes) mean += own.probability * own.noise[k];
    for (const Outcome& own : outcomes) {
      spread += own.probability * (own.noise[k] - mean) * (own.noise[k] - mean);
    }
    spread = std::sqrt(spread);
  }
  return moments;
}

/// The squared errors of the chosen outcomes' means and spreads, as shares of each spread. A noise
/// value counts by its own spread in energy.
double misfit_of(const std::vector<OutcomeGroup>& groups, const std::vector<Outcome>& outcomes,
                 const std::vector<NoiseMoments>& moments, std::span<const model::Term> energy) {
  double misfit = 0;
  for (const auto& [k, per_unit] : energy) {
    if (per_unit == 0 || moments[k].spread == 0) continue;
    double mean = 0;
    double square = 0;
    for (const OutcomeGroup& group : groups) {
      const double score = (outcomes[group.chosen].noise[k] - moments[k].mean) / moments[k].spread;
      mean += group.probability * score;
      square += group.probability * score * score;
    }
    const double spread_error = std::sqrt(square) - 1;
    misfit += per_unit * moments[k].spread * (mean * mean + spread_error * spread_error);
  }
  return misfit;
}

/// Each group in turn takes the member that fits best beside the others' choices.
void choose_members(std::vector<OutcomeGroup>& groups, const std::vector<Outcome>& outcomes,
                    const std::vector<NoiseMoments>& moments, std::span<const model::Term> energy) {
  constexpr int kPasses = 3;
  double least = misfit_of(groups, outcomes, moments, energy);
  for (int pass = 0; pass < kPasses; ++pass) {
    for (OutcomeGroup& group : groups) {
      int best = group.chosen;
      for (const int member : group.members) {
        group.chosen = member;
        const double misfit = misfit_of(groups, outcomes, moments, energy);
        if (misfit >= least) continue;
        least = misfit;
        best = member;
      }
      group.chosen = best;
    }
  }
}

/// A weighted sum of noise values, whose positive ones can be scaled to meet a target.
class ScalableSum {
 public:
  void add(double weight, double& value) {
    if (weight == 0) return;
    (value > 0 ? positive_ : rest_) += weight * value;
    if (value > 0) scalable_.push_back(&value);
  }

  /// No value changes its sign, so a target may be out of reach.
  void scale_to(double target) const {
    if (target <= rest_) return;
    for (double* value : scalable_) *value *= (target - rest_) / positive_;
  }

 private:
  double positive_ = 0;
  double rest_ = 0;
  std::vector<double*> scalable_;
};

/// Iterative proportional fitting: by outcome to its group's energy, then by noise to its mean.
void scale_to_means(const std::vector<OutcomeGroup>& groups,
                    const std::vector<NoiseMoments>& moments, std::span<const model::Term> energy,
                    std::vector<Outcome>& outcomes) {
  constexpr int kSweeps = 20;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (const OutcomeGroup& group : groups) {
      ScalableSum sum;
      for (const auto& [k, per_unit] : energy) sum.add(per_unit, outcomes[group.chosen].noise[k]);
      sum.scale_to(group.mean_energy);
    }
    for (int k = 0; k < base::count(moments); ++k) {
      ScalableSum sum;
      for (const OutcomeGroup& group : groups) {
        sum.add(group.probability, outcomes[group.chosen].noise[k]);
      }
      sum.scale_to(moments[k].mean);
    }
  }
}

}  // namespace

void keep_openings(int openings, std::span<const model::Term> energy,
                   std::vector<Outcome>& outcomes) {
  const std::vector<Outcome> years = outcomes;
  const std::vector<NoiseMoments> moments = moments_of(years);
  std::vector<OutcomeGroup> groups = groups_by_energy(openings, energy, years);
  choose_members(groups, years, moments, energy);
  scale_to_means(groups, moments, energy, outcomes);
  for (Outcome& outcome : outcomes) outcome.probability = 0;
  for (const OutcomeGroup& group : groups) {
    Outcome& opening = outcomes[group.chosen];
    opening.probability = group.probability;
    // Scaled with its inflow, a memory can no more make that negative than it could before.
    for (model::MemoryEffect& effect : opening.effects) {
      const double before = years[group.chosen].noise[effect.noise];
      if (before > 0) effect.coefficient *= opening.noise[effect.noise] / before;
    }
  }
}

}  // namespace drsddp::inflows
