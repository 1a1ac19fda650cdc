#include <algorithm>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

constexpr const char* kTakenKey = "taken_gj";

const Among kSoldFuels{"fuel", [](const System& system) { return names_of(system.fuels); }};

Thing contract_table(Contract& contract, System& system) {
  const Varying price{&contract.price_per_gj, "price", By::stage, "contract-prices"};
  Rows rows{
      {"fuel", Name{&contract.fuel, &kSoldFuels}, required("Gas"), "Its own price buys any more."},
      {"price_per_gj", price, required("7")},
      {"min_gj", Varying{&contract.min_gj, "minimum", By::stage, "contract-minimums"}, shown(),
       "In a term. It is paid for whether it is taken or not."},
      {"max_gj", Varying{&contract.max_gj, "maximum", By::stage, "contract-maximums"},
       required("20000000"), "In a term."},
      {kTakenKey, Number{&contract.taken_gj, "amount taken"}, Use{},
       "In the term that is running, before the horizon.", elsewhere()},
      {"renews", choice(contract.renews_yearly, {"never", "yearly"}), Use{},
       "yearly: on each anniversary of its first date, or else with each calendar year."}};
  add_service_rows(rows, contract.first_stage, contract.last_stage, system);
  const std::string label = "contract " + contract.name;
  return {label, label, {&contract.name}, &contract.origin, std::move(rows)};
}

Rows contract_keys(System& system) {
  return {{"contracts", things(Form::by_name, system.contracts, system, contract_table), Use{},
           "Take-or-pay contracts for fuel."}};
}

Account account_of(const Contract& contract) {
  return {.label = "left_gj_" + contract.name,
          .title = "contract " + contract.name,
          .unit = "GJ",
          .at_least = contract.min_gj,
          .at_most = contract.max_gj,
          .holds_least = false,
          .so_far = contract.taken_gj,
          .is_yearly = contract.renews_yearly,
          .first_stage = contract.first_stage,
          .last_stage = contract.last_stage};
}

void check_contracts(const System& system, base::Diagnostics& diagnostics) {
  check_names("contract", diagnostics, system.contracts);
}

void check_contract_dates(const System& system, const Horizon& horizon,
                          base::Diagnostics& diagnostics) {
  for (const Contract& contract : system.contracts) {
    check_account(account_of(contract), horizon, contract.origin, kTakenKey, diagnostics);
    const std::string name = "Contract " + contract.name;
    Inspection{name, contract.origin, diagnostics}.refuse(
        contract.taken_gj > contract.max_gj.at(horizon.start), "has taken more than its maximum",
        "Lower taken_gj, or raise max_gj");
  }
}

void advise_on_contracts(Advice& advice) {
  for (const Contract& contract : advice.system.contracts) {
    advice.on_terms(account_of(contract), contract.origin, kTakenKey);
    if (is_burnt(advice.system, contract.fuel)) continue;
    advice.diagnostics.warn(contract.origin,
                            base::concat("No station burns the fuel of contract ", contract.name,
                                         ", so its minimum is paid for nothing"),
                            "Check its fuel");
  }
}

/// At the end of a term: all that was taken + the shortfall >= the minimum
void add_shortfall(StageBuilder& builder, const Contract& contract, Expression total_gj) {
  const double min_gj = contract.min_gj.at(builder.date);
  if (min_gj == 0) return;
  // Room to spare, so that a term with nothing taken does not rest on this bound.
  const Expression shortfall_gj = builder.variable("shortfall of contract " + contract.name,
                                                   min_gj + contract.max_gj.at(builder.date));
  builder.charge(Cost::thermal, shortfall_gj, contract.price_per_gj.at(builder.date));
  total_gj.add(shortfall_gj);
  builder.constrain("minimum of contract " + contract.name, "GJ", min_gj, total_gj,
                    model::kUnlimited);
}

void build_contract(const Contract& contract, std::span<StageBuilder> stages) {
  std::vector<Expression> taken_gj;
  for (StageBuilder& builder : stages) {
    const double most_gj =
        is_in_service(contract, builder.date) ? 2 * contract.max_gj.at(builder.date) : 0;
    taken_gj.push_back(builder.variable("take under contract " + contract.name, most_gj));
    builder.charge(Cost::thermal, taken_gj.back(), contract.price_per_gj.at(builder.date));
    builder.deliver(contract.fuel, taken_gj.back());
  }
  const std::vector<Entry> entries = keep_account(account_of(contract), taken_gj, stages);
  for (int t = 0; t < base::count(stages); ++t) {
    StageBuilder& builder = stages[t];
    const Entry& entry = entries[t];
    const Reading price = shadow_price(entry.state);
    // At no price the variable could be anything above the true shortfall.
    const Reading shortfall_gj = [entry, min_gj = contract.min_gj.at(builder.date)](
                                     const StageResult& at, int) {
      return entry.settles ? std::max(min_gj - entry.total.at(at.variables), 0.0) : 0;
    };
    if (entry.settles) add_shortfall(builder, contract, entry.total);
    builder.publish({contract.name, contract.fuel, taken_gj[t], entry.total, shortfall_gj, price});
    builder.summarise(
        {"contract_total_gj", contract.name, entry.total, "Taken so far under contract", "GJ"});
    builder.summarise({"contract_shadow_price_per_gj", contract.name, price,
                       "Shadow price of contract", builder.system.currency + "/GJ"});
  }
}

void build_contracts(std::span<StageBuilder> stages) {
  for (const Contract& contract : stages.front().system.contracts) build_contract(contract, stages);
}

}  // namespace

Component contracts() {
  return {.keys = contract_keys,
          .check = check_contracts,
          .check_horizon = check_contract_dates,
          .advise = advise_on_contracts,
          .build_all = build_contracts,
          .spans_stages = [](const System& system) { return !system.contracts.empty(); },
          .table = {"contracts",
                    By::stage,
                    {"contract", "fuel", "taken_gj", "total_taken_gj", "shortfall_gj",
                     "shadow_price_per_gj"}}};
}

}  // namespace drsddp::hydro
