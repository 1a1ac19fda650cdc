#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "study/simulation.hpp"
#include "study/statistics.hpp"

/// Training the policies to compare, and what makes one better than another on the same sequences.
namespace drsddp::study {

/// A policy that is about to be trained.
struct Candidate {
  Radius radius;
  Case study_case;
  sddp::Policy inherited;  ///< The policy before it, if `inherits`.
  bool inherits = false;   ///< Those cuts are valid here too, so it is given fewer iterations.
};

using Trainer = std::function<sddp::Policy(const Candidate&)>;

/// Hands `train` the case under `settings` at each of the ascending radii. Cuts carry over within
/// one call and never between two, so compare other settings by calling it once for each.
void train_each_radius(const Case& whole, const Settings& settings, std::span<const Radius> radii,
                       const Trainer& train);

struct Objective {
  enum class Kind {
    mean,  ///< Mean total cost, in $.
    tail,  ///< Mean total cost of the dearest `tail_share` of the sequences, in $.
    shed   ///< Mean load shed, in MWh.
  };
  Kind kind = Kind::mean;
  double tail_share = 1;
};

/// The enumerator's name.
std::string to_string(Objective::Kind kind);
std::optional<Objective::Kind> objective_named(std::string_view name);

/// Lower is better.
double score(const Objective& objective, std::span<const SequenceTotals> results);

/// The score of `results` less that of `baseline`, which is for the same sequences.
Difference score_difference(const Objective& objective, std::span<const SequenceTotals> results,
                            std::span<const SequenceTotals> baseline);

/// How a policy fared, and how that differs from a baseline on the same sequences.
struct PairedResults {
  Summary total_cost;
  Summary shed_mwh;
  int sequences = 0;
  int worst_sequence = 0;
  double mean_operating_cost = 0;
  double mean_min_stored_gwh = 0;
  double mean_end_stored_gwh = 0;
  Difference mean_cost_difference;
  Difference tail_cost_difference;
  Difference shed_mwh_difference;

  struct Mean {
    double own = 0;
    Difference difference;
  };
  Mean price_per_mwh;
  Mean share_short;  ///< Of the sequences.
  Mean co2_tonnes;
};

PairedResults compare_with_baseline(std::span<const SequenceTotals> results,
                                    std::span<const SequenceTotals> baseline, double tail_share);

}  // namespace drsddp::study
