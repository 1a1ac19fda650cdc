#include <set>

#include "components/component.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::hydro {
namespace {

const Among kReserveAreas{"reserve area",
                          [](const System& system) { return names_of(system.reserves); },
                          "Define it under reserves, or correct the name", /*may_be_blank=*/true};

Thing node_table(Node& node, System& /*system*/) {
  Rows rows{
      {"demand_mw", Varying{&node.demand_mw, "demand", By::block, "demand", any_sign()}, shown()},
      factor_row("demand_factor", node.demand_factor, "demand factor", "demand-factors"),
      {"surplus_cost_per_mwh", Number{&node.surplus_cost_per_mwh, "cost of surplus"}},
      {"reserve_area", Name{&node.reserve_area, &kReserveAreas}, Use{}, "One of the reserves."}};
  return {node.name, "node " + node.name, {&node.name}, &node.origin, std::move(rows)};
}

Rows node_keys(System& system) {
  return {{"nodes", things(Form::by_name, system.nodes, system, node_table),
           required("{Town: {demand_mw: 100}}"), "Where power is balanced."}};
}

void build_demand(StageBuilder& builder) {
  for (const Node& own : builder.system.nodes) {
    const Reading price = [n = base::count(builder.layout.nodes)](const StageResult& at, int) {
      return at.price_per_mwh(n);
    };
    builder.summarise({"node_price_per_mwh", own.name, price});
    ByBlock<NodeLayout>& node = builder.layout.nodes.emplace_back(builder.nothing.size());
    for (const int b : builder.blocks)
      node[b].demand_mw = builder.in_weather(own.demand_mw.at(builder.date, b), own.demand_factor);
  }
}

/// shedding <= demand, where the weather or an energy limit keeps bounds from seeing to that
void limit_shedding(StageBuilder& builder, int n, int b) {
  const NodeLayout& node = builder.layout.nodes[n][b];
  double room_mw = 0;
  for (const model::Term& term : node.shed_mw.terms) {
    room_mw += builder.stage.variables[term.index].upper;
  }
  if (!exceeds_demand(room_mw, node.demand_mw.constant)) return;
  builder.hold_to_share(
      base::concat("shedding at ", builder.system.nodes[n].name, builder.in_block(b)), "MW",
      node.shed_mw, 1, node.demand_mw);
}

/// supply - loads + net imports + shedding - surplus = demand - fixed generation
void balance_node(StageBuilder& builder, int n, int b, bool is_free) {
  const Node& own = builder.system.nodes[n];
  NodeLayout& node = builder.layout.nodes[n][b];
  const std::string where = own.name + builder.in_block(b);
  // A free surplus needs no column.
  const bool is_priced = own.surplus_cost_per_mwh != 0;
  const Expression surplus =
      builder.variable("surplus at " + where, is_priced ? model::kUnlimited : 0);
  builder.charge(Cost::surplus, surplus, own.surplus_cost_per_mwh * builder.layout.hours[b]);
  Expression supply = builder.supply_mw[n][b];
  supply.add(node.shed_mw);
  supply.add(surplus, -1);
  Expression unplanned = node.fixed_mw;
  unplanned.add(node.demand_mw, -1);
  node.price_per_mwh.terms = {
      {base::count(builder.stage.constraints), 1 / builder.layout.hours[b]}};
  builder.constrain("power balance of " + where, "MW", 0, supply, is_free ? model::kUnlimited : 0,
                    unplanned);
}

Reading load_mw_at(int n, std::string_view source) {
  return [=](const StageResult& at, int b) {
    double mw = 0;
    for (int i = 0; i < base::count(at.injected_mw); ++i) {
      const Injection& own = at.layout->injections[i];
      if (own.node == n && own.source == source) mw += at.injected_mw[i][b];
    }
    return mw;
  };
}

void build_power_balances(StageBuilder& builder) {
  std::set<std::string_view> loads;
  for (const Injection& own : builder.layout.injections) {
    if (own.is_load) loads.insert(own.source);
  }
  for (const std::string_view load : loads)
    builder.layout.tables.back().headings.push_back(base::concat(load, "_mw"));
  for (int n = 0; n < base::count(builder.system.nodes); ++n) {
    const bool is_free = has_free_surplus(builder.system, n);
    for (const int b : builder.blocks) {
      limit_shedding(builder, n, b);
      balance_node(builder, n, b, is_free);
    }
    std::vector<Cell> row{builder.system.nodes[n].name};
    for (const auto member : {&NodeResult::demand_mw, &NodeResult::fixed_mw, &NodeResult::shed_mw,
                              &NodeResult::surplus_mw, &NodeResult::price_per_mwh}) {
      row.emplace_back([=](const StageResult& at, int b) { return at.nodes[n][b].*member; });
    }
    for (const std::string_view load : loads) row.emplace_back(load_mw_at(n, load));
    builder.publish(std::move(row));
  }
}

}  // namespace

Component nodes() { return {.keys = node_keys}; }
Component demand() { return {.build = build_demand}; }

Component power_balances() {
  return {.build = build_power_balances,
          .table = {"nodes",
                    By::block,
                    {"node", "demand_mw", "fixed_mw", "shed_mw", "surplus_mw", "price_per_mwh"}}};
}

}  // namespace drsddp::hydro
