#include "drsddp/model/problem.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::model {
namespace {

using base::count;

// CLP aborts the process on numbers much larger.
constexpr double kLargestNumber = 1e18;

bool sane(double value) { return std::abs(value) <= kLargestNumber; }

bool all_sane(const std::vector<double>& values) { return std::ranges::all_of(values, sane); }

bool sane_limits(double lower, double upper) {
  return lower <= upper && (lower == -kUnlimited || sane(lower)) &&
         (upper == kUnlimited || sane(upper));
}

bool sane_terms(const std::vector<Term>& terms, int size) {
  return std::ranges::all_of(terms, [size](const Term& term) {
    return term.index >= 0 && term.index < size && sane(term.coefficient);
  });
}

void require(bool holds, const std::string& subject, const char* rule) {
  if (holds) return;
  throw base::InputError({}, base::concat("the problem is malformed at '", subject, "'"), rule);
}

void check_outcomes(const std::vector<Outcome>& outcomes, int noise_size, int memories,
                    const std::string& stage) {
  double total = 0;
  for (const Outcome& outcome : outcomes) {
    require(outcome.probability >= 0, stage, "Give no outcome a negative probability");
    require(count(outcome.noise) == noise_size && all_sane(outcome.noise), stage,
            "Give all its outcomes the same number of finite noise values");
    for (const MemoryEffect& effect : outcome.effects) {
      require(effect.noise >= 0 && effect.noise < noise_size && effect.memory >= 0 &&
                  effect.memory < memories && sane(effect.coefficient),
              stage, "Give its memory effects indexes that exist and coefficients within 1e18");
    }
    total += outcome.probability;
  }
  require(std::abs(total - 1) <= 1e-9, stage, "Make its probabilities sum to 1");
}

void check_memory(const Stage& stage, int memories) {
  require(count(stage.memory_rules) == memories, stage.name,
          "Give every stage the same number of memory rules");
  for (const MemoryRule& rule : stage.memory_rules) {
    require(sane(rule.constant) && sane_terms(rule.memory, memories) &&
                sane_terms(rule.noise, count(stage.outcomes.front().noise)),
            stage.name, "Give its memory rules indexes that exist and coefficients within 1e18");
  }
  // The noise has no limit, so the floor under the cost-to-go cannot rest on one.
  for (const Variable& variable : stage.variables) {
    const double cheapest = variable.cost > 0 ? variable.lower : variable.upper;
    require(memories == 0 || variable.cost == 0 || sane(cheapest), variable.name,
            "With a memory, bound it on the side where its cost falls");
  }
}

void check_mergeable_sums(const Stage& stage) {
  std::vector<int> uses(stage.constraints.size());
  for (const std::vector<Term>& sum : stage.mergeable_sums) {
    const auto is_usable = [&](const Term& part) {
      return part.coefficient > 0 && ++uses[part.index] == 1;
    };
    require(sane_terms(sum, count(uses)) && std::ranges::all_of(sum, is_usable), stage.name,
            "Make its mergeable sums of constraints that exist, each once, with positive weights");
  }
}

void check_stage(const Stage& stage, int states, int memories) {
  require(!stage.outcomes.empty(), stage.name, "Give it at least one outcome");
  const int noise_size = count(stage.outcomes.front().noise);
  check_outcomes(stage.outcomes, noise_size, memories, stage.name);
  check_memory(stage, memories);
  require(stage.discount > 0 && stage.discount <= 1, stage.name, "Give it a discount in (0, 1]");
  for (const Variable& variable : stage.variables) {
    require(sane_limits(variable.lower, variable.upper) && sane(variable.cost), variable.name,
            "Keep its bounds in order, and its bounds and cost within 1e18");
  }
  for (const Constraint& constraint : stage.constraints) {
    require(sane_limits(constraint.lower, constraint.upper), constraint.name,
            "Keep its limits in order and within 1e18");
    require(sane_terms(constraint.variables, count(stage.variables)) &&
                sane_terms(constraint.incoming_state, states) &&
                sane_terms(constraint.noise, noise_size),
            constraint.name, "Give its terms indexes that exist and coefficients within 1e18");
  }
  check_mergeable_sums(stage);
  require(count(stage.outgoing_state) == states, stage.name, "Name a variable for each state");
  for (const int index : stage.outgoing_state) {
    require(index >= 0 && index < count(stage.variables) &&
                std::ranges::count(stage.outgoing_state, index) == 1,
            stage.name, "Give each state a variable of its own");
    const Variable& variable = stage.variables[index];
    require(sane(variable.lower) && sane(variable.upper), variable.name,
            "Give a state finite bounds");
  }
  require(stage.surplus_state_cost.empty() || count(stage.surplus_state_cost) == states, stage.name,
          "Give a surplus cost for each state, or for none");
}

}  // namespace

bool is_flat_from(const Plane& plane, int first_state) {
  return std::all_of(plane.slopes.begin() + first_state, plane.slopes.end(),
                     [](double slope) { return slope == 0; });
}

std::vector<double> noise_of(const Outcome& outcome, std::span<const double> memory) {
  std::vector<double> noise = outcome.noise;
  for (const MemoryEffect& effect : outcome.effects) {
    noise[effect.noise] += effect.coefficient * memory[effect.memory];
  }
  return noise;
}

double next_memory(const MemoryRule& rule, std::span<const double> memory,
                   std::span<const double> noise) {
  double value = rule.constant;
  for (const Term& term : rule.memory) value += term.coefficient * memory[term.index];
  for (const Term& term : rule.noise) value += term.coefficient * noise[term.index];
  return value;
}

double cycle_discount(const MultistageProblem& problem) {
  double product = 1;
  for (const Stage& stage : problem.stages) product *= stage.discount;
  return product;
}

void check(const MultistageProblem& problem) {
  const int states = count(problem.state_names);
  require(!problem.stages.empty(), "stages", "Give at least one stage");
  require(count(problem.initial_state) == states && all_sane(problem.initial_state),
          "initial_state", "Give a finite value for each state name");
  const int memories = count(problem.stages.front().memory_rules);
  const int decided = states - memories;
  require(problem.state_preference.empty() ||
              (count(problem.state_preference) == decided && all_sane(problem.state_preference)),
          "state_preference", "Give a finite value for each state, or for none");
  for (const Stage& stage : problem.stages) check_stage(stage, decided, memories);
  if (!problem.opening_outcomes.empty()) {
    check_outcomes(problem.opening_outcomes, count(problem.stages[0].outcomes[0].noise), memories,
                   "opening_outcomes");
  }
  require(!problem.cyclic || (cycle_discount(problem) < 1 && problem.final_cost.empty()), "cyclic",
          "Give a cycle a discount below 1 and no final cost");
  for (const Plane& plane : problem.final_cost) {
    require(count(plane.slopes) == states && all_sane(plane.slopes) && sane(plane.intercept),
            "final_cost", "Give each plane a finite slope for each state");
  }
  require(problem.final_cost.empty() ||
              std::ranges::any_of(problem.final_cost,
                                  [&](const Plane& plane) { return is_flat_from(plane, decided); }),
          "final_cost", "Include a plane with no slope on the memory, as a floor");
}

}  // namespace drsddp::model
