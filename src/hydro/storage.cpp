#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/stage_builder.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// end storage + water drawn from the tranches >= 0
void add_contingent_storage(StageBuilder& builder, int r) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  Expression covered = builder.end_state_mm3(r);
  double top_mm3 = 0;
  for (int k = 0; k < base::count(reservoir.contingent); ++k) {
    const ContingentTranche& tranche = reservoir.contingent[k];
    const double level_mm3 = tranche.level_mm3.at(builder.date);
    const Expression drawn = builder.variable(
        base::concat("contingent tranche ", k + 1, " of ", reservoir.name), top_mm3 - level_mm3);
    builder.charge(builder.layout.costs.contingent_storage, drawn,
                   tranche.penalty_per_mm3_stage.at(builder.date));
    covered.add(drawn);
    top_mm3 = level_mm3;
  }
  if (top_mm3 == 0) return;
  builder.constrain("contingent storage of " + reservoir.name, "Mm3", 0, covered,
                    model::kUnlimited);
}

}  // namespace

/// lowest level <= end storage <= maximum
void add_states(StageBuilder& builder) {
  const auto add_state = [&](std::string name, double lower, double upper) {
    builder.stage.outgoing_state.push_back(base::count(builder.stage.variables));
    builder.stage.variables.push_back({std::move(name), lower, upper, 0});
  };
  for (const Reservoir& reservoir : builder.system.reservoirs) {
    add_state("storage of " + reservoir.name, lowest_mm3(reservoir, builder.date),
              reservoir.max_mm3.at(builder.date));
  }
  for (const Transit& transit : builder.network.transits) {
    const std::string name = name_of(builder.network.rivers, transit);
    const double most_mm3 = builder.network.most_water_mm3[transit.place];
    const int state = base::count(builder.stage.outgoing_state);
    add_state(name, 0, most_mm3);
    builder.layout.own_bounds.push_back({name, "Mm3", builder.end_state_mm3(state), most_mm3});
  }
}

void add_storage_limits(StageBuilder& builder, int r) {
  add_contingent_storage(builder, r);
  const Reservoir& reservoir = builder.system.reservoirs[r];
  const double min_mm3 = reservoir.min_mm3.at(builder.date);
  if (min_mm3 == 0) return;
  builder.constrain_softly({"minimum storage", reservoir.name, storage_unit(reservoir.in_energy),
                            -1, builder.end_state_mm3(r), min_mm3, model::kUnlimited,
                            reservoir.below_min_penalty_per_mm3.value_or(0)},
                           builder.layout.costs.limit_penalty);
}

}  // namespace drsddp::hydro
