#pragma once

#include <span>
#include <vector>

#include "drsddp/sddp/evaluate.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

/// An incoming state, and a basis to start from there.
struct StartedState {
  std::vector<double> state;
  const lp::Basis* basis = nullptr;
};

/// Solves every outcome at each state. The chains are fixed by the problem and each starts from the
/// given basis, so the values do not depend on how the workers share them.
std::vector<OutcomeValues> values_of_all(const StageLp& stage_lp, const OutcomeSet& outcomes,
                                         std::span<const StartedState> states, int chains,
                                         Workforce& workforce);

/// Lower bounds on every outcome at each state, from solving only one of each group of like
/// outcomes. A group's members take turns from state to state, beginning at `turn`.
///
/// Outcomes differ only in the LP's parameters, so the Lagrangian that certifies one solve is a
/// plane under the cost of every outcome at every state. Each takes the highest plane of its own
/// and the neighbouring states, so list like states together. No primal cost is known.
std::vector<OutcomeValues> values_from_groups(const StageLp& stage_lp, const OutcomeSet& outcomes,
                                              std::span<const StartedState> states, int groups,
                                              int turn, Workforce& workforce);

}  // namespace drsddp::sddp
