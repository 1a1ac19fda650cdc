#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "drsddp/sddp/evaluate.hpp"

/// Questions about one stage of any problem, in a user's terms: a step counts from 1, and things
/// have names. Faults throw base::InputError.
namespace drsddp::workflow {

struct NamedValues {
  std::string argument;  ///< What messages call them.
  std::vector<std::pair<std::string, double>> values;
};

/// A finite value for each name: the given one, or else the fallback.
std::vector<double> values_in_order(const NamedValues& given, std::span<const std::string> names,
                                    std::span<const std::optional<double>> fallbacks);

/// The start of a step. In step 1 a state that is left out is the initial one. Later only a memory
/// may be left out, and is then 0.
sddp::StatePoint point_at(const model::MultistageProblem& problem, int step,
                          const NamedValues& state);

struct CostToGo {
  double cost = 0;
  std::vector<double> slopes;  ///< By state but the memory, each towards more of that state alone.
};

/// Throws base::SolveError if some outcome has no solution from the point.
CostToGo cost_to_go_at(const model::MultistageProblem& problem, const sddp::Policy& policy,
                       const sddp::Risk& risk, const sddp::StatePoint& point,
                       const sddp::SolverOptions& solver);

/// Makes the problem begin at the point, and returns the policy for that first step alone.
sddp::Policy begin_at(const sddp::StatePoint& point, model::MultistageProblem& problem,
                      const sddp::Policy& policy);

}  // namespace drsddp::workflow
