#include "hydro/stage_builder.hpp"

#include <utility>

#include "base/count.hpp"
#include "hydro/plant.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {

StageBuilder::StageBuilder(const System& whole_system, std::shared_ptr<const Network> connections,
                           Date of_date)
    : system(whole_system), network(*connections), date(of_date) {
  stage.name = to_string(date);
  layout.date = date;
  layout.network = std::move(connections);
  const int block_count = base::count(system.blocks);
  for (int b = 0; b < block_count; ++b) {
    layout.hours.push_back(system.hours.at(date, b));
    if (layout.hours[b] > 0) blocks.push_back(b);
  }
  layout.hydro_stations.assign(system.hydro_stations.size(), ByBlock<StationLayout>(block_count));
  layout.thermal_mw.assign(system.thermal_stations.size(), ByBlock<Expression>(block_count));
  layout.arc_cumecs.assign(system.arcs.size(), ByBlock<Expression>(block_count));
  layout.link_mw.assign(network.links.size(), ByBlock<Expression>(block_count));
  layout.nodes.assign(system.nodes.size(), ByBlock<NodeLayout>(block_count));
}

Expression StageBuilder::variable(std::string name, double upper) {
  if (upper <= 0) return {};
  stage.variables.push_back({std::move(name), 0, upper, 0});
  return {0, {{base::count(stage.variables) - 1, 1}}};
}

void StageBuilder::charge(Expression& cost, const Expression& amount, double price) {
  cost.add(amount, price);
  for (const model::Term& term : amount.terms) {
    stage.variables[term.index].cost += price * term.coefficient;
  }
}

int StageBuilder::constrain(std::string name, std::string unit, double lower, const Expression& sum,
                            double upper) {
  stage.constraints.push_back(
      {std::move(name), std::move(unit), lower - sum.constant, upper - sum.constant, sum.terms});
  return base::count(stage.constraints) - 1;
}

Expression StageBuilder::end_storage_mm3(int reservoir) const {
  return {0, {{stage.outgoing_state[reservoir], 1}}};
}

std::vector<model::Term> StageBuilder::inflow_mm3(int reservoir, double factor) const {
  const int catchment = network.catchment_of_place[reservoir];
  if (catchment < 0) return {};
  return {{catchment, factor * stage_hours(system, date) * kMm3PerCumecHour}};
}

std::string StageBuilder::in_block(int block) const { return " in block " + system.blocks[block]; }

}  // namespace drsddp::hydro
