#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing withdrawal_table(Withdrawal& withdrawal, System& /*system*/) {
  Rows rows{
      {"from", Name{&withdrawal.from, &kWaters}, required("Lake"), "A reservoir or a junction."},
      {"cumecs", Varying{&withdrawal.cumecs, "flow", By::block, "withdrawals"}, required("5")},
      {"below_min_penalty_per_1000m3",
       Number{&withdrawal.below_min_penalty_per_1000m3, "penalty for a shortfall"}}};
  const std::string label = "withdrawal " + withdrawal.name;
  return {label, label, {&withdrawal.name}, &withdrawal.origin, std::move(rows)};
}

Rows withdrawal_keys(System& system) {
  return {{"withdrawals", things(Form::by_name, system.withdrawals, system, withdrawal_table),
           Use{}, "Water that leaves the rivers for good."}};
}

void check_withdrawals(const System& system, base::Diagnostics& diagnostics) {
  check_names("withdrawal", diagnostics, system.withdrawals);
  const Rivers rivers = map_rivers(system);
  for (const Withdrawal& withdrawal : system.withdrawals) {
    if (withdrawal.from != kSea && rivers.place.contains(withdrawal.from)) continue;
    const auto nearest = base::nearest_word(withdrawal.from, rivers.names);
    diagnostics.error(withdrawal.origin,
                      base::concat("Withdrawal ", withdrawal.name, " is from ", withdrawal.from,
                                   ", which is no reservoir or junction"),
                      nearest && *nearest != kSea ? base::concat("Did you mean ", *nearest, "?")
                                                  : "Name a place in the rivers");
  }
}

/// flow = what is wanted - shortfall
void build_withdrawals(StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  for (const Withdrawal& withdrawal : builder.system.withdrawals) {
    const double per_mm3 =
        builder.penalty_per_mm3(withdrawal.from, withdrawal.below_min_penalty_per_1000m3,
                                builder.system.flow_penalties.below_min_per_mwh);
    const auto wanted_cumecs = [&](int b) { return withdrawal.cumecs.at(builder.date, b); };
    const Rate shortfall =
        builder.rate("shortfall of withdrawal " + withdrawal.name, wanted_cumecs);
    Rate flow;
    add_rate(flow, shortfall, -1);
    for (const int b : builder.blocks) {
      const double per_cumec = per_mm3 * builder.mm3_per_cumec(b);
      flow[b].constant = wanted_cumecs(b);
      builder.charge(Cost::flow_penalty, shortfall[b], per_cumec);
      builder.layout.soft_limits.push_back({"withdrawal", withdrawal.name, "cumecs", b, flow[b],
                                            wanted_cumecs(b), model::kUnlimited, per_cumec});
    }
    builder.move_water({{rivers.place.at(withdrawal.from), rivers.sea}, flow});
    builder.publish({withdrawal.name, withdrawal.from, flow});
  }
}

}  // namespace

Component withdrawals() {
  return {.keys = withdrawal_keys,
          .check = check_withdrawals,
          .build = build_withdrawals,
          .table = {"withdrawals", By::block, {"withdrawal", "from", "flow_cumecs"}}};
}

}  // namespace drsddp::hydro
