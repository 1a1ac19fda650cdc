#pragma once

#include <limits>
#include <string>
#include <vector>

/// A multistage linear problem with stagewise-independent noise, as plain data.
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
  std::vector<Term> incoming_state;
  std::vector<Term> noise;
  bool operator==(const Constraint&) const = default;
};

struct Outcome {
  std::string name;
  double probability = 0;  ///< Nominal. An outcome of probability 0 is left out.
  std::vector<double> noise;
  bool operator==(const Outcome&) const = default;
};

/// One period. Its outcome is seen before its variables are chosen.
struct Stage {
  std::string name;
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;
  /// For each state, the variable that holds it at the end of the stage. Its bounds are finite.
  std::vector<int> outgoing_state;
  std::vector<Outcome> outcomes;
  /// What a unit of cost in the next stage counts in this one, in (0, 1].
  double discount = 1;
  /// Optional, by state: a proven limit on how much one more unit of incoming state can add to the
  /// cost of this stage and all later ones; kUnlimited where none is known. It tightens the
  /// certified upper bound, which is wrong if a limit is.
  std::vector<double> surplus_state_cost;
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
  std::vector<double> state_preference = {};
  bool operator==(const MultistageProblem&) const = default;
};

/// The product of the stages' discounts.
double cycle_discount(const MultistageProblem& problem);

/// Throws base::InputError unless the problem keeps every rule above and all its numbers are sane.
void check(const MultistageProblem& problem);

}  // namespace drsddp::model
