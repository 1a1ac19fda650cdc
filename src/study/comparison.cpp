#include "study/comparison.hpp"

#include <algorithm>
#include <array>

#include "study/radii.hpp"

namespace drsddp::study {
namespace {

constexpr std::array<std::string_view, 3> kObjectiveNames{"mean", "tail", "shed"};

std::vector<double> scored_values(const Objective& objective,
                                  std::span<const SequenceTotals> results) {
  return column_of(results, objective.kind == Objective::Kind::shed ? &SequenceTotals::shed_mwh
                                                                    : &SequenceTotals::total_cost);
}

}  // namespace

void train_each_radius(const Case& whole, const Settings& settings, std::span<const Radius> radii,
                       const Trainer& train) {
  sddp::Policy policy;
  sddp::Risk smaller;
  for (const Radius radius : radii) {
    Candidate next{radius, make_case(whole.given_system(), with_radius(settings, radius),
                                     whole.formulation.problem.final_cost)};
    next.inherits = cuts_carry_over(smaller, next.study_case.risk);
    if (next.inherits) {
      next.study_case.settings.training = warm_training(settings.training, radius);
      next.inherited = std::move(policy);
    }
    policy = train(next);
    smaller = next.study_case.risk;
  }
}

std::string to_string(Objective::Kind kind) {
  return std::string(kObjectiveNames.at(static_cast<int>(kind)));
}

std::optional<Objective::Kind> objective_named(std::string_view name) {
  const auto found = std::ranges::find(kObjectiveNames, name);
  if (found == kObjectiveNames.end()) return std::nullopt;
  return static_cast<Objective::Kind>(found - kObjectiveNames.begin());
}

double score(const Objective& objective, std::span<const SequenceTotals> results) {
  const std::vector<double> values = scored_values(objective, results);
  return objective.kind == Objective::Kind::tail ? tail_mean_of(values, objective.tail_share)
                                                 : mean_of(values);
}

Difference score_difference(const Objective& objective, std::span<const SequenceTotals> results,
                            std::span<const SequenceTotals> baseline) {
  const std::vector<double> values = scored_values(objective, results);
  const std::vector<double> baseline_values = scored_values(objective, baseline);
  return objective.kind == Objective::Kind::tail
             ? tail_difference(values, baseline_values, objective.tail_share)
             : mean_difference(values, baseline_values);
}

PairedResults compare_with_baseline(std::span<const SequenceTotals> results,
                                    std::span<const SequenceTotals> baseline, double tail_share) {
  const auto difference = [&](Objective::Kind kind) {
    return score_difference({kind, tail_share}, results, baseline);
  };
  const auto mean = [&](const auto member) {
    const std::vector<double> own = column_of(results, member);
    return PairedResults::Mean{mean_of(own), mean_difference(own, column_of(baseline, member))};
  };
  return {.total_cost = summarise(column_of(results, &SequenceTotals::total_cost), tail_share),
          .shed_mwh = summarise(column_of(results, &SequenceTotals::shed_mwh), tail_share),
          .sequences = static_cast<int>(results.size()),
          .worst_sequence = std::ranges::max(results, {}, &SequenceTotals::total_cost).sequence,
          .mean_operating_cost = mean_of(column_of(results, &SequenceTotals::operating_cost)),
          .mean_min_stored_gwh = mean_of(column_of(results, &SequenceTotals::min_stored_gwh)),
          .mean_end_stored_gwh = mean_of(column_of(results, &SequenceTotals::end_stored_gwh)),
          .mean_cost_difference = difference(Objective::Kind::mean),
          .tail_cost_difference = difference(Objective::Kind::tail),
          .shed_mwh_difference = difference(Objective::Kind::shed),
          .price_per_mwh = mean(&SequenceTotals::price_per_mwh),
          .share_short = mean(&SequenceTotals::runs_short),
          .co2_tonnes = mean(&SequenceTotals::co2_tonnes)};
}

}  // namespace drsddp::study
