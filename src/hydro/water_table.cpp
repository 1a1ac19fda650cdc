#include <algorithm>
#include <iterator>

#include "base/text.hpp"
#include "hydro/table_rows.hpp"

namespace drsddp::hydro::table {
namespace {

constexpr const char* kAnyPlace = "A reservoir, a junction or SEA.";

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
  return {{"initial_" + unit, Number{&lake.initial_mm3, "initial storage", any_sign()},
           required("50"), "Storage at the start.", elsewhere()},
          {"max_" + unit, Varying{&lake.max_mm3, "maximum storage", By::stage, "max-storage"},
           required("100"), "The most that it holds at the end of a stage."},
          {"min_" + unit, Varying{&lake.min_mm3, "minimum storage", By::stage, "min-storage"},
           Use{}, "A soft minimum, which needs a penalty."},
          {"below_min_penalty_per_" + unit,
           Number{&lake.below_min_penalty_per_mm3, "penalty below the minimum"}}};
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

template <typename Way>
void add_travel_rows(Rows& rows, Way& way) {
  const Range up_to_a_year{0, 8736, "Give from 0 to 8736 hours"};
  rows.push_back({"travel_hours", Number{&way.travel_hours, "travel time", up_to_a_year}, Use{},
                  "How long water takes to arrive."});
  rows.push_back({"flow_before_cumecs", Number{&way.flow_before_cumecs, "earlier flow"}, Use{},
                  "The flow before the horizon, some of which is still on its way.", elsewhere()});
}

Thing plane_table(HeadPlane& plane, HydroStation& plant) {
  const std::string name = base::concat("head plane ", &plane - plant.head_planes.data() + 1);
  const auto as = [&](const char* key) { return Recording{When::always, name + key}; };
  Rows rows{
      {"mw", Number{&plane.mw, "constant", any_sign()}, {}, "", as(" mw")},
      {"mw_per_cumec", Number{&plane.mw_per_cumec, "slope in release"}, required("0.9"), "",
       as(" mw_per_cumec")},
      {"mw_per_mm3", Number{&plane.mw_per_mm3, "slope in storage"}, Use{}, "", as(" mw_per_mm3")}};
  return {base::concat(name, " of ", plant.name), "", {}, nullptr, std::move(rows)};
}

Rows turbine_rows(HydroStation& plant) {
  return {
      {"mw_per_cumec", Varying{&plant.mw_per_cumec, "specific power", By::stage, "productivity"},
       required("0.9"), "", always()},
      {"spillway_max_cumecs", Number{&plant.spillway_max_cumecs, "spillway limit"}},
      {"overspill_penalty_per_1000m3",
       Number{&plant.overspill_penalty_per_1000m3, "overspill penalty"}},
      {"max_release_cumecs", Number{&plant.max_release_cumecs, "turbines' limit"}}};
}

Rows output_rows(HydroStation& plant) {
  const Range least = up_to_capacity("a minimum", plant.capacity_mw);
  return {{"om_cost_per_mwh", Number{&plant.om_cost_per_mwh, "O&M cost", any_sign()}},
          outage_row(plant.outage_mw, plant.capacity_mw),
          {"min_mw", Varying{&plant.min_mw, "minimum output", By::block, "min-output", least},
           Use{}, "A soft minimum."},
          {"below_min_penalty_per_mwh",
           Number{&plant.below_min_penalty_per_mwh, "penalty below the minimum output"}},
          {"spill_cost_per_mwh", Number{&plant.spill_cost_per_mwh, "spill cost"}, Use{},
           "On the energy that the spill would have made."}};
}

Rows flow_and_head_rows(HydroStation& plant) {
  const Range share{0, 1, "Give a share from 0 to 1, such as 0.02 for 2%"};
  const Range possible{0, 0.00981, "Give at most 0.00981, which is an efficiency of 100%"};
  Rows rows{
      {"spill_cost_per_1000m3", Number{&plant.spill_cost_per_1000m3, "spill cost"}},
      {"min_outflow_cumecs",
       Varying{&plant.min_outflow_cumecs, "minimum outflow", By::block, "min-outflow"}, Use{},
       "A soft minimum on release plus spill."},
      {"min_release_cumecs",
       Varying{&plant.min_release_cumecs, "minimum release", By::block, "min-release"}, Use{},
       "A soft minimum through the turbines."},
      {"below_min_penalty_per_1000m3",
       Number{&plant.below_min_penalty_per_1000m3, "penalty below a minimum flow"}},
      {"head_planes", things(Form::list, plant.head_planes, plant, plane_table), Use{},
       "Output is under each, in release and mean storage."},
      {"tailwater_m", Number{&plant.tailwater_m, "tailwater level", any_sign()}, Use{},
       "Fits head planes to the levels of its reservoir."},
      {"head_loss_m", Number{&plant.head_loss_m, "head loss"}},
      {"head_loss_share", Number{&plant.head_loss_share, "share of the head lost", share}},
      {"mw_per_cumec_per_m", Number{&plant.mw_per_cumec_per_m, "power per metre of head", possible},
       Use{.usual = kUsualMwPerCumecPerM}}};
  add_travel_rows(rows, plant);
  return rows;
}

void append_rows(Rows& rows, Rows more) { std::ranges::move(more, std::back_inserter(rows)); }

}  // namespace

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

Thing arc_table(Arc& arc, System& /*system*/) {
  Rows rows{{"from", Name{&arc.from, Among::waters}, required("Lake"), kAnyPlace, elsewhere()},
            {"to", Name{&arc.to, Among::waters}, required("SEA"), kAnyPlace, elsewhere()},
            {"min_cumecs", Varying{&arc.min_cumecs, "minimum flow", By::block, "min-flows"}, Use{},
             "A soft minimum."},
            {"max_cumecs", Varying{&arc.max_cumecs, "maximum flow", By::block, "max-flows"},
             Use{.usual = kNoLimit}, "A soft maximum."},
            {"below_min_penalty_per_1000m3",
             Number{&arc.below_min_penalty_per_1000m3, "penalty below the minimum"}},
            {"above_max_penalty_per_1000m3",
             Number{&arc.above_max_penalty_per_1000m3, "penalty above the maximum"}}};
  add_travel_rows(rows, arc);
  const std::string part = "arc " + way_name(arc.from, arc.to);
  return {label_of(arc), part, {&arc.from, &arc.to}, &arc.origin, std::move(rows)};
}

Thing hydro_table(HydroStation& plant, System& system) {
  Rows rows{{"from", Name{&plant.from, Among::waters}, required("Lake"), "Its head water."},
            {"to", Name{&plant.to, Among::waters}, required("SEA"), "Its tail water, or SEA."},
            node_row(plant.node, system),
            {"capacity_mw", Number{&plant.capacity_mw, "capacity"}, required("100")}};
  if (!plant.in_energy) append_rows(rows, turbine_rows(plant));
  append_rows(rows, output_rows(plant));
  add_service_rows(rows, plant, system);
  Thing thing{
      plant.name, "hydro station " + plant.name, {&plant.name}, &plant.origin, std::move(rows)};
  if (plant.in_energy) return thing;
  append_rows(thing.properties, flow_and_head_rows(plant));
  thing.into_energy = [&] {
    plant.in_energy = true;
    plant.mw_per_cumec = Series::constant(1);
    return hydro_table(plant, system);
  };
  return thing;
}

Thing pump_table(Pump& pump, System& system) {
  Rows rows{{"from", Name{&pump.from, Among::waters}, required("Lower"), kAnyPlace},
            {"to", Name{&pump.to, Among::waters}, required("Upper"), kAnyPlace},
            node_row(pump.node, system),
            {"max_cumecs", Varying{&pump.max_cumecs, "maximum flow", By::block, "pump-limits"},
             required("50")},
            {"mw_per_cumec", Number{&pump.mw_per_cumec, "power drawn per cumec"}, required("1.2")}};
  add_service_rows(rows, pump, system);
  return {pump.name, "pump " + pump.name, {&pump.name}, &pump.origin, std::move(rows)};
}

Thing withdrawal_table(Withdrawal& withdrawal, System& /*system*/) {
  Rows rows{
      {"from", Name{&withdrawal.from, Among::waters}, required("Lake"),
       "A reservoir or a junction."},
      {"cumecs", Varying{&withdrawal.cumecs, "flow", By::block, "withdrawals"}, required("5")},
      {"below_min_penalty_per_1000m3",
       Number{&withdrawal.below_min_penalty_per_1000m3, "penalty for a shortfall"}}};
  const std::string label = "withdrawal " + withdrawal.name;
  return {label, label, {&withdrawal.name}, &withdrawal.origin, std::move(rows)};
}

}  // namespace drsddp::hydro::table
