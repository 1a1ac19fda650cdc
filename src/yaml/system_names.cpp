#include "yaml/system_names.hpp"

#include "text/names.hpp"

namespace drsddp::io::yaml {
namespace {

template <typename Thing>
NameIndex index_of_names(const std::vector<Thing>& things) {
  NameIndex index;
  for (const Thing& thing : things) index.add(thing.name);
  return index;
}

void respell(std::string& name, const NameIndex& defined) { name = defined.spelling(name); }

void respell_or_add(std::string& name, NameIndex& seen) {
  seen.add(name);
  respell(name, seen);
}

void unify_waters(hydro::System& system) {
  NameIndex waters = index_of_names(system.reservoirs);
  waters.add(hydro::kSea);
  for (hydro::HydroStation& station : system.hydro_stations) {
    respell_or_add(station.from, waters);
    respell_or_add(station.to, waters);
  }
  for (hydro::Arc& arc : system.arcs) {
    respell_or_add(arc.from, waters);
    respell_or_add(arc.to, waters);
  }
  for (hydro::Catchment& catchment : system.catchments) respell(catchment.name, waters);
  const NameIndex stations = index_of_names(system.hydro_stations);
  for (hydro::DecisionRule& rule : system.decision_rules) {
    respell(rule.station, stations);
    respell(rule.reservoir, waters);
  }
}

void unify_nodes(hydro::System& system) {
  const NameIndex nodes = index_of_names(system.nodes);
  const auto respell_nodes = [&](auto& things) {
    for (auto& thing : things) respell(thing.node, nodes);
  };
  respell_nodes(system.hydro_stations);
  respell_nodes(system.thermal_stations);
  respell_nodes(system.fixed_stations);
  respell_nodes(system.shedding);
  respell_nodes(system.energy_limits);
  for (hydro::Line& line : system.lines) {
    respell(line.from, nodes);
    respell(line.to, nodes);
  }
}

}  // namespace

void unify_spellings(hydro::System& system) {
  unify_waters(system);
  unify_nodes(system);
  const NameIndex fuels = index_of_names(system.fuels);
  for (hydro::ThermalStation& station : system.thermal_stations) respell(station.fuel, fuels);
  const NameIndex blocks(system.blocks);
  NameIndex sectors;
  for (hydro::SheddingTranche& tranche : system.shedding) respell_or_add(tranche.sector, sectors);
  for (hydro::EnergyTranche& tranche : system.energy_limits) {
    respell(tranche.sector, sectors);
    for (std::string& block : tranche.blocks) respell(block, blocks);
  }
}

}  // namespace drsddp::io::yaml
