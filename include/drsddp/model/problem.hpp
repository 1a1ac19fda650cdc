#pragma once

#include <limits>
#include <span>
#include <string>
#include <vector>

/// A multistage linear problem, as plain data. Each stage's outcome is drawn independently, but its
/// noise may depend on the past through a memory: states that no decision moves.
namespace drsddp::model {

inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// Safe cuts need every variable to be bounded. A bound may be left unlimited only where the
/// constraints imply one, as conservation does for a flow in a river.
struct Variable {
  std::string name;
  double lower = 0;
  double upper = kUnlimited;
  double cost = 0;
  bool operator==(const Variable&) const = default;
};

struct Term {
  int index = 0;
  double coefficient = 0;
  bool operator==(const Term&) const = default;
};

/// lower <= variables + incoming_state + noise <= upper, each a sum of terms.
struct Constraint {
  std::string name;  ///< In the user's terms: it explains an infeasible stage.
  std::string unit;
  double lower = -kUnlimited;
  double upper = kUnlimited;
  std::vector<Term> variables;
  std::vector<Term> incoming_state;  ///< Not of the memory, which acts through the noise.
  std::vector<Term> noise;
  bool operator==(const Constraint&) const = default;
};

/// Adds coefficient * an incoming memory to one noise value. The first memory has index 0.
struct MemoryEffect {
  int noise = 0;
  int memory = 0;
  double coefficient = 0;
  bool operator==(const MemoryEffect&) const = default;
};

struct Outcome {
  std::string name;
  double probability = 0;  ///< Nominal. An outcome of probability 0 is left out.
  /// With every memory at 0. Distances between outcomes are measured there, so let 0 be usual.
  std::vector<double> noise;
  std::vector<MemoryEffect> effects = {};
  bool operator==(const Outcome&) const = default;
};

/// A memory at the end of a stage: constant + incoming memory + noise, each a sum of terms.
struct MemoryRule {
  double constant = 0;
  std::vector<Term> memory;
  std::vector<Term> noise;
  bool operator==(const MemoryRule&) const = default;
};

/// One period. Its outcome is seen before its variables are chosen.
struct Stage {
  std::string name;
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;
  /// For each state but the memory, the variable that holds it at the end of the stage. Its bounds
  /// are finite.
  std::vector<int> outgoing_state;
  std::vector<Outcome> outcomes;
  /// What a unit of cost in the next stage counts in this one, in (0, 1].
  double discount = 1;
  /// Optional, by state: a proven limit on how much one more unit of incoming state can add to the
  /// cost of this stage and all later ones; kUnlimited where none is known. It tightens the
  /// certified upper bound, which is wrong if a limit is.
  std::vector<double> surplus_state_cost;
  /// The problem's last so many states are its memory, and these give their next values.
  std::vector<MemoryRule> memory_rules = {};
  /// Optional: sums of constraints, with positive weights, that say nearly as much as their parts,
  /// as the mean of one balance over a day's periods may. No constraint is in two. Early training
  /// solves the smaller LP that they give. A poor choice costs time, and never makes a cut wrong.
  std::vector<std::vector<Term>> mergeable_sums = {};
  bool operator==(const Stage&) const = default;
};

/// The function intercept + slopes . state.
struct Plane {
  double intercept = 0;
  std::vector<double> slopes;
  bool operator==(const Plane&) const = default;
};

struct MultistageProblem {
  std::vector<std::string> state_names;
  std::vector<double> initial_state;
  std::vector<Stage> stages;
  /// If any, these replace the first stage's outcomes on its first visit.
  std::vector<Outcome> opening_outcomes;
  /// The first stage follows the last, for ever. The discounts must multiply to less than 1.
  bool cyclic = false;
  /// If any, their maximum at the final state is paid after the last stage, at its discount.
  std::vector<Plane> final_cost;
  /// Of equally cheap decisions, a policy takes the one that ends with the greatest
  /// preference . state. It adds nothing to any cost. By default more of each state is preferred.
  /// It leaves out the memory.
  std::vector<double> state_preference = {};
  bool operator==(const MultistageProblem&) const = default;
};

/// One way that the noise may go, which need not be among the outcomes.
struct Scenario {
  std::vector<double> initial_state;       ///< Empty for the problem's own.
  std::vector<std::vector<double>> noise;  ///< By step.
};

/// Whether the plane has no slope on `first_state` or any later one.
bool is_flat_from(const Plane& plane, int first_state);

/// The outcome's noise after this incoming memory.
std::vector<double> noise_of(const Outcome& outcome, std::span<const double> memory);

/// The rule's value at an incoming memory and the stage's noise.
double next_memory(const MemoryRule& rule, std::span<const double> memory,
                   std::span<const double> noise);

/// The product of the stages' discounts.
double cycle_discount(const MultistageProblem& problem);

/// Throws base::InputError unless the problem keeps every rule above and all its numbers are sane.
void check(const MultistageProblem& problem);

}  // namespace drsddp::model
