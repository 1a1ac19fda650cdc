#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "study/simulation.hpp"
#include "study/statistics.hpp"

/// What makes one policy better than another on the same sequences.
namespace drsddp::study {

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

/// How a radius's policy fared, and how that differs from radius 0's on the same sequences.
struct RadiusResults {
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
};

RadiusResults compare_with_baseline(std::span<const SequenceTotals> results,
                                    std::span<const SequenceTotals> baseline, double tail_share);

}  // namespace drsddp::study
