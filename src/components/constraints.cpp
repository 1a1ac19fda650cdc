#include <algorithm>
#include <set>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

bool holds_in_each_block(const UserConstraint& constraint) {
  return std::ranges::any_of(
      constraint.terms, [](const ConstraintTerm& term) { return term.quantity.per_hour == 0; });
}

Choice quantity_choice(Countable& quantity) {
  std::vector<Countable> all;
  for (const Component& each : components())
    all.insert(all.end(), each.countables.begin(), each.countables.end());
  Choice choice{{}, 0, [all, &quantity](int index) { quantity = all.at(index); }};
  for (const Countable& each : all) {
    if (each.key == quantity.key) choice.chosen = base::count(choice.words);
    choice.words.emplace_back(each.key);
  }
  return choice;
}

Thing term_table(ConstraintTerm& term, UserConstraint& constraint) {
  const Recording by_term{When::always, base::concat(term.quantity.key, " of ", term.of)};
  Rows rows{
      {"quantity", quantity_choice(term.quantity), required("generation_mw"), "", elsewhere()},
      {"of", Name{&term.of, term.quantity.among}, {}, "Left out, it is all fuels.", elsewhere()},
      {"times", Number{&term.times, "coefficient", any_sign()}, Use{.usual = 1}, "", by_term}};
  return {"constraint " + constraint.name, "", {}, nullptr, std::move(rows)};
}

Thing constraint_table(UserConstraint& constraint, System& /*system*/) {
  const Varying least{&constraint.at_least, "lower limit", By::block, "lower-limits", any_sign()};
  const Varying most{&constraint.at_most, "upper limit", By::block, "upper-limits", any_sign()};
  Rows rows{{"terms", things(Form::list, constraint.terms, constraint, term_table),
             required("[{quantity: generation_mw, of: Gas}]"), "What is added up."},
            {"at_least", least, Use{.usual = -kNoLimit}},
            {"at_most", most, Use{.usual = kNoLimit}},
            {"penalty_per_unit", Number{&constraint.penalty_per_unit, "penalty"}, Use{},
             "Makes it soft. Per hour too, if it holds in each block."}};
  const std::string label = "constraint " + constraint.name;
  return {label, label, {&constraint.name}, &constraint.origin, std::move(rows)};
}

Rows constraint_keys(System& system) {
  return {{"constraints", things(Form::by_name, system.constraints, system, constraint_table),
           Use{}, "Linear limits on flows, outputs and storages."}};
}

void check_constraint(const UserConstraint& constraint, const Inspection& it) {
  it.refuse(constraint.terms.empty(), "has no terms", "List what it adds up");
  it.refuse(constraint.at_least.is_always(-kNoLimit) && constraint.at_most.is_always(kNoLimit),
            "has no limit", "Give at_least, at_most or both");
  it.refuse(!holds_in_each_block(constraint) &&
                (constraint.at_least.width > 1 || constraint.at_most.width > 1),
            "is on the whole stage, so its limit cannot differ by block",
            "Give one value, or use a quantity in MW or cumecs");
  std::set<std::pair<std::string_view, std::string>> seen;
  for (const ConstraintTerm& term : constraint.terms) {
    it.refuse(!seen.emplace(term.quantity.key, term.of).second,
              base::concat("has ", term.quantity.key, " of ", term.of, " twice"),
              "Keep one term, with the sum of their coefficients");
  }
}

void check_constraints(const System& system, base::Diagnostics& diagnostics) {
  check_names("constraint", diagnostics, system.constraints);
  for (const UserConstraint& each : system.constraints)
    check_constraint(each, {"Constraint " + each.name, each.origin, diagnostics});
}

void check_constraint_dates(const System& system, const Horizon& horizon,
                            base::Diagnostics& diagnostics) {
  for (const UserConstraint& each : system.constraints)
    check_in_order(each.at_least, each.at_most, horizon, "of constraint " + each.name, each.origin,
                   diagnostics);
}

/// Rates are those of the block. The rest are of the whole stage.
Expression sum_of_terms(const StageBuilder& builder, const UserConstraint& constraint, int block) {
  Expression sum;
  for (const auto& [quantity, of, times] : constraint.terms) {
    const Rate& rate = builder.counts.at({quantity.counted(), of});
    if (quantity.per_hour == 0 || quantity.counted() == "storage") {
      sum.add(rate[std::max(block, 0)], times);
      continue;
    }
    for (const int b : builder.blocks)
      sum.add(rate[b], times * quantity.per_hour * builder.layout.hours[b]);
  }
  return sum;
}

/// `block` is -1 for the whole stage.
void add_user_constraint(StageBuilder& builder, const UserConstraint& constraint, int block) {
  const Expression sum = sum_of_terms(builder, constraint, block);
  const double lower = constraint.at_least.at(builder.date, std::max(block, 0));
  const double upper = constraint.at_most.at(builder.date, std::max(block, 0));
  if (!constraint.penalty_per_unit) {
    const std::string where = block < 0 ? "" : builder.in_block(block);
    builder.constrain(base::concat("constraint ", constraint.name, where), "", lower, sum, upper);
    return;
  }
  const double price = *constraint.penalty_per_unit * (block < 0 ? 1 : builder.layout.hours[block]);
  builder.constrain_softly({"constraint", constraint.name, "", block, sum, lower, upper, price},
                           Cost::limit_penalty);
}

void build_constraints(StageBuilder& builder) {
  for (const UserConstraint& constraint : builder.system.constraints) {
    for (const int block : holds_in_each_block(constraint) ? builder.blocks : std::vector{-1}) {
      add_user_constraint(builder, constraint, block);
    }
  }
}

}  // namespace

Component constraints() {
  return {.keys = constraint_keys,
          .check = check_constraints,
          .check_horizon = check_constraint_dates,
          .build = build_constraints};
}

}  // namespace drsddp::hydro
