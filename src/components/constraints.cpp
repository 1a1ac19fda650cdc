#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "components/component.hpp"
#include "components/system_keys.hpp"

namespace drsddp::hydro {
namespace {

constexpr const char* kSoFarKey = "so_far";

bool is_budget(const UserConstraint& constraint) {
  return constraint.over != UserConstraint::Over::stage;
}

bool holds_in_each_block(const UserConstraint& constraint) {
  return std::ranges::any_of(
      constraint.terms, [](const ConstraintTerm& term) { return term.quantity.per_hour == 0; });
}

Choice quantity_choice(Countable& quantity) {
  const std::vector<Countable> all = countables();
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

Thing constraint_table(UserConstraint& constraint, System& system) {
  const Varying least{&constraint.at_least, "lower limit", By::block, "lower-limits", any_sign()};
  const Varying most{&constraint.at_most, "upper limit", By::block, "upper-limits", any_sign()};
  Rows rows{{"terms", things(Form::list, constraint.terms, constraint, term_table),
             required("[{quantity: generation_mw, of: Gas}]"), "What is added up."},
            {"at_least", least, Use{.usual = -kNoLimit}},
            {"at_most", most, Use{.usual = kNoLimit}},
            {"penalty_per_unit", Number{&constraint.penalty_per_unit, "penalty"}, Use{},
             "Makes it soft. Per hour too, if it holds in each block."},
            {"over", choice(constraint.over, {"stage", "year", "horizon"}), Use{},
             "The span over which its terms are added up. A year is the calendar's, or runs from "
             "its first date."},
            {kSoFarKey, Number{&constraint.so_far, "total so far", any_sign()}, Use{},
             "Of a year or the horizon, the part that came before the first stage.", elsewhere()}};
  add_service_rows(rows, constraint.first_stage, constraint.last_stage, system);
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
  it.refuse(is_budget(constraint) && holds_in_each_block(constraint),
            "adds up a rate over several stages",
            "Use a total, such as generation_mwh or release_mm3");
  it.refuse(!is_budget(constraint) && constraint.so_far,
            "has so_far, but holds in each stage alone",
            "Add `over: year` or `over: horizon`, or remove so_far");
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

/// That of its terms, if they share one and have no coefficients but 1 and -1.
std::string unit_of(const UserConstraint& constraint) {
  const std::map<std::string_view, const char*> written{
      {"gj", "GJ"}, {"gwh", "GWh"}, {"mm3", "Mm3"}, {"mwh", "MWh"}, {"tonnes", "t"}};
  std::set<std::string> units;
  for (const ConstraintTerm& term : constraint.terms) {
    const auto unit = written.find(term.quantity.key.substr(term.quantity.key.rfind('_') + 1));
    units.insert(unit == written.end() || std::abs(term.times) != 1 ? "unit" : unit->second);
  }
  return units.size() == 1 ? *units.begin() : "unit";
}

Account account_of(const UserConstraint& constraint) {
  const bool is_hard = !constraint.penalty_per_unit;
  return {.label = "margin_" + constraint.name,
          .title = "constraint " + constraint.name,
          .unit = unit_of(constraint),
          .at_least = constraint.at_least,
          .at_most = constraint.at_most,
          .holds_least = is_hard,
          .holds_most = is_hard,
          .so_far = constraint.so_far,
          .is_yearly = constraint.over == UserConstraint::Over::year,
          .first_stage = constraint.first_stage,
          .last_stage = constraint.last_stage};
}

void check_constraint_dates(const System& system, const Horizon& horizon,
                            base::Diagnostics& diagnostics) {
  for (const UserConstraint& each : system.constraints) {
    if (is_budget(each)) {
      check_account(account_of(each), horizon, each.origin, kSoFarKey, diagnostics);
    } else {
      check_in_order(each.at_least, each.at_most, horizon, "of constraint " + each.name,
                     each.origin, diagnostics);
    }
  }
}

void advise_on_budgets(Advice& advice) {
  for (const UserConstraint& each : advice.system.constraints) {
    if (is_budget(each)) advice.on_terms(account_of(each), each.origin, kSoFarKey);
  }
}

/// Rates are those of the block. The rest are of the whole stage.
Expression sum_of_terms(const StageBuilder& builder, const UserConstraint& constraint, int block) {
  Expression sum;
  for (const auto& [quantity, of, times] : constraint.terms) {
    const Rate& rate = builder.counts.at({quantity.counted(), of});
    if (quantity.per_hour == 0 || quantity.counted() == "storage") {
      sum.add(rate[std::max(block, 0)], times);
    } else {
      sum.add(builder.over_hours(rate, times * quantity.per_hour));
    }
  }
  return sum;
}

/// `block` is -1 for the whole stage.
void add_limits(StageBuilder& builder, const UserConstraint& constraint, const Expression& sum,
                int block) {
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
    if (is_budget(constraint) || !is_in_service(constraint, builder.date)) continue;
    for (const int block : holds_in_each_block(constraint) ? builder.blocks : std::vector{-1}) {
      add_limits(builder, constraint, sum_of_terms(builder, constraint, block), block);
    }
  }
}

/// A constraint over several stages. A soft one pays for its miss in the last of them.
void build_budget(const UserConstraint& constraint, std::span<StageBuilder> stages) {
  const Account account = account_of(constraint);
  std::vector<Expression> amounts;
  for (const StageBuilder& builder : stages)
    amounts.push_back(sum_of_terms(builder, constraint, -1));
  const std::vector<Entry> entries = keep_account(account, amounts, stages);
  for (int t = 0; t < base::count(stages); ++t) {
    StageBuilder& builder = stages[t];
    const Entry& entry = entries[t];
    if (entry.settles && constraint.penalty_per_unit)
      add_limits(builder, constraint, entry.total, -1);
    const Reading price = shadow_price(entry.state);
    builder.publish({constraint.name, account.unit, amounts[t], entry.total, price});
    builder.summarise(
        {"budget_total", constraint.name, entry.total, "Running total of", account.unit});
    builder.summarise({"budget_shadow_price_per_unit", constraint.name, price, "Shadow price of",
                       base::concat(builder.system.currency, '/', account.unit)});
  }
}

void build_budgets(std::span<StageBuilder> stages) {
  for (const UserConstraint& constraint : stages.front().system.constraints) {
    if (is_budget(constraint)) build_budget(constraint, stages);
  }
}

}  // namespace

Component constraints() {
  return {.keys = constraint_keys,
          .check = check_constraints,
          .check_horizon = check_constraint_dates,
          .advise = advise_on_budgets,
          .build = build_constraints};
}

Component budgets() {
  return {
      .build_all = build_budgets,
      .spans_stages =
          [](const System& system) { return std::ranges::any_of(system.constraints, is_budget); },
      .table = {"budgets",
                By::stage,
                {"constraint", "unit", "stage_total", "running_total", "shadow_price_per_unit"}}};
}

}  // namespace drsddp::hydro
