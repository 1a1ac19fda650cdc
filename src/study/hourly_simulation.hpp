#pragma once

#include "study/simulation.hpp"

/// A policy that was trained on blocks, followed hour by hour against its own cuts.
namespace drsddp::study {

struct HourlyTotals {
  double total_cost = 0;
  double operating_cost = 0;
  double shed_mwh = 0;
  double end_stored_gwh = 0;
};

/// One sequence, with the start and the inflows that it had in blocks.
struct HourlySequence {
  explicit HourlySequence(const SimulatedSequence& in_blocks);

  model::Scenario scenario;
  SequenceTotals coarse;
  /// It has its name, its stages' totals and its findings, but holds no stages.
  SimulatedSequence fine;
  bool is_solved = true;

  HourlyTotals totals() const;
};

using HourlyObserver = std::function<void(const HourlySequence&, const hydro::StageResult&)>;

/// Shows `observe` each sequence's first step, then each one's second, and so on. The case must
/// have an hourly system. A sequence with no solution goes to `failed`.
void simulate_hourly(const Case& study_case, const sddp::Policy& policy,
                     std::vector<HourlySequence>& sequences, const HourlyObserver& observe,
                     FailedSequences& failed);

}  // namespace drsddp::study
