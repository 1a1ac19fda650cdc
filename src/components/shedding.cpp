#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

std::vector<std::string> mentioned_sectors(const System& system) {
  std::vector<std::string> names;
  for (const SheddingTranche& tranche : system.shedding) names.push_back(tranche.sector);
  return names;
}

const Among kSectors{nullptr, mentioned_sectors};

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
  const Name name{&tranche.name, nullptr, base::concat("tranche ", place)};
  const Varying price{&tranche.price_per_mwh, "price", by, topic + "-prices", any_sign()};
  return {{"name", name, shown(), "Default: tranche N.", {When::never}},
          node_row(tranche.node, system, When::elsewhere, tranche.name),
          {"sector", Name{&tranche.sector, &kSectors, "all"}, {}, "Default all.", always()},
          {"max_share", limit, shown(1), "Of the demand.",
           Recording{When::unless_zero, is_share ? "share of demand" : "limit"}},
          {"price_per_mwh", price, required(usual_price)}};
}

Thing shedding_table(SheddingTranche& tranche, System& system) {
  Rows rows = tranche_rows(tranche, system.shedding.size(), system, By::block, "shedding", "max_mw",
                           "10000");
  const std::string label = base::concat("shedding ", tranche.name, " at ", tranche.node);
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
                          base::concat("energy-", system.calendar->stages_word),
                          {0, 1}},
                  Use{.usual = 1}, "1 or 0, by stage.",
                  Recording{When::unless_zero, system.calendar->stages_word}});
  const std::string label = base::concat("energy tranche ", tranche.name, " at ", tranche.node);
  const std::string part = "energy limit at " + tranche.node;
  return {label, part, {&tranche.name}, &tranche.origin, std::move(rows)};
}

Rows shedding_keys(System& system) {
  return {{"shedding",
           things(Form::list, system.shedding, system, shedding_table),
           {},
           "Load that may be shed."},
          {"energy_limits", things(Form::list, system.energy_limits, system, energy_table), Use{},
           "Caps on a sector's shedding in a stage."}};
}

void check_energy_limits(const System& system, base::Diagnostics& diagnostics) {
  for (const EnergyTranche& tranche : system.energy_limits) {
    if (!tranche.blocks.empty()) continue;
    diagnostics.error(tranche.origin,
                      base::concat("The energy tranche ", tranche.name, " covers no block"),
                      "List its blocks");
  }
}

void warn_of_idle_energy_limits(Advice& advice) {
  const System& system = advice.system;
  for (const EnergyTranche& limit : system.energy_limits) {
    const auto is_limited = [&](const SheddingTranche& tranche) {
      return tranche.node == limit.node && tranche.sector == limit.sector;
    };
    if (std::ranges::any_of(system.shedding, is_limited)) continue;
    advice.diagnostics.warn(limit.origin,
                            base::concat("Energy tranche ", limit.name, " limits nothing: sector ",
                                         limit.sector, " has no shedding at ", limit.node),
                            "Give that sector a shedding tranche in MW or as a share");
  }
}

/// By node and sector, then block, in MW.
using SectorShedding = std::map<std::pair<std::string, std::string>, ByBlock<Expression>>;

bool varies_with_weather(const StageBuilder& builder, int n) {
  return !builder.layout.nodes[n][builder.blocks.front()].demand_mw.terms.empty();
}

/// In any weather.
double greatest_demand_mw(const StageBuilder& builder, int n, int b) {
  return builder.system.nodes[n].demand_mw.at(builder.date, b) *
         (varies_with_weather(builder, n) ? kMostWeatherFactor : 1);
}

bool has_energy_limit(const StageBuilder& builder, const std::string& node) {
  return std::ranges::any_of(builder.system.energy_limits, [&](const EnergyTranche& tranche) {
    return tranche.node == node && tranche.applies.at(builder.date) != 0;
  });
}

/// By tranche, what it may shed in a block. A node sheds at most its demand. Where tranches are
/// used in the order of their prices, cutting off the dearest enforces that without a row.
std::vector<double> shedding_room_mw(const StageBuilder& builder, int b) {
  const std::vector<SheddingTranche>& tranches = builder.system.shedding;
  std::vector<int> cheapest_first(tranches.size());
  std::iota(cheapest_first.begin(), cheapest_first.end(), 0);
  std::ranges::stable_sort(cheapest_first, {},
                           [&](int k) { return tranches[k].price_per_mwh.at(builder.date, b); });
  std::vector<double> room_mw(tranches.size());
  std::vector<double> taken_mw(builder.system.nodes.size());
  for (const int k : cheapest_first) {
    const int n = index_named(builder.system.nodes, tranches[k].node);
    const double demand_mw = greatest_demand_mw(builder, n, b);
    room_mw[k] = available_mw(tranches[k], demand_mw, builder.date, b);
    if (exceeds_demand(taken_mw[n] + room_mw[k], demand_mw)) room_mw[k] = demand_mw - taken_mw[n];
    if (has_energy_limit(builder, tranches[k].node) || varies_with_weather(builder, n)) continue;
    taken_mw[n] += std::max(room_mw[k], 0.0);
  }
  return room_mw;
}

SectorShedding add_shedding_tranches(StageBuilder& builder) {
  ByBlock<std::vector<double>> room_mw(builder.layout.hours.size());
  for (const int b : builder.blocks) room_mw[b] = shedding_room_mw(builder, b);
  SectorShedding by_sector;
  for (int k = 0; k < base::count(builder.system.shedding); ++k) {
    const SheddingTranche& tranche = builder.system.shedding[k];
    const int n = index_named(builder.system.nodes, tranche.node);
    ByBlock<NodeLayout>& node = builder.layout.nodes[n];
    ByBlock<Expression>& sector = by_sector[{tranche.node, tranche.sector}];
    sector.resize(node.size());
    Rate shed_mw = builder.nothing;
    for (const int b : builder.blocks) {
      const std::string name = base::concat("shedding of ", tranche.sector, " ", tranche.name,
                                            " at ", tranche.node, builder.in_block(b));
      const Expression& shed = shed_mw[b] = builder.variable(name, room_mw[b][k]);
      builder.charge(Cost::shedding, shed,
                     tranche.price_per_mwh.at(builder.date, b) * builder.layout.hours[b]);
      for (const model::Term& term : shed.terms) {
        builder.layout.shedding.push_back(
            {n, tranche.price_per_mwh.at(builder.date, b), {term.index, builder.layout.hours[b]}});
      }
      node[b].shed_mw.add(shed);
      sector[b].add(shed);
      const double share = tranche.limit_is_share ? tranche.limit.at(builder.date, b) : 1;
      if (varies_with_weather(builder, n) && room_mw[b][k] > 0 && share < 1) {
        builder.hold_to_share(name, "MW", shed, share, node[b].demand_mw);
      }
    }
    builder.count("shed", tranche.node, shed_mw);
  }
  return by_sector;
}

std::set<int> blocks_of(const StageBuilder& builder, const EnergyTranche& tranche) {
  std::set<int> listed;
  for (const int b : builder.blocks) {
    if (std::ranges::count(tranche.blocks, builder.system.blocks[b]) > 0) listed.insert(b);
  }
  return listed;
}

Expression add_energy_bought(StageBuilder& builder, const EnergyTranche& tranche,
                             const std::string& name) {
  const double limit = tranche.limit.at(builder.date);
  if (!tranche.limit_is_share) return builder.variable(name, limit * kMwhPerGwh);
  const int n = index_named(builder.system.nodes, tranche.node);
  Expression demand_mwh;
  double greatest_mwh = 0;
  for (const int b : blocks_of(builder, tranche)) {
    demand_mwh.add(builder.layout.nodes[n][b].demand_mw, builder.layout.hours[b]);
    greatest_mwh += greatest_demand_mw(builder, n, b) * builder.layout.hours[b];
  }
  Expression bought = builder.variable(name, limit * greatest_mwh);
  if (varies_with_weather(builder, n) && !bought.terms.empty()) {
    builder.hold_to_share(name, "MWh", bought, limit, demand_mwh);
  }
  return bought;
}

/// a sector's energy shed over some blocks <= the energy bought from their tranches
void add_energy_limits(StageBuilder& builder, const SectorShedding& shedding) {
  std::map<std::tuple<std::string, std::string, std::set<std::string>>, int> rows;
  for (const EnergyTranche& tranche : builder.system.energy_limits) {
    if (tranche.applies.at(builder.date) == 0) continue;
    const auto sector = shedding.find({tranche.node, tranche.sector});
    if (sector == shedding.end()) continue;
    const std::string name = base::concat(tranche.sector, " at ", tranche.node, " in blocks ",
                                          base::join(tranche.blocks, ", "));
    const auto [group, is_new] = rows.try_emplace(
        {tranche.node, tranche.sector, {tranche.blocks.begin(), tranche.blocks.end()}},
        base::count(builder.stage.constraints));
    if (is_new) {
      Expression shed_mwh;
      for (const int b : blocks_of(builder, tranche)) {
        shed_mwh.add(sector->second[b], builder.layout.hours[b]);
      }
      builder.constrain("limit on energy shed by " + name, "MWh", -model::kUnlimited, shed_mwh, 0);
    }
    const Expression bought = add_energy_bought(
        builder, tranche, base::concat("energy tranche ", tranche.name, " of ", name));
    builder.charge(Cost::shedding, bought, tranche.price_per_mwh.at(builder.date));
    for (const model::Term& term : bought.terms) {
      builder.stage.constraints[group->second].variables.push_back({term.index, -1});
    }
  }
}

void build_shedding(StageBuilder& builder) {
  add_energy_limits(builder, add_shedding_tranches(builder));
}

}  // namespace

Component shedding() {
  return {.keys = shedding_keys,
          .check = check_energy_limits,
          .advise = warn_of_idle_energy_limits,
          .build = build_shedding,
          .countables = {{"shed_mw", &kNodes}, {"shed_mwh", &kNodes, 1}}};
}

}  // namespace drsddp::hydro
