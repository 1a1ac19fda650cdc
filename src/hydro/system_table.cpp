#include "base/text.hpp"
#include "hydro/properties.hpp"

/// Each row is a key, its member with a label and a range (0 or more, unless given), how a file
/// holds it, help, and how a policy records it. Rows are in the order in which they are written.
namespace drsddp::hydro {
namespace {

using base::concat;
using Form = Things::Form;
using Rows = std::vector<Property>;
using When = Recording::When;

Range any_sign() { return {-kLargestNumber}; }
Recording always() { return {When::always}; }
Recording elsewhere() { return {When::elsewhere}; }

/// `describe_one(item, owner)` gives an item's table.
template <typename Item, typename Owner>
Things things(Form form, std::vector<Item>& items, Owner& owner,
              Thing (*describe_one)(Item&, Owner&)) {
  Things list{form};
  for (Item& item : items) list.all.push_back(describe_one(item, owner));
  list.add = [&items, &owner, describe_one] { return describe_one(items.emplace_back(), owner); };
  return list;
}

Property node_row(std::string& node, const System& system, When when = When::unless_usual,
                  const std::string& user = "") {
  const std::string first = system.nodes.empty() ? "" : system.nodes.front().name;
  const bool has_several = system.nodes.size() > 1;
  const Use use = has_several ? required(first) : shown();
  const Name name{&node, Among::nodes, has_several ? "" : first, user};
  return {"node", name, use, "May be left out if there is one node.", {when}};
}

Property outage_row(Series& outage_mw, std::optional<double> capacity_mw) {
  Range range;
  if (capacity_mw) {
    // A capacity that is itself wrong is reported once, not again through its outage.
    if (*capacity_mw >= 0) range.high = *capacity_mw;
    range.remedy = concat("Give an outage from 0 to the capacity, ", *capacity_mw, " MW");
  }
  return {"outage_mw", Varying{&outage_mw, "outage", By::block, "outages", range}};
}

Thing node_table(Node& node, System& /*system*/) {
  Rows rows{
      {"demand_mw", Varying{&node.demand_mw, "demand", By::block, "demand", any_sign()}, shown()}};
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

Thing line_table(Line& line, System& /*system*/) {
  Things losses = things(Form::list, line.losses, line, loss_table);
  losses.from_number = [&line](double fraction) { line.losses = {{line.capacity_mw, fraction}}; };
  Rows rows{{"from", Name{&line.from, Among::nodes}, required("South"), "A node.", elsewhere()},
            {"to", Name{&line.to, Among::nodes}, required("North"), "A node.", elsewhere()},
            {"capacity_mw", Number{&line.capacity_mw, "capacity"}, required("500")},
            {"losses", losses, {}, "The fraction lost, or tranches by cumulative MW."},
            {"resistance", Number{&line.resistance, "resistance"}, Use{}, "In place of losses.",
             Recording{When::unless_zero}},
            outage_row(line.outage_mw, line.capacity_mw)};
  const std::string part = concat("line ", line.from, " to ", line.to);
  return {label_of(line), part, {&line.from, &line.to}, &line.origin, std::move(rows)};
}

Thing contingent_table(ContingentTranche& tranche, Reservoir& lake) {
  const std::string name = concat("contingent tranche ", &tranche - lake.contingent.data() + 1);
  const Range negative{-kLargestNumber, 0, "Give its floor in Mm3 as a negative number"};
  const Varying level{&tranche.level_mm3, "level", By::stage, "contingent-levels", negative};
  const Varying price{&tranche.penalty_per_mm3_week, "penalty", By::stage, "contingent-penalties"};
  const auto as = [&](const char* key) { return Recording{When::unless_usual, name + key}; };
  Rows rows{
      {"level_mm3", level, required("-20"), "Its floor, which is negative.", as(" level_mm3")},
      {"penalty_per_mm3_week", price, required("1000"), "", as(" penalty_per_mm3_week")}};
  return {concat(name, " of ", lake.name), "", {&lake.name}, nullptr, std::move(rows)};
}

Thing reservoir_table(Reservoir& lake, System& /*system*/) {
  Rows rows{{"initial_mm3", Number{&lake.initial_mm3, "initial storage", any_sign()},
             required("50"), "Storage at the start, in millions of m3.", elsewhere()},
            {"max_mm3", Varying{&lake.max_mm3, "maximum storage", By::stage, "max-storage"},
             required("100"), "The most that it holds at the end of a week."},
            {"energy_mwh_per_mm3", Number{&lake.energy_mwh_per_mm3, "energy content"}, Use{},
             "Replaces the energy content of its best path to the sea."},
            {"contingent", things(Form::list, lake.contingent, lake, contingent_table), Use{},
             "Storage below 0, at a price."}};
  return {lake.name, "reservoir " + lake.name, {&lake.name}, &lake.origin, std::move(rows)};
}

Thing arc_table(Arc& arc, System& /*system*/) {
  const char* const place = "A reservoir, a junction or SEA.";
  Rows rows{{"from", Name{&arc.from, Among::waters}, required("Lake"), place, elsewhere()},
            {"to", Name{&arc.to, Among::waters}, required("SEA"), place, elsewhere()},
            {"min_cumecs", Number{&arc.min_cumecs, "minimum flow"}, {}, "A soft minimum."},
            {"max_cumecs", Number{&arc.max_cumecs, "maximum flow"}, {}, "A soft maximum."},
            {"below_min_penalty_per_1000m3",
             Number{&arc.below_min_penalty_per_1000m3, "penalty below the minimum"}},
            {"above_max_penalty_per_1000m3",
             Number{&arc.above_max_penalty_per_1000m3, "penalty above the maximum"}}};
  const std::string part = concat("arc ", arc.from, " to ", arc.to);
  return {label_of(arc), part, {&arc.from, &arc.to}, &arc.origin, std::move(rows)};
}

Thing hydro_table(HydroStation& plant, System& system) {
  Rows rows{{"from", Name{&plant.from, Among::waters}, required("Lake"), "Its head water."},
            {"to", Name{&plant.to, Among::waters}, required("SEA"), "Its tail water, or SEA."},
            node_row(plant.node, system),
            {"capacity_mw", Number{&plant.capacity_mw, "capacity"}, required("100")},
            {"mw_per_cumec", Number{&plant.mw_per_cumec, "specific power"}, required("0.9")},
            {"spillway_max_cumecs", Number{&plant.spillway_max_cumecs, "spillway limit"}},
            {"overspill_penalty_per_1000m3",
             Number{&plant.overspill_penalty_per_1000m3, "overspill penalty"}},
            {"om_cost_per_mwh", Number{&plant.om_cost_per_mwh, "O&M cost", any_sign()}},
            outage_row(plant.outage_mw, plant.capacity_mw)};
  return {plant.name, "hydro station " + plant.name, {&plant.name}, &plant.origin, std::move(rows)};
}

Thing fuel_table(Fuel& fuel, System& /*system*/) {
  Rows rows{
      {"price_per_gj", Varying{&fuel.price_per_gj, "price", By::stage, "fuel-prices", any_sign()},
       required("8")},
      {"co2_tonnes_per_gj", Number{&fuel.co2_tonnes_per_gj, "CO2 content", any_sign()}}};
  return {fuel.name, "fuel " + fuel.name, {&fuel.name}, &fuel.origin, std::move(rows)};
}

Thing thermal_table(ThermalStation& plant, System& system) {
  const Recording service{When::unless_usual, "out of service"};
  Rows rows{node_row(plant.node, system),
            {"capacity_mw", Number{&plant.capacity_mw, "capacity"}, required("100")},
            {"fuel", Name{&plant.fuel, Among::fuels}, {}, "Needs a heat rate."},
            {"heat_rate_gj_per_mwh", Number{&plant.heat_rate_gj_per_mwh, "heat rate"},
             plant.fuel.empty() ? Use{} : shown(), "Needs a fuel.", always()},
            {"om_cost_per_mwh", Number{&plant.om_cost_per_mwh, "O&M cost", any_sign()}, shown(),
             "With no fuel, the whole running cost."},
            {"first_week", ServiceEnd{&plant.first_week, &plant.last_week, true}, Use{},
             "Its first week in service.", service},
            {"last_week", ServiceEnd{&plant.first_week, &plant.last_week, false}, Use{},
             "Its last week in service.", service},
            outage_row(plant.outage_mw, plant.capacity_mw)};
  const std::string part = "thermal station " + plant.name;
  return {plant.name, part, {&plant.name}, &plant.origin, std::move(rows)};
}

Thing fixed_table(FixedStation& plant, System& system) {
  Rows rows{
      node_row(plant.node, system, When::elsewhere),
      {"output_mw", Varying{&plant.output_mw, "output", By::block, "fixed-output", any_sign()},
       required("100")},
      outage_row(plant.outage_mw, std::nullopt)};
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
  rows.push_back({"applies", Varying{&tranche.applies, "switch", By::stage, "energy-weeks", {0, 1}},
                  Use{.usual = 1}, "1 or 0, by week.", Recording{When::unless_zero, "weeks"}});
  const std::string label = concat("energy tranche ", tranche.name, " at ", tranche.node);
  const std::string part = "energy limit at " + tranche.node;
  return {label, part, {&tranche.name}, &tranche.origin, std::move(rows)};
}

Thing rule_table(DecisionRule& rule, System& /*system*/) {
  const Name station{&rule.station, Among::hydro_stations, "", "a decision rule"};
  const Name reservoir{&rule.reservoir, Among::reservoirs, "", "a decision rule"};
  Rows rows{{"station", station, required("Dam"), "A hydro station.", elsewhere()},
            {"reservoir", reservoir, required("Lake"), "A reservoir."},
            {"flow", choice(rule.flow, {"generation", "spill", "combined"}), shown()},
            {"sense", choice(rule.sense, {"at_most", "equal", "at_least"}), required("at_most"),
             "How the flow compares with the rule."},
            {"intercept_mwh", Number{&rule.intercept_mwh, "intercept", any_sign()}, shown()},
            {"slope_mwh_per_mm3", Number{&rule.slope_mwh_per_mm3, "slope", any_sign()}, shown()},
            {"weeks", &rule.weeks, shown(), "Of the year. Default: all."}};
  const std::string label = "the decision rule on " + rule.station;
  return {label, "decision rule of " + rule.station, {}, &rule.origin, std::move(rows)};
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
  const Use::Need need = penalties == usual ? Use::Need::optional : Use::Need::shown;
  const Number below{&penalties.below_min_per_mwh, "default penalty below a minimum flow"};
  const Number above{&penalties.above_max_per_mwh, "default penalty above a maximum flow"};
  Rows rows{{"below_min_flow_per_mwh", below, {need, usual.below_min_per_mwh}, "", always()},
            {"above_max_flow_per_mwh", above, {need, usual.above_max_per_mwh}, "", always()}};
  return {"the system", "penalties", {}, nullptr, std::move(rows)};
}

}  // namespace

Thing describe(System& system) {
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
  Rows rows{
      {"blocks", &system.blocks, shown(), "The load blocks' names. Default: one block.",
       Recording{When::always, "names", "load blocks"}},
      {"hours_per_block", hours, hours_use, "Required if there are several blocks.",
       Recording{When::unless_zero, "hours"}},
      {"nodes", by_name(system.nodes, node_table), required("{Town: {demand_mw: 100}}"),
       "Where power is balanced."},
      {"lines", list(system.lines, line_table), Use{},
       "Transmission. A reverse line that is not listed copies the forward one."},
      {"reservoirs", by_name(system.reservoirs, reservoir_table),
       required("{Lake: {initial_mm3: 50, max_mm3: 100}}")},
      {"arcs", list(system.arcs, arc_table), {}, "Rivers and canals."},
      {"hydro_stations", by_name(system.hydro_stations, hydro_table)},
      {"fuels", by_name(system.fuels, fuel_table)},
      {"carbon_price_per_tonne", carbon, {}, "", {When::unless_usual, "price_per_tonne", "carbon"}},
      {"thermal_stations", by_name(system.thermal_stations, thermal_table)},
      {"fixed_stations", by_name(system.fixed_stations, fixed_table), Use{},
       "Generation that is not dispatched."},
      {"shedding", list(system.shedding, shedding_table), {}, "Load that may be shed."},
      {"energy_limits", list(system.energy_limits, energy_table), Use{},
       "Weekly caps on a sector's shedding."},
      {"decision_rules", list(system.decision_rules, rule_table), Use{},
       "Limits on a station's MWh by a reservoir's start storage plus inflow."},
      {"terminal_value", list(system.terminal_value, terminal_table), Use{},
       "The value of the energy stored after the last week.",
       Recording{When::always, "", kTerminalValuePart}},
      {"inflows_cumecs", &system.catchments, required("inflows.csv"),
       "A CSV file with a column per catchment, or a series by reservoir or junction.",
       elsewhere()},
      {"penalties", penalties, {}, "Default penalties on soft flow limits."}};
  return {"", "", {}, &system.origin, std::move(rows)};
}

}  // namespace drsddp::hydro
