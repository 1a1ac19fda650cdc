#include "base/text.hpp"
#include "hydro/lookup.hpp"
#include "hydro/quantities.hpp"
#include "hydro/table_rows.hpp"

namespace drsddp::hydro {
namespace table {

using base::concat;

Property node_row(std::string& node, const System& system, When when, const std::string& user) {
  const std::string first = system.nodes.empty() ? "" : system.nodes.front().name;
  const bool has_several = system.nodes.size() > 1;
  const Use use = has_several ? required(first) : shown();
  const Name name{&node, Among::nodes, has_several ? "" : first, user};
  return {"node", name, use, "May be left out if there is one node.", {when}};
}

Range up_to_capacity(const char* what, std::optional<double> capacity_mw) {
  if (!capacity_mw) return {};
  // A capacity that is itself wrong is reported once, not again through what it limits.
  return {0, *capacity_mw >= 0 ? *capacity_mw : kLargestNumber,
          concat("Give ", what, " from 0 to the capacity, ", *capacity_mw, " MW")};
}

Property outage_row(Series& outage_mw, std::optional<double> capacity_mw) {
  const Range range = up_to_capacity("an outage", capacity_mw);
  return {"outage_mw", Varying{&outage_mw, "outage", By::block, "outages", range}};
}

namespace {

Property factor_row(const char* key, Series& factor, const char* label, const char* topic) {
  const Range range{0, kMostWeatherFactor,
                    concat("Give a factor from 0 to ", kMostWeatherFactor, ", with 1 as usual")};
  return {key, Varying{&factor, label, By::record, topic, range}, Use{.usual = 1},
          "A factor recorded in the same years as the inflows.", elsewhere()};
}

Thing node_table(Node& node, System& /*system*/) {
  Rows rows{
      {"demand_mw", Varying{&node.demand_mw, "demand", By::block, "demand", any_sign()}, shown()},
      factor_row("demand_factor", node.demand_factor, "demand factor", "demand-factors"),
      {"surplus_cost_per_mwh", Number{&node.surplus_cost_per_mwh, "cost of surplus"}}};
  return {node.name, "node " + node.name, {&node.name}, &node.origin, std::move(rows)};
}

Thing loss_table(LossTranche& loss, Line& line) {
  const Range fraction{0, 1, "Give a fraction from 0 to 1, such as 0.03 for 3%"};
  const Recording by_end{When::always, concat("loss fraction up to ", loss.up_to_mw, " MW")};
  Rows rows{{"up_to_mw", Number{&loss.up_to_mw, "end of a loss tranche"}, required("200"),
             "Cumulative MW.", elsewhere()},
            {"fraction", Number{&loss.fraction, "loss fraction", fraction}, required("0.02"), "",
             by_end}};
  return {label_of(line), "", {}, nullptr, std::move(rows)};
}

Thing line_table(Line& line, System& system) {
  Things losses = things(Form::list, line.losses, line, loss_table);
  losses.from_number = [&line](double fraction) { line.losses = {{line.capacity_mw, fraction}}; };
  Rows rows{{"from", Name{&line.from, Among::nodes}, required("South"), "A node.", elsewhere()},
            {"to", Name{&line.to, Among::nodes}, required("North"), "A node.", elsewhere()},
            {"name", Name{&line.name, Among::any}, {}, "Tells parallel lines apart.", elsewhere()},
            {"capacity_mw", Number{&line.capacity_mw, "capacity"}, required("500")},
            {"losses", losses, {}, "The fraction lost, or tranches by cumulative MW."},
            {"resistance", Number{&line.resistance, "resistance"}, Use{}, "In place of losses.",
             Recording{When::unless_zero}},
            outage_row(line.outage_mw, line.capacity_mw),
            {"cost_per_mwh", Number{&line.cost_per_mwh, "cost of flow"}}};
  add_service_rows(rows, line, system);
  const std::string part = "line " + way_name(line.from, line.to, line.name);
  return {label_of(line), part, {&line.from, &line.to, &line.name}, &line.origin, std::move(rows)};
}

Thing fuel_table(Fuel& fuel, System& /*system*/) {
  Rows rows{
      {"price_per_gj", Varying{&fuel.price_per_gj, "price", By::stage, "fuel-prices", any_sign()},
       required("8")},
      {"co2_tonnes_per_gj", Number{&fuel.co2_tonnes_per_gj, "CO2 content", any_sign()}}};
  return {fuel.name, "fuel " + fuel.name, {&fuel.name}, &fuel.origin, std::move(rows)};
}

Thing thermal_table(ThermalStation& plant, System& system) {
  const Range least = up_to_capacity("a minimum", plant.capacity_mw);
  Rows rows{node_row(plant.node, system),
            {"capacity_mw", Number{&plant.capacity_mw, "capacity"}, required("100")},
            {"fuel", Name{&plant.fuel, Among::fuels}, {}, "Needs a heat rate."},
            {"heat_rate_gj_per_mwh", Number{&plant.heat_rate_gj_per_mwh, "heat rate"},
             plant.fuel.empty() ? Use{} : shown(), "Needs a fuel.", always()},
            {"om_cost_per_mwh", Number{&plant.om_cost_per_mwh, "O&M cost", any_sign()}, shown(),
             "With no fuel, the whole running cost."},
            {"min_mw", Varying{&plant.min_mw, "minimum output", By::block, "min-output", least}},
            outage_row(plant.outage_mw, plant.capacity_mw)};
  add_service_rows(rows, plant, system);
  const std::string part = "thermal station " + plant.name;
  return {plant.name, part, {&plant.name}, &plant.origin, std::move(rows)};
}

Thing fixed_table(FixedStation& plant, System& system) {
  Rows rows{
      node_row(plant.node, system, When::elsewhere),
      {"output_mw", Varying{&plant.output_mw, "output", By::block, "fixed-output", any_sign()},
       required("100")},
      outage_row(plant.outage_mw, std::nullopt),
      factor_row("output_factor", plant.output_factor, "output factor", "output-factors")};
  const std::string part = concat("fixed station ", plant.name, " at ", plant.node);
  return {plant.name, part, {&plant.name}, &plant.origin, std::move(rows)};
}

/// What the two kinds of demand response share. One that is given no name is named by its place.
template <typename Tranche>
Rows tranche_rows(Tranche& tranche, std::size_t place, const System& system, By by,
                  const std::string& topic, const char* amount_key, const char* usual_price) {
  const bool is_share = tranche.limit_is_share;
  const Range range =
      is_share ? Range{0, 1, "Give a share from 0 to 1, such as 0.05 for 5%"} : Range{};
  Varying limit{&tranche.limit, "limit", by, topic + "-limits", range};
  limit.is_share = &tranche.limit_is_share;
  limit.amount_key = amount_key;
  const Name name{&tranche.name, Among::any, concat("tranche ", place)};
  const Varying price{&tranche.price_per_mwh, "price", by, topic + "-prices", any_sign()};
  return {{"name", name, shown(), "Default: tranche N.", {When::never}},
          node_row(tranche.node, system, When::elsewhere, tranche.name),
          {"sector", Name{&tranche.sector, Among::sectors, "all"}, {}, "Default all.", always()},
          {"max_share", limit, shown(1), "Of the demand.",
           Recording{When::unless_zero, is_share ? "share of demand" : "limit"}},
          {"price_per_mwh", price, required(usual_price)}};
}

Thing shedding_table(SheddingTranche& tranche, System& system) {
  Rows rows = tranche_rows(tranche, system.shedding.size(), system, By::block, "shedding", "max_mw",
                           "10000");
  const std::string label = concat("shedding ", tranche.name, " at ", tranche.node);
  const std::string part = "shedding tranche at " + tranche.node;
  return {label, part, {&tranche.name}, &tranche.origin, std::move(rows)};
}

Thing energy_table(EnergyTranche& tranche, System& system) {
  Rows rows = tranche_rows(tranche, system.energy_limits.size(), system, By::stage, "energy",
                           "max_gwh", "0");
  rows.push_back({"blocks", &tranche.blocks, shown(), "Default: all."});
  rows.push_back({"applies",
                  Varying{&tranche.applies,
                          "switch",
                          By::stage,
                          concat("energy-", system.calendar->stages_word),
                          {0, 1}},
                  Use{.usual = 1}, "1 or 0, by stage.",
                  Recording{When::unless_zero, system.calendar->stages_word}});
  const std::string label = concat("energy tranche ", tranche.name, " at ", tranche.node);
  const std::string part = "energy limit at " + tranche.node;
  return {label, part, {&tranche.name}, &tranche.origin, std::move(rows)};
}

Thing rule_table(DecisionRule& rule, System& system) {
  const Name station{&rule.station, Among::hydro_stations, "", "a decision rule"};
  const Name reservoir{&rule.reservoir, Among::water_reservoirs, "", "a decision rule"};
  Rows rows{{"station", station, required("Dam"), "A hydro station.", elsewhere()},
            {"reservoir", reservoir, required("Lake"), "A reservoir."},
            {"flow", choice(rule.flow, {"generation", "spill", "combined"}), shown()},
            {"sense", choice(rule.sense, {"at_most", "equal", "at_least"}), required("at_most"),
             "How the flow compares with the rule."},
            {"intercept_mwh", Number{&rule.intercept_mwh, "intercept", any_sign()}, shown()},
            {"slope_mwh_per_mm3", Number{&rule.slope_mwh_per_mm3, "slope", any_sign()}, shown()},
            {system.calendar->stages_word, &rule.seasons, shown(), "Of the year. Default: all."}};
  const std::string label = "the decision rule on " + rule.station;
  return {label, "decision rule of " + rule.station, {}, &rule.origin, std::move(rows)};
}

Thing term_table(ConstraintTerm& term, UserConstraint& constraint) {
  std::vector<std::string> keys;
  keys.reserve(kQuantities.size());
  for (const NamedQuantity& quantity : kQuantities) keys.emplace_back(quantity.key);
  const NamedQuantity& own = kQuantities.at(term.quantity);
  const Recording by_term{When::always, concat(own.key, " of ", term.of)};
  Rows rows{
      {"quantity", choice(term.quantity, keys), required("generation_mw"), "", elsewhere()},
      {"of", Name{&term.of, own.among}, {}, "Left out, it is all fuels.", elsewhere()},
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

Thing terminal_table(TerminalTranche& tranche, System& /*system*/) {
  const Recording by_end{When::always, concat("value_per_mwh up to ", tranche.up_to_gwh, " GWh")};
  Rows rows{{"up_to_gwh", Number{&tranche.up_to_gwh, "stored energy"}, required("1000"),
             "Cumulative GWh.", elsewhere()},
            {"value_per_mwh", Number{&tranche.value_per_mwh, "value"}, required("80"),
             "No higher than the tranche before.", by_end}};
  return {"a terminal tranche", "", {}, &tranche.origin, std::move(rows)};
}

Thing penalty_table(FlowPenalties& penalties) {
  const FlowPenalties usual;
  const bool has_usual_prices = penalties.below_min_per_mwh == usual.below_min_per_mwh &&
                                penalties.above_max_per_mwh == usual.above_max_per_mwh;
  const Use::Need need = has_usual_prices ? Use::Need::optional : Use::Need::shown;
  const Number below{&penalties.below_min_per_mwh, "default penalty below a minimum flow"};
  const Number above{&penalties.above_max_per_mwh, "default penalty above a maximum flow"};
  Rows rows{{"below_min_flow_per_mwh", below, {need, usual.below_min_per_mwh}, "", always()},
            {"above_max_flow_per_mwh", above, {need, usual.above_max_per_mwh}, "", always()},
            {"energy_content", choice(penalties.energy_content, kPenaltyContentNames), Use{},
             "Whose water turns those prices into prices per m3."},
            {"negative_inflow_per_1000m3",
             Number{&penalties.negative_inflow_per_1000m3, "penalty on a negative inflow"}, Use{},
             "On what a dry place cannot lose. Default: more than the water could be worth."}};
  return {"the system", "penalties", {}, nullptr, std::move(rows)};
}

}  // namespace
}  // namespace table

Choice calendar_choice(const Calendar*& calendar) {
  Choice calendars{{},
                   static_cast<int>(std::ranges::find(kCalendars, calendar) - kCalendars.begin()),
                   [&calendar](int index) { calendar = kCalendars.at(index); }};
  for (const Calendar* each : kCalendars) calendars.words.push_back(each->stages_word);
  return calendars;
}

Thing describe(System& system) {
  using namespace table;
  const auto by_name = [&](auto& items, auto table) {
    return things(Form::by_name, items, system, table);
  };
  const auto list = [&](auto& items, auto table) {
    return things(Form::list, items, system, table);
  };
  const Varying hours{&system.hours, "number of hours per block", By::block, "hours"};
  const Varying carbon{&system.carbon_price_per_tonne, "carbon price", By::stage, "carbon-price",
                       any_sign()};
  const Use hours_use =
      system.blocks.size() > 1 ? required("[48, 120]") : shown(system.calendar->usual_hours);
  const Things penalties{Form::single, {penalty_table(system.flow_penalties)}};
  const bool has_only_energy =
      !system.catchments.empty() && names_measured(system.catchments, false).empty();
  Rows rows{
      {"calendar", calendar_choice(system.calendar), {}, "What a stage is.", elsewhere()},
      {"currency", Name{&system.currency, Among::any, System().currency}, Use{},
       "A label for money. Default $.", Recording{When::never}},
      {"blocks", &system.blocks, shown(), "The load blocks' names. Default: one block.",
       Recording{When::always, "names", "load blocks"}},
      {"hours_per_block", hours, hours_use, "Required if there are several blocks.",
       Recording{When::unless_zero, "hours"}},
      {"stage_lengths", choice(system.has_real_lengths, {"as_given", "real"}), Use{},
       "real: each stage has its real hours, which the blocks share as in hours_per_block.",
       Recording{When::unless_usual, "stage_lengths"}},
      {"nodes", by_name(system.nodes, node_table), required("{Town: {demand_mw: 100}}"),
       "Where power is balanced."},
      {"lines", list(system.lines, line_table), Use{},
       "Transmission. A reverse line that is not listed copies the forward one."},
      {"reservoirs", by_name(system.reservoirs, reservoir_table),
       required("{Lake: {initial_mm3: 50, max_mm3: 100}}")},
      {"arcs", list(system.arcs, arc_table), {}, "Rivers and canals."},
      {"hydro_stations", by_name(system.hydro_stations, hydro_table)},
      {"pumps", by_name(system.pumps, pump_table)},
      {"withdrawals", by_name(system.withdrawals, withdrawal_table), Use{},
       "Water that leaves the rivers for good."},
      {"fuels", by_name(system.fuels, fuel_table)},
      {"carbon_price_per_tonne", carbon, {}, "", {When::unless_usual, "price_per_tonne", "carbon"}},
      {"thermal_stations", by_name(system.thermal_stations, thermal_table)},
      {"fixed_stations", by_name(system.fixed_stations, fixed_table), Use{},
       "Generation that is not dispatched."},
      {"shedding", list(system.shedding, shedding_table), {}, "Load that may be shed."},
      {"energy_limits", list(system.energy_limits, energy_table), Use{},
       "Caps on a sector's shedding in a stage."},
      {"decision_rules", list(system.decision_rules, rule_table), Use{},
       "Limits on a station's MWh by a reservoir's start storage plus inflow."},
      {"constraints", by_name(system.constraints, constraint_table), Use{},
       "Linear limits on flows, outputs and storages."},
      {"terminal_value", list(system.terminal_value, terminal_table), Use{},
       "The value of the energy stored after the last stage.",
       Recording{When::always, "", kTerminalValuePart}},
      {"inflows_cumecs", InflowRecord{&system.catchments, false}, has_only_energy ? Use{} : shown(),
       "A CSV file with a column per catchment, or a series by reservoir or junction.",
       elsewhere()},
      {"inflows_mw", InflowRecord{&system.catchments, true}, Use{},
       "The same, for reservoirs that are measured in energy.", elsewhere()},
      {"penalties", penalties, {}, "Default penalties on soft flow limits."}};
  return {"", "", {}, &system.origin, std::move(rows)};
}

}  // namespace drsddp::hydro
