#include "components/reservoirs.hpp"

#include <algorithm>
#include <cmath>

#include "components/component.hpp"
#include "system/head.hpp"

namespace drsddp::hydro {
namespace {

Thing contingent_table(ContingentTranche& tranche, Reservoir& lake, const Calendar& calendar) {
  const std::string name =
      base::concat("contingent tranche ", &tranche - lake.contingent.data() + 1);
  const Range negative{-kLargestNumber, 0, "Give its floor in Mm3 as a negative number"};
  const Varying level{&tranche.level_mm3, "level", By::stage, "contingent-levels", negative};
  const Varying price{&tranche.penalty_per_mm3_stage, "penalty", By::stage, "contingent-penalties"};
  const std::string price_key = base::concat("penalty_per_mm3_", calendar.stage_word);
  const auto as = [&](const std::string& key) {
    return Recording{When::unless_usual, base::concat(name, ' ', key)};
  };
  Rows rows{{"level_mm3", level, required("-20"), "Its floor, which is negative.", as("level_mm3")},
            {price_key, price, required("1000"), "", as(price_key)}};
  return {base::concat(name, " of ", lake.name), "", {&lake.name}, nullptr, std::move(rows)};
}

Thing level_table(LevelPoint& point, Reservoir& lake) {
  const Recording by_storage{When::always, base::concat("level at ", point.storage_mm3, " Mm3")};
  Rows rows{
      {"storage_mm3", Number{&point.storage_mm3, "storage", any_sign()}, required("0"), "",
       elsewhere()},
      {"level_m", Number{&point.level_m, "level", any_sign()}, required("350"), "", by_storage}};
  return {"a level of " + lake.name, "", {}, nullptr, std::move(rows)};
}

Rows storage_rows(Reservoir& lake) {
  const std::string unit = lake.in_energy ? "gwh" : "mm3";
  return {{"initial_" + unit, Number{&lake.initial_storage, "initial storage", any_sign()},
           required("50"), "Storage at the start.", elsewhere()},
          {"max_" + unit, Varying{&lake.max_storage, "maximum storage", By::stage, "max-storage"},
           required("100"), "The most that it holds at the end of a stage."},
          {"min_" + unit, Varying{&lake.min_storage, "minimum storage", By::stage, "min-storage"},
           Use{}, "A soft minimum, which needs a penalty."},
          {"below_min_penalty_per_" + unit,
           Number{&lake.below_min_penalty, "penalty below the minimum"}},
          cycles_row(lake.max_cycles_per_day)};
}

Rows lake_rows(Reservoir& lake, const Calendar& calendar) {
  const auto contingent = [&calendar](ContingentTranche& tranche, Reservoir& owner) {
    return contingent_table(tranche, owner, calendar);
  };
  return {{"energy_mwh_per_mm3", Number{&lake.energy_mwh_per_mm3, "energy content"}, Use{},
           "Replaces the energy content of its best path to the sea."},
          {"contingent", things(Form::list, lake.contingent, lake, contingent), Use{},
           "Storage below 0, at a price."},
          {"evaporation_mm",
           Varying{&lake.evaporation_mm, "evaporation", By::stage, "evaporation", any_sign()},
           Use{}, "The depth lost in a stage, net of rain."},
          {"area_km2", Number{&lake.area_km2, "area"}, {}, "At a storage of 0."},
          {"area_km2_per_mm3", Number{&lake.area_km2_per_mm3, "growth in area"}},
          {"evaporation_penalty_per_1000m3",
           Number{&lake.evaporation_penalty_per_1000m3, "penalty for missed evaporation"}},
          {"levels", things(Form::list, lake.levels, lake, level_table), Use{},
           "The water level by storage, for a station's head."}};
}

Thing reservoir_table(Reservoir& lake, System& system) {
  Thing thing{lake.name, "reservoir " + lake.name, {&lake.name}, &lake.origin, storage_rows(lake)};
  if (lake.in_energy) return thing;
  append_rows(thing.properties, lake_rows(lake, *system.calendar));
  thing.into_energy = [&] {
    lake.in_energy = true;
    return reservoir_table(lake, system);
  };
  return thing;
}

Rows reservoir_keys(System& system) {
  return {{"reservoirs", things(Form::by_name, system.reservoirs, system, reservoir_table)}};
}

void check_evaporation(const Reservoir& lake, const Inspection& it) {
  const bool evaporates = !lake.evaporation_mm.is_always(0);
  it.refuse(evaporates && lake.area_km2 == 0 && lake.area_km2_per_mm3 == 0,
            "has evaporation but no area", "Give area_km2, area_km2_per_mm3 or both");
  it.refuse(
      std::ranges::any_of(
          lake.evaporation_mm.values,
          [&](double mm) { return std::abs(mm) * kMm3PerMmOfDepth * lake.area_km2_per_mm3 > 1; }),
      "would gain or lose more than all its storage in one stage's evaporation",
      "Give evaporation_mm in mm, and area_km2_per_mm3 as 1 over the mean depth in metres");
  it.refuse(evaporates && lake.area_km2 + lake.area_km2_per_mm3 * storage_range(lake).first < 0,
            "has a negative area at the bottom of its contingent storage",
            "Raise area_km2, or lower area_km2_per_mm3");
}

void check_reservoir(const Reservoir& lake, const Inspection& it) {
  const char* const unit = lake.in_energy ? "gwh" : "mm3";
  it.refuse(!lake.min_storage.is_always(0) && !lake.below_min_penalty,
            "has a minimum storage but no price for missing it",
            base::concat("Add below_min_penalty_per_", unit,
                         ". For dead storage, measure from the lowest level instead, so that the "
                         "minimum is 0"));
  check_evaporation(lake, it);
  if (lake.levels.empty() ||
      it.refuse(!has_usable_levels(lake), "has too few levels, or they are out of order",
                "List two or more by rising storage, with levels that do not fall")) {
    return;
  }
  const auto [lowest, highest] = storage_range(lake);
  it.refuse(lake.levels.front().storage_mm3 > lowest || lake.levels.back().storage_mm3 < highest,
            "has levels for only part of its storage",
            base::concat("Give them from ", lowest, " to ", highest,
                         " Mm3, measured as its initial storage is"));
}

void check_reservoirs(const System& system, base::Diagnostics& diagnostics) {
  for (const Reservoir& lake : system.reservoirs)
    check_reservoir(lake, {lake.name, lake.origin, diagnostics});
}

bool are_tranches_in_order(const Reservoir& reservoir, Date date) {
  double top_mm3 = 0;
  double least_penalty = 0;
  for (const ContingentTranche& tranche : reservoir.contingent) {
    const double level_mm3 = tranche.level_mm3.at(date);
    if (level_mm3 == top_mm3) continue;  // Not on offer this stage.
    const double penalty = tranche.penalty_per_mm3_stage.at(date);
    if (level_mm3 > top_mm3 || penalty < least_penalty) return false;
    top_mm3 = level_mm3;
    least_penalty = penalty;
  }
  return true;
}

void check_storage(const Reservoir& reservoir, const Horizon& horizon,
                   base::Diagnostics& diagnostics) {
  const std::string starts = base::concat(reservoir.name, " starts at ", reservoir.initial_storage,
                                          ' ', storage_unit(reservoir.in_energy));
  const double highest = std::ranges::max(reservoir.max_storage.values);
  const double first_max = reservoir.max_storage.at(horizon.start);
  const double first_floor = lowest_storage(reservoir, horizon.start);
  if (reservoir.initial_storage > highest) {
    diagnostics.error(reservoir.origin, base::concat(starts, ", above its maximum of ", first_max),
                      "Lower its initial storage, or raise its maximum");
  } else if (reservoir.initial_storage > first_max) {
    diagnostics.warn(
        reservoir.origin,
        base::concat(starts, ", above its maximum of ", first_max, " in ",
                     to_string(horizon.start)),
        base::concat("The first ", horizon.start.calendar->stage_word,
                     " must release the excess; check that the initial storage is for this ",
                     horizon.start.calendar->stage_word));
  } else if (reservoir.initial_storage < first_floor) {
    diagnostics.error(reservoir.origin,
                      base::concat(starts, ", below its lowest level of ", first_floor),
                      "Raise its initial storage, or give it contingent storage");
  }
  for (int t = 0; t < horizon.stages; ++t) {
    if (are_tranches_in_order(reservoir, horizon.start + t)) continue;
    diagnostics.error(reservoir.origin,
                      base::concat("The contingent tranches of ", reservoir.name,
                                   " are out of order in ", to_string(horizon.start + t)),
                      "Each level must be below the one before, and its penalty no smaller");
    return;
  }
}

void check_reservoir_dates(const System& system, const Horizon& horizon,
                           base::Diagnostics& diagnostics) {
  for (const Reservoir& lake : system.reservoirs) {
    check_storage(lake, horizon, diagnostics);
    if (lake.min_storage.is_always(0)) continue;
    check_in_order(lake.min_storage, lake.max_storage, horizon, "storage of " + lake.name,
                   lake.origin, diagnostics);
  }
}

void advise_on_reservoirs(Advice& advice) {
  for (const Reservoir& lake : advice.system.reservoirs) {
    const auto add = [&](bool is_idle, const char* key, const char* reason) {
      advice.idle(is_idle, key, reason, lake.name, lake.origin);
    };
    const bool is_still = lake.evaporation_mm.is_always(0);
    const auto uses_levels = [&](const HydroStation& station) {
      return station.from == lake.name && station.tailwater_m;
    };
    add(lake.below_min_penalty && lake.min_storage.is_always(0), "penalty below the minimum",
        "it has no minimum storage");
    add(is_still && (lake.area_km2 != 0 || lake.area_km2_per_mm3 != 0), "area",
        "it has no evaporation_mm");
    add(is_still && lake.evaporation_penalty_per_1000m3, "evaporation penalty",
        "it has no evaporation_mm");
    add(lake.max_cycles_per_day && trains_in_sequence(advice.system), "limit on cycles",
        "blocks in sequence keep it to its size");
    add(!lake.levels.empty() && std::ranges::none_of(advice.system.hydro_stations, uses_levels),
        "table of levels", "no station that draws from it has a tailwater_m");
  }
}

/// end storage + water drawn from the tranches >= 0
void add_contingent_storage(StageBuilder& builder, int r) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  Expression covered = builder.end_of(r);
  double top_mm3 = 0;
  for (int k = 0; k < base::count(reservoir.contingent); ++k) {
    const ContingentTranche& tranche = reservoir.contingent[k];
    const double level_mm3 = tranche.level_mm3.at(builder.date);
    const Expression drawn = builder.variable(
        base::concat("contingent tranche ", k + 1, " of ", reservoir.name), top_mm3 - level_mm3);
    builder.charge(Cost::contingent_storage, drawn, tranche.penalty_per_mm3_stage.at(builder.date));
    covered.add(drawn);
    top_mm3 = level_mm3;
  }
  if (top_mm3 == 0) return;
  builder.constrain("contingent storage of " + reservoir.name, "Mm3", 0, covered,
                    model::kUnlimited);
}

void publish_reservoir(StageBuilder& builder, int r) {
  const Reservoir& lake = builder.system.reservoirs[r];
  const auto result = [r](double ReservoirResult::*member) -> Reading {
    return [=](const StageResult& at, int) { return at.reservoirs[r].*member; };
  };
  const Reading inflow = [c = builder.network.catchment_of_place[r],
                          per_hour = stored_per_flow_hour(lake.in_energy)](const StageResult& at,
                                                                           int) {
    return c < 0 ? 0 : at.inflows[c] * per_hour * at.total_hours();
  };
  const Reading value_per_mwh = [r, mwh = builder.network.mwh_per_stored[r]](const StageResult& at,
                                                                             int) {
    return mwh == 0 ? std::nullopt : std::optional(at.reservoirs[r].water_value / mwh);
  };
  const Reading start = result(&ReservoirResult::start_storage);
  const Reading end = result(&ReservoirResult::end_storage);
  const bool in_water = !lake.in_energy;
  builder.summarise({in_water ? "storage_mm3" : "storage_gwh", lake.name, end});
  builder.publish({lake.name, only_if(in_water, start), only_if(in_water, inflow),
                   only_if(in_water, end), only_if(in_water, result(&ReservoirResult::water_value)),
                   only_if(!in_water, start), only_if(!in_water, inflow), only_if(!in_water, end),
                   value_per_mwh,
                   only_if(lake.area_km2 + lake.area_km2_per_mm3 > 0,
                           result(&ReservoirResult::evaporation_mm3))});
}

/// lowest level <= end storage <= maximum
void build_reservoirs(StageBuilder& builder) {
  for (int r = 0; r < base::count(builder.system.reservoirs); ++r) {
    const Reservoir& lake = builder.system.reservoirs[r];
    const std::string label = reservoir_label(lake.name, lake.in_energy);
    const double mwh = builder.network.mwh_per_stored[r];
    const State storage{State::Kind::reservoir, label, lake.name, lake.initial_storage, mwh, r};
    const Expression end =
        builder.state(storage, "storage of " + lake.name, lowest_storage(lake, builder.date),
                      highest_storage(builder.system, lake, builder.date));
    builder.layout.reservoirs.emplace_back();
    builder.count("storage", lake.name, Rate(builder.nothing.size(), end));
    publish_reservoir(builder, r);
  }
}

const Among kEnergyReservoirs{"reservoir of energy", [](const System& system) {
                                return names_measured(system.reservoirs, true);
                              }};

}  // namespace

/// evaporation = depth * (area at 0 + growth * the mean of start and end storage) - what is missed
Expression add_evaporation(StageBuilder& builder, int r) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  const double mm3_per_km2 = reservoir.evaporation_mm.at(builder.date) * kMm3PerMmOfDepth;
  const double least_mm3 = mm3_per_km2 * reservoir.area_km2;
  Expression missed = builder.variable("missed evaporation of " + reservoir.name, least_mm3);
  LakeLayout& lake = builder.layout.reservoirs[r];
  lake.evaporation_mm3.constant = least_mm3;
  lake.evaporation_mm3.add(missed, -1);
  if (least_mm3 > 0) {
    const double penalty = builder.dry_price(r, reservoir.evaporation_penalty_per_1000m3);
    builder.charge(Cost::limit_penalty, missed, penalty);
    builder.layout.soft_limits.push_back({kEvaporation, reservoir.name, "Mm3", -1,
                                          lake.evaporation_mm3, least_mm3, model::kUnlimited,
                                          penalty});
  }
  lake.evaporation_per_start_mm3 = mm3_per_km2 * reservoir.area_km2_per_mm3 / 2;
  lake.evaporation_mm3.add(builder.end_of(r), lake.evaporation_per_start_mm3);
  return missed;
}

void add_storage_limits(StageBuilder& builder, int r) {
  add_contingent_storage(builder, r);
  const Reservoir& reservoir = builder.system.reservoirs[r];
  const double min_storage = reservoir.min_storage.at(builder.date);
  if (min_storage == 0) return;
  builder.constrain_softly(
      {"minimum storage", reservoir.name, storage_unit(reservoir.in_energy), -1, builder.end_of(r),
       min_storage, model::kUnlimited, reservoir.below_min_penalty.value_or(0)},
      Cost::limit_penalty);
}

Component reservoirs() {
  return {
      .keys = reservoir_keys,
      .check = check_reservoirs,
      .check_horizon = check_reservoir_dates,
      .advise = advise_on_reservoirs,
      .build = build_reservoirs,
      .table = {"reservoirs",
                By::stage,
                {"reservoir", "start_mm3", "inflow_mm3", "end_mm3", "water_value_per_mm3",
                 "start_gwh", "inflow_gwh", "end_gwh", "water_value_per_mwh", "evaporation_mm3"}},
      .countables = {{"storage_mm3", &kWaterReservoirs, 1},
                     {"storage_gwh", &kEnergyReservoirs, 1}}};
}

}  // namespace drsddp::hydro
