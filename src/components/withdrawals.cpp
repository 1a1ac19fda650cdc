// Water that is taken from the rivers: for other uses, or to fill a new dam.
#include <algorithm>
#include <set>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing withdrawal_table(Withdrawal& withdrawal, System& /*system*/) {
  Rows rows{
      {"from", Name{&withdrawal.from, &kWaters}, required("Lake"), "A reservoir or a junction."},
      {"cumecs", Varying{&withdrawal.cumecs, "flow", By::block, "withdrawals", any_sign()},
       required("5"), "A negative flow is water that is returned."},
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
  for (const Withdrawal& each : system.withdrawals)
    check_place(each.from, base::concat("Withdrawal ", each.name, " is from"), rivers, each.origin,
                diagnostics);
}

/// flow = what is wanted - shortfall
Rate withdraw(StageBuilder& builder, const char* kind, const std::string& name,
              const std::string& from, std::optional<double> penalty_per_1000m3,
              const std::function<double(int)>& wanted_cumecs) {
  const Rivers& rivers = builder.network.rivers;
  const double per_mm3 = builder.penalty_per_mm3(from, penalty_per_1000m3,
                                                 builder.system.flow_penalties.below_min_per_mwh);
  const Rate shortfall =
      builder.rate(base::concat("shortfall of ", kind, ' ', name), wanted_cumecs);
  Rate flow;
  add_rate(flow, shortfall, -1);
  for (const int b : builder.blocks) {
    const double per_cumec = per_mm3 * builder.mm3_per_cumec(b);
    flow[b].constant = wanted_cumecs(b);
    builder.charge(Cost::flow_penalty, shortfall[b], per_cumec);
    builder.layout.soft_limits.push_back(
        {kind, name, "cumecs", b, flow[b], wanted_cumecs(b), model::kUnlimited, per_cumec});
  }
  builder.move_water({{rivers.place.at(from), rivers.sea}, flow});
  return flow;
}

void build_withdrawals(StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  for (const Withdrawal& own : builder.system.withdrawals) {
    Rate flow =
        withdraw(builder, "withdrawal", own.name, own.from, own.below_min_penalty_per_1000m3,
                 [&](int b) { return std::max(own.cumecs.at(builder.date, b), 0.0); });
    if (std::ranges::min(own.cumecs.values) < 0) {
      Rate returned = builder.nothing;
      for (const int b : builder.blocks)
        returned[b].constant = std::max(-own.cumecs.at(builder.date, b), 0.0);
      builder.move_water({{rivers.sea, rivers.place.at(own.from)}, returned});
      add_rate(flow, returned, -1);
    }
    builder.publish({own.name, own.from, flow});
  }
}

Thing filling_table(Filling& filling, System& system) {
  Rows rows{{"place", Name{&filling.place, &kWaters}, required("Lake"),
             "A reservoir or a junction.", elsewhere()},
            {"dead_mm3", Number{&filling.dead_mm3, "dead volume"}, required("100"),
             "All that it takes between its dates."},
            {"below_min_penalty_per_1000m3",
             Number{&filling.below_min_penalty_per_1000m3, "penalty for a shortfall"}}};
  add_service_rows(rows, filling.first_stage, filling.last_stage, system);
  return {"the filling of " + filling.place,
          "filling of " + filling.place,
          {&filling.place},
          &filling.origin,
          std::move(rows)};
}

Rows filling_keys(System& system) {
  return {{"fillings", things(Form::list, system.fillings, system, filling_table), Use{},
           "New dams, which must take their dead volume."}};
}

void check_fillings(const System& system, base::Diagnostics& diagnostics) {
  const Rivers rivers = map_rivers(system);
  const char* const word = system.calendar->stage_word;
  std::set<std::string> seen;
  for (const Filling& filling : system.fillings) {
    if (!check_place(filling.place, "A filling is of", rivers, filling.origin, diagnostics))
      continue;
    const Inspection it{filling.place, filling.origin, diagnostics};
    const int r = index_named(system.reservoirs, filling.place);
    it.refuse(!seen.insert(filling.place).second, "is filled twice", "Keep one filling");
    it.refuse(r >= 0 && system.reservoirs[r].in_energy,
              "is measured in energy, so it has no dead volume", "Remove its filling");
    it.refuse(!filling.first_stage || !filling.last_stage, "has a filling without both its dates",
              base::concat("Give first_", word, " and last_", word));
  }
}

void check_filling_dates(const System& system, const Horizon& horizon,
                         base::Diagnostics& diagnostics) {
  for (const Reservoir& lake : system.reservoirs) {
    Inspection{lake.name, lake.origin, diagnostics}.refuse(
        lake.initial_storage > 0 && is_unfilled(system, lake.name, horizon.start),
        "starts with water, but its dead volume is not yet filled",
        "Start it at 0, or correct the dates of its filling");
  }
}

void build_fillings(StageBuilder& builder) {
  const Date date = builder.date;
  for (const Filling& own : builder.system.fillings) {
    const int stages = own.last_stage.value_or(date) - own.first_stage.value_or(date) + 1;
    const double mm3 = is_in_service(own, date) ? own.dead_mm3 / stages : 0;
    const double cumecs = mm3 / (stage_hours(builder.system, date) * kMm3PerCumecHour);
    const Rate flow = withdraw(builder, "filling", own.place, own.place,
                               own.below_min_penalty_per_1000m3, [&](int) { return cumecs; });
    builder.publish({own.place, builder.over_hours(flow, kMm3PerCumecHour)});
  }
}

}  // namespace

Component withdrawals() {
  return {.keys = withdrawal_keys,
          .check = check_withdrawals,
          .build = build_withdrawals,
          .table = {"withdrawals", By::block, {"withdrawal", "from", "flow_cumecs"}}};
}

Component fillings() {
  return {.keys = filling_keys,
          .check = check_fillings,
          .check_horizon = check_filling_dates,
          .build = build_fillings,
          .table = {"fillings", By::stage, {"place", "taken_mm3"}}};
}

}  // namespace drsddp::hydro
