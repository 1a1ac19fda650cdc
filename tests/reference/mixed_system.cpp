#include "reference/mixed_system.hpp"

#include <algorithm>

#include "ambiguity/measures.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace drsddp::reference {
namespace {

using base::concat;

class Dice {
 public:
  explicit Dice(int seed) : random_(base::Random::keyed(13, seed)) {}

  bool chance() { return random_.uniform() < 0.65; }
  int below(int limit) { return random_.below(limit); }
  double between(double low, double high) { return random_.uniform(low, high); }
  double maybe(double low, double high) { return chance() ? between(low, high) : 0; }
  ByStage by_stage(double low, double high) {
    return {between(low, high), between(low, high), between(low, high)};
  }
  ByYearAndStage by_year(double low, double high) {
    return {by_stage(low, high), by_stage(low, high), by_stage(low, high)};
  }

 private:
  base::Random random_;
};

void draw_water(MixedSystem& s, Dice& dice) {
  for (ByYearAndStage& record : s.inflows) record = dice.by_year(0, dice.between(10, 90));
  for (int r = 0; r < 3; ++r) {
    s.capacity[r] = dice.between(20, 80) * s.stage_hours * (r == 2 ? 0.001 : 0.0036);
    s.initial[r] = dice.between(0, s.capacity[r]);
    if (dice.chance()) s.least_storage[r] = dice.by_stage(0, 0.7 * s.capacity[r]);
    s.storage_penalty[r] = dice.between(1e3, 2e5);
  }
  s.evaporation_mm = dice.maybe(-30, 200);
  s.area_km2 = dice.between(1, 30);
  s.area_km2_per_mm3 = dice.maybe(0, 0.3);
  s.high_mw_per_cumec = dice.by_stage(0.7, 1.1);
  for (int planes = dice.below(4); planes > 0; --planes) {
    s.high_planes.push_back(
        {dice.maybe(0, 9), dice.between(0.5, 1.1), dice.maybe(0, 20 / s.capacity[0])});
  }
  s.high_travel_hours = dice.maybe(0, 2.2 * s.stage_hours);
  s.high_flow_before = s.high_travel_hours > 0 ? dice.maybe(0, 40) : 0;
  s.canal_travel_hours = dice.below(3) * dice.maybe(0, s.stage_hours / 2);
  s.canal_flow_before = s.canal_travel_hours > 0 ? dice.maybe(0, 9) : 0;
  if (dice.chance()) s.canal_least = dice.by_stage(0, 10);
  s.canal_most = dice.by_stage(10, 30);
  s.run_first_stage = dice.below(3);
  s.run_least_outflow = dice.maybe(0, 50);
  s.run_least_release = dice.maybe(0, 30);
  s.run_least_mw = dice.maybe(0, 15);
  s.low_spillway = dice.between(0, 30);
  s.low_spill_per_1000m3 = dice.maybe(0, 9);
  s.pool_spill_per_mwh = dice.maybe(0, 20);
  s.pump_cumecs = dice.maybe(0, 30);
  s.withdrawal_cumecs = {dice.maybe(0, 15), dice.maybe(0, 15)};
}

void draw_power(MixedSystem& s, Dice& dice) {
  s.cold = dice.chance() ? dice.by_year(0.7, 1.4) : dice.by_year(1, 1);
  s.wind = dice.chance() ? dice.by_year(0, 2) : dice.by_year(1, 1);
  s.demand_mw = {{{dice.between(100, 260), dice.between(30, 120)},
                  {dice.between(10, 70), dice.between(0, 30)}}};
  s.surplus_per_mwh = {dice.maybe(0, 30), dice.maybe(0, 30)};
  s.coal_least_mw = dice.maybe(0, 30);
  s.old_line_last_stage = dice.below(3);
  s.line_per_mwh = {dice.maybe(0, 9), dice.maybe(0, 9)};
  s.corridor_mw = dice.maybe(30, 90);
  s.co2_cap_tonnes = dice.maybe(30, 70) * s.stage_hours;
  s.reserve_mm3 = dice.maybe(0, s.capacity[0]);
}

/// Coal's least output can always be fuelled, and fits within a hard budget.
void draw_accounts(MixedSystem& s, Dice& dice) {
  s.coal_per_gj = dice.by_stage(1, 8);
  s.pile_gj = dice.maybe(100, 900) * s.stage_hours;
  s.pile_initial_gj = dice.between(0, s.pile_gj);
  s.pile_delivery_gj = dice.between(300, 600) * s.stage_hours;
  s.pile_end_per_gj = dice.maybe(0, 5);
  s.cheap_coal_gj = dice.maybe(0, 300) * s.stage_hours;
  s.contract_is_for_coal = !dice.chance();
  s.renewal_stage = dice.below(3);
  s.contract_per_gj = dice.between(2, 14);
  s.contract_max_gj = dice.maybe(100, 900) * s.stage_hours;
  s.contract_min_gj = dice.maybe(0, s.contract_max_gj);
  s.contract_taken_gj = dice.maybe(0, s.contract_max_gj / 2);
  s.co2_budget_tonnes = dice.maybe(85, 150) * s.stage_hours;
  s.co2_budget_penalty = dice.maybe(20, 400);
  const double middle_mwh = dice.between(-20, 80) * s.stage_hours;
  if (dice.chance()) s.balance_least_mwh = middle_mwh - 5 * s.stage_hours;
  if (!dice.chance()) s.balance_most_mwh = middle_mwh + 5 * s.stage_hours;
}

void draw_cascade(MixedSystem& s, Dice& dice) {
  s.weir_has_pond = dice.chance();
  s.weir_evaporation_mm = dice.maybe(-20, 100);
  s.withdrawal_cumecs[1] -= dice.maybe(0, 15);
  s.high_mw_per_spill = s.high_planes.size() > 1 ? -dice.maybe(0, 0.4) : 0;
  s.low_rise_m = dice.maybe(0, 8);
  if (!dice.chance()) {
    s.lower_dead_mm3 = dice.between(0, s.capacity[1]);
    s.initial[1] = 0;
  }
  s.gas_mw = dice.by_stage(30, 60);
  s.gas_om_per_mwh = dice.by_stage(0, 20);
  s.new_line_mw = dice.by_stage(20, 60);
  s.corridor_first_stage = dice.below(2);
  s.corridor_last_stage = 1 + dice.below(2);
  if (dice.chance()) s.group_share = dice.by_stage(0.1, 0.8);
  s.group_upper_mm3 = std::min(dice.between(0.3, 1.5), 1.0) * s.capacity[0];
  s.group_charged_stage = dice.below(4);
  s.gas_notice = dice.below(3);
  s.gas_committed_mw = dice.by_stage(0, 30);
}

std::string pair_yaml(const Pair& values) { return concat('[', values[0], ", ", values[1], ']'); }

std::string stages_yaml(const ByStage& values) {
  return concat("{weeks: {1: ", values[0], ", 2: ", values[1], "}, otherwise: ", values[2], '}');
}

std::string record_yaml(const ByYearAndStage& years) {
  return concat("{years: {2001: ", stages_yaml(years[0]), ", 2002: ", stages_yaml(years[1]),
                ", 2003: ", stages_yaml(years[2]), "}}");
}

std::string storage_yaml(const MixedSystem& s, int r, const char* unit) {
  return concat("initial_", unit, ": ", s.initial[r], ", max_", unit, ": ", s.capacity[r], ", min_",
                unit, ": ", stages_yaml(s.least_storage[r]), ", below_min_penalty_per_", unit, ": ",
                s.storage_penalty[r]);
}

std::string water_yaml(const MixedSystem& s) {
  std::string planes;
  for (const auto& [mw, per_cumec, per_mm3] : s.high_planes) {
    planes += concat("{mw: ", mw, ", mw_per_cumec: ", per_cumec, ", mw_per_mm3: ", per_mm3,
                     ", mw_per_spilled_cumec: ", planes.empty() ? s.high_mw_per_spill : 0, "},");
  }
  return concat(
      "reservoirs:\n  Upper: {", storage_yaml(s, 0, "mm3"), ", evaporation_mm: ", s.evaporation_mm,
      ", area_km2: ", s.area_km2, ", area_km2_per_mm3: ", s.area_km2_per_mm3,
      ", evaporation_penalty_per_1000m3: 900}\n  Lower: {", storage_yaml(s, 1, "mm3"),
      "}\n  Region: {", storage_yaml(s, 2, "gwh"),
      "}\narcs:\n  - {from: Upper, to: Lower, min_cumecs: ", stages_yaml(s.canal_least),
      ", max_cumecs: ", stages_yaml(s.canal_most), ", travel_hours: ", s.canal_travel_hours,
      ", flow_before_cumecs: ", s.canal_flow_before,
      ", below_min_penalty_per_1000m3: 40, above_max_penalty_per_1000m3: 6}",
      "\nhydro_stations:\n  High: {from: Upper, to: Weir, node: South, capacity_mw: 55, ",
      "max_release_cumecs: 60, mw_per_cumec: ", stages_yaml(s.high_mw_per_cumec),
      ", head_planes: [", planes, "], travel_hours: ", s.high_travel_hours,
      ", flow_before_cumecs: ", s.high_flow_before,
      "}\n  Run: {from: Weir, to: Lower, node: South, capacity_mw: 25, mw_per_cumec: 0.5, ",
      "first_week: 2025-", s.run_first_stage + 1, ", min_outflow_cumecs: ", s.run_least_outflow,
      ", min_release_cumecs: ", s.run_least_release, ", min_mw: ", s.run_least_mw,
      ", below_min_penalty_per_1000m3: 25, below_min_penalty_per_mwh: 70}",
      "\n  Low: {from: Lower, to: SEA, node: North, capacity_mw: 40, mw_per_cumec: 0.4, ",
      "om_cost_per_mwh: 2, overspill_penalty_per_1000m3: 3, spillway_max_cumecs: ", s.low_spillway,
      ", spill_cost_per_1000m3: ", s.low_spill_per_1000m3,
      s.low_rise_m == 0 ? ""
                        : concat(", max_release_cumecs: 100, tailwater_rise: [{outflow_cumecs: 0, "
                                 "rise_m: 0}, {outflow_cumecs: 300, rise_m: ",
                                 3 * s.low_rise_m, "}]"),
      "}\n  Pool: {from: Region, to: SEA, node: North, capacity_mw: 45, spill_cost_per_mwh: ",
      s.pool_spill_per_mwh,
      "}\npumps: {Lift: {from: Lower, to: Upper, node: South, mw_per_cumec: 1.8, max_cumecs: ",
      s.pump_cumecs, "}}\nwithdrawals:\n  Farms: {from: Weir, below_min_penalty_per_1000m3: 30, ",
      "cumecs: ", pair_yaml(s.withdrawal_cumecs),
      "}\ninflows_cumecs:\n  Upper: ", record_yaml(s.inflows[0]),
      "\n  Weir: ", record_yaml(s.inflows[1]), "\n  Lower: ", record_yaml(s.inflows[2]),
      "\ninflows_mw: {Region: ", record_yaml(s.inflows[3]), "}\n");
}

std::string power_yaml(const MixedSystem& s) {
  return concat(
      "nodes:\n  North: {demand_mw: ", pair_yaml(s.demand_mw[0]),
      ", demand_factor: ", record_yaml(s.cold), ", surplus_cost_per_mwh: ", s.surplus_per_mwh[0],
      "}\n  South: {demand_mw: ", pair_yaml(s.demand_mw[1]),
      ", surplus_cost_per_mwh: ", s.surplus_per_mwh[1],
      "}\nlines:\n  - {from: South, to: North, name: Old, capacity_mw: 30, losses: 0.06, ",
      "last_week: 2025-", s.old_line_last_stage + 1, ", cost_per_mwh: ", s.line_per_mwh[0],
      "}\n  - {from: South, to: North, name: New, capacity_mw: ", stages_yaml(s.new_line_mw),
      ", cost_per_mwh: ", s.line_per_mwh[1], R"(}
shedding:
  - {node: North, max_share: 0.1, price_per_mwh: 300}
  - {node: North, price_per_mwh: 1500}
  - {node: South, price_per_mwh: 1200}
thermal_stations:
  Coal: {node: North, capacity_mw: 60, fuel: Coal, heat_rate_gj_per_mwh: 10, min_mw: )",
      s.coal_least_mw, "}\n  Gas: {node: North, fuel: Gas, heat_rate_gj_per_mwh: 8, capacity_mw: ",
      stages_yaml(s.gas_mw), ", om_cost_per_mwh: ", stages_yaml(s.gas_om_per_mwh),
      "}\nfixed_stations: {Wind: {node: South, output_mw: 20, output_factor: ", record_yaml(s.wind),
      "}}\n");
}

std::string fuels_yaml(const MixedSystem& s) {
  std::string text = concat(
      "fuels:\n  Gas: {price_per_gj: 12, co2_tonnes_per_gj: 0.05}\n",
      "  Coal:\n    co2_tonnes_per_gj: 0.09\n    price_per_gj: ", stages_yaml(s.coal_per_gj), '\n');
  if (s.pile_gj > 0) {
    const std::string offers = concat("{max_delivery_gj: ", s.cheap_coal_gj,
                                      "}, {max_delivery_gj: 1e6, premium_per_gj: 2}");
    text +=
        concat("    stock: {initial_gj: ", s.pile_initial_gj, ", max_gj: ", s.pile_gj,
               ", max_delivery_gj: ", s.pile_delivery_gj, ", end_value_per_gj: ", s.pile_end_per_gj,
               ", offers: [", s.cheap_coal_gj > 0 ? offers : "", "]}\n");
  }
  if (s.contract_max_gj == 0) return text;
  return concat(text, "contracts:\n  Deal: {fuel: ", s.contract_is_for_coal ? "Coal" : "Gas",
                ", price_per_gj: ", s.contract_per_gj, ", min_gj: ", s.contract_min_gj,
                ", max_gj: ", s.contract_max_gj, ", taken_gj: ", s.contract_taken_gj,
                ", renews: yearly, first_week: 2020-", s.renewal_stage + 1, "}\n");
}

std::string budgets_yaml(const MixedSystem& s) {
  const auto key_if = [](bool is_given, const char* key, double value) {
    return is_given ? concat(", ", key, ": ", value) : "";
  };
  std::string text;
  if (s.co2_budget_tonnes > 0) {
    text += concat(
        "  Budget: {terms: [{quantity: co2_tonnes}], over: horizon, at_most: ", s.co2_budget_tonnes,
        key_if(s.co2_budget_penalty > 0, "penalty_per_unit", s.co2_budget_penalty), "}\n");
  }
  const std::string limits =
      key_if(s.balance_least_mwh > -HUGE_VAL, "at_least", s.balance_least_mwh) +
      key_if(s.balance_most_mwh < HUGE_VAL, "at_most", s.balance_most_mwh);
  if (limits.empty()) return text;
  return concat(text, "  Balance: {terms: [{quantity: generation_mwh, of: Pool}, {quantity: ",
                "generation_mwh, of: Coal, times: -0.5}], over: year, so_far: 100, ",
                "penalty_per_unit: 45", limits, "}\n");
}

std::string constraints_yaml(const MixedSystem& s) {
  std::string text = "constraints:\n";
  if (s.corridor_mw > 0) {
    text += concat("  Corridor: {terms: [{quantity: line_mw, of: South to North}, {quantity: ",
                   "generation_mw, of: Low, times: 0.5}, {quantity: pumped_cumecs, of: Lift, ",
                   "times: -1}], penalty_per_unit: 150, at_most: ", s.corridor_mw,
                   ", first_week: 2025-", s.corridor_first_stage + 1, ", last_week: 2025-",
                   s.corridor_last_stage + 1, "}\n");
  }
  if (s.co2_cap_tonnes > 0) {
    text +=
        concat("  Carbon: {terms: [{quantity: co2_tonnes}], at_most: ", s.co2_cap_tonnes, "}\n");
  }
  if (s.reserve_mm3 > 0) {
    text += concat("  Reserve: {terms: [{quantity: storage_mm3, of: Upper}, {quantity: spill_mm3, ",
                   "of: High, times: -0.5}, {quantity: release_mm3, of: Low, times: 0.1}], ",
                   "penalty_per_unit: 20000, at_least: ", s.reserve_mm3, "}\n");
  }
  return text;
}

std::string cascade_yaml(const MixedSystem& s) {
  std::string text = concat(
      "junctions:\n  Weir: {pondage: ", s.weir_has_pond ? "daily" : "none",
      ", area_km2: 20, evaporation_mm: ", s.weir_evaporation_mm,
      ", evaporation_penalty_per_1000m3: 800}\nreservoir_groups:\n  All: {members: [{reservoir: "
      "Upper, up_to_mm3: ",
      s.group_upper_mm3,
      "}, {reservoir: Lower}, {reservoir: Region}], below_min_penalty_per_mwh: 90, min_share: ",
      stages_yaml(s.group_share),
      s.group_charged_stage > 0 ? concat(", charged_in_week: ", s.group_charged_stage) : "", "}\n");
  if (s.lower_dead_mm3 > 0) {
    text +=
        concat("fillings: [{place: Lower, dead_mm3: ", s.lower_dead_mm3, ", first_week: 2024-",
               s.monthly ? 12 : 52, ", last_week: 2025-1, below_min_penalty_per_1000m3: 35}]\n");
  }
  if (s.gas_notice == 0) return text;
  return concat(text, "commitments: [{station: Gas, notice_weeks: ", s.gas_notice,
                ", committed_mw: ", stages_yaml(s.gas_committed_mw), "}]\n");
}

std::string in_calendar(std::string text, bool monthly) {
  for (std::size_t at = 0; monthly && (at = text.find("week", at)) != std::string::npos;) {
    text.replace(at, 4, "month");
  }
  return text;
}

}  // namespace

MixedSystem::MixedSystem(int seed) : monthly(seed % 2 == 1), stage_hours(monthly ? 730 : 168) {
  Dice dice(seed);
  hours[0] = dice.between(0.2, 0.5) * stage_hours;
  hours[1] = stage_hours - hours[0];
  annual_discount = 1 - dice.maybe(0, 0.5);
  risk.radius = dice.maybe(0, 0.6);
  draw_water(*this, dice);
  draw_power(*this, dice);
  draw_accounts(*this, dice);
  draw_cascade(*this, dice);
}

std::string MixedSystem::system_yaml() const {
  return in_calendar(
      concat("calendar: weeks\nblocks: [day, night]\nhours_per_block: ", pair_yaml(hours), '\n',
             water_yaml(*this), power_yaml(*this), cascade_yaml(*this), fuels_yaml(*this),
             constraints_yaml(*this), budgets_yaml(*this)),
      monthly);
}

std::string MixedSystem::config_yaml() const {
  std::string parameters;
  for (const auto& [key, member] : definition_of(risk.measure).parameters)
    parameters += concat(", ", key, ": ", risk.*member);
  if (later_risk) {
    parameters += concat(", weight_from: {2025-2: ", later_risk->weight,
                         "}, tail_from: {2025-2: ", later_risk->tail, '}');
  }
  return in_calendar(concat("horizon: {start_year: 2025, weeks: ", stages, ", annual_discount: ",
                            annual_discount, "}\ninflows: {years: 2001-2003}\nrisk: {measure: ",
                            ambiguity::measure_name(risk.measure), parameters, "}\n"),
                     monthly);
}

}  // namespace drsddp::reference
