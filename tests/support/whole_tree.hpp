#pragma once

#include <optional>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "support/nested_risk.hpp"

namespace drsddp::testing {

/// The robust optimum with no SDDP: every node of the scenario tree in one LP.
class WholeTree {
 public:
  /// The cost from the start of `stage` at `state`, or nothing if that is infeasible.
  static std::optional<double> solve(const model::MultistageProblem& problem,
                                     const ambiguity::Set& set, int stage, const Numbers& state) {
    WholeTree tree(problem);
    Incoming incoming;
    for (const double value : state) {
      if (incoming.columns.size() < problem.stages[stage].outgoing_state.size()) {
        incoming.columns.push_back(tree.lp_.add_column(value, value, 0));
      } else {
        incoming.memory.push_back(value);
      }
    }
    tree.add_branching(stage, incoming, 1);
    return tree.risk_.minimise(set);
  }

 private:
  /// A node's memory follows from the outcomes that lead to it, so it is plain numbers.
  struct Incoming {
    std::vector<int> columns;
    Numbers memory;
  };

  explicit WholeTree(const model::MultistageProblem& problem) : problem_(problem) {}

  int add_branching(int stage, const Incoming& incoming, double objective) {
    NestedRisk::Branching branching{lp_.add_column(-HUGE_VAL, HUGE_VAL, objective)};
    const bool opening = stage == 0 && !problem_.opening_outcomes.empty();
    for (const model::Outcome& outcome :
         opening ? problem_.opening_outcomes : problem_.stages[stage].outcomes) {
      if (outcome.probability == 0) continue;
      Numbers noise = outcome.noise;
      for (const auto& [to, from, value] : outcome.effects)
        noise[to] += value * incoming.memory[from];
      branching.child_costs.push_back(add_node(stage, incoming, noise));
      branching.nominal.push_back(outcome.probability);
      branching.noises.push_back(outcome.noise);
    }
    risk_.add(branching);
    return branching.risk;
  }

  int add_node(int stage, const Incoming& incoming, const Numbers& noise) {
    const model::Stage& source = problem_.stages[stage];
    const int cost = lp_.add_column(-HUGE_VAL, HUGE_VAL, 0);
    const int first = cost + 1;
    PlainLp::Terms definition{{cost, -1}};
    for (const model::Variable& variable : source.variables) {
      definition[lp_.add_column(variable.lower, variable.upper, 0)] = variable.cost;
    }
    for (const model::Constraint& constraint : source.constraints) {
      PlainLp::Terms terms;
      double shift = 0;
      for (const auto& [j, value] : constraint.variables) terms[first + j] += value;
      for (const auto& [k, value] : constraint.incoming_state) terms[incoming.columns[k]] += value;
      for (const auto& [k, value] : constraint.noise) shift += value * noise[k];
      lp_.add_row(constraint.lower - shift, constraint.upper - shift, terms);
    }
    Incoming outgoing{source.outgoing_state};
    for (int& column : outgoing.columns) column += first;
    for (const model::MemoryRule& rule : source.memory_rules) {
      double& next = outgoing.memory.emplace_back(rule.constant);
      for (const auto& [k, value] : rule.memory) next += value * incoming.memory[k];
      for (const auto& [k, value] : rule.noise) next += value * noise[k];
    }
    if (stage + 1 < static_cast<int>(problem_.stages.size())) {
      definition[add_branching(stage + 1, outgoing, 0)] = source.discount;
    }
    lp_.add_row(0, 0, definition);
    return cost;
  }

  const model::MultistageProblem& problem_;
  PlainLp lp_;
  NestedRisk risk_{lp_};
};

}  // namespace drsddp::testing
