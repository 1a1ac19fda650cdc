#include "results/stage_tables.hpp"

#include <numeric>
#include <utility>

#include "base/count.hpp"
#include "hydro/lookup.hpp"
#include "hydro/units.hpp"

namespace drsddp::io {
namespace {

ResultTable reservoir_rows(const hydro::System& system, const study::EnergyMeter& meter,
                           const SequenceStep& at, const hydro::StageResult& stage) {
  const double hours = std::accumulate(stage.hours.begin(), stage.hours.end(), 0.0);
  const std::vector<hydro::Reservoir>& lakes = system.reservoirs;
  ResultTable table = at.table("reservoirs", base::count(lakes));
  table.add("reservoir", lakes, &hydro::Reservoir::name);
  const auto add_balance = [&](const std::string& unit, const auto& has) {
    table.add_where("start_" + unit, lakes, has,
                    [&](int r) { return stage.reservoirs[r].start_mm3; });
    table.add_where("inflow_" + unit, lakes, has, [&](int r) {
      const int own = hydro::index_named(system.catchments, lakes[r].name);
      const double per_hour = hydro::stored_per_flow_hour(lakes[r].in_energy);
      return own < 0 ? 0 : stage.inflow_cumecs[own] * per_hour * hours;
    });
    table.add_where("end_" + unit, lakes, has, [&](int r) { return stage.reservoirs[r].end_mm3; });
  };
  add_balance("mm3", kInWater);
  table.add_where("water_value_per_mm3", lakes, kInWater,
                  [&](int r) { return stage.reservoirs[r].water_value_per_mm3; });
  add_balance("gwh", kInEnergy);
  table.add("water_value_per_mwh", stage.reservoirs, [&](const auto& result) {
    return meter.value_per_mwh(&result - stage.reservoirs.data(), result.water_value_per_mm3);
  });
  table.add_where(
      "evaporation_mm3", lakes,
      [](const hydro::Reservoir& lake) { return lake.area_km2 + lake.area_km2_per_mm3 > 0; },
      [&](int r) { return stage.reservoirs[r].evaporation_mm3; });
  return table;
}

ResultTable inflow_rows(const hydro::System& system, const SequenceStep& at,
                        const hydro::StageResult& stage) {
  ResultTable table = at.table("inflows", base::count(system.catchments));
  table.add("catchment", system.catchments, &hydro::Catchment::name);
  const auto inflow = [&](int c) { return stage.inflow_cumecs[c]; };
  table.add_where("inflow_cumecs", system.catchments, kInWater, inflow);
  if (!system.catchments.empty())
    table.add_where("inflow_mw", system.catchments, kInEnergy, inflow);
  return table;
}

/// The tables of one load block.
class BlockTables {
 public:
  BlockTables(const hydro::System& system, const SequenceStep& at, const hydro::StageResult& stage,
              int block)
      : system_(system), at_(at), stage_(stage), block_(block) {}

  ResultTable hydro_stations() const {
    const std::vector<hydro::HydroStation>& stations = system_.hydro_stations;
    ResultTable table = begun("hydro_stations", stations);
    table.add("station", stations, &hydro::HydroStation::name);
    table.add("node", stations, &hydro::HydroStation::node);
    table.add("from", stations, &hydro::HydroStation::from);
    table.add("to", stations, &hydro::HydroStation::to);
    const auto spill = [&](int s) { return stage_.hydro_stations[s][block_].spill_cumecs; };
    table.add_where("release_cumecs", stations, kInWater,
                    [&](int s) { return stage_.hydro_stations[s][block_].release_cumecs; });
    table.add_where("spill_cumecs", stations, kInWater, spill);
    add_member(table, "generation_mw", stage_.hydro_stations, &hydro::HydroResult::generation_mw);
    if (!stations.empty()) table.add_where("spill_mw", stations, kInEnergy, spill);
    return table;
  }

  ResultTable thermal_stations() const {
    ResultTable table = begun("thermal_stations", system_.thermal_stations);
    table.add("station", system_.thermal_stations, &hydro::ThermalStation::name);
    table.add("node", system_.thermal_stations, &hydro::ThermalStation::node);
    table.add("fuel", system_.thermal_stations, &hydro::ThermalStation::fuel);
    add_member(table, "generation_mw", stage_.thermal_mw, std::identity());
    return table;
  }

  ResultTable arcs() const {
    ResultTable table = begun("arcs", system_.arcs);
    table.add("from", system_.arcs, &hydro::Arc::from);
    table.add("to", system_.arcs, &hydro::Arc::to);
    add_member(table, "flow_cumecs", stage_.arc_cumecs, std::identity());
    return table;
  }

  ResultTable pumps() const {
    ResultTable table = begun("pumps", system_.pumps);
    table.add("pump", system_.pumps, &hydro::Pump::name);
    table.add("node", system_.pumps, &hydro::Pump::node);
    table.add("from", system_.pumps, &hydro::Pump::from);
    table.add("to", system_.pumps, &hydro::Pump::to);
    add_member(table, "flow_cumecs", stage_.pump_cumecs, std::identity());
    table.add("load_mw", system_.pumps, [&](const hydro::Pump& pump) {
      return pump.mw_per_cumec * stage_.pump_cumecs[&pump - system_.pumps.data()][block_];
    });
    return table;
  }

  ResultTable withdrawals() const {
    ResultTable table = begun("withdrawals", system_.withdrawals);
    table.add("withdrawal", system_.withdrawals, &hydro::Withdrawal::name);
    table.add("from", system_.withdrawals, &hydro::Withdrawal::from);
    add_member(table, "flow_cumecs", stage_.withdrawal_cumecs, std::identity());
    return table;
  }

  ResultTable lines() const {
    ResultTable table = begun("lines", stage_.lines);
    table.add("from", stage_.lines, &hydro::LineResult::from);
    table.add("to", stage_.lines, &hydro::LineResult::to);
    table.add("sent_mw", stage_.lines, [&](const auto& line) { return line.sent_mw[block_]; });
    table.add("received_mw", stage_.lines,
              [&](const auto& line) { return line.received_mw[block_]; });
    if (std::ranges::any_of(system_.lines, [](const auto& line) { return !line.name.empty(); })) {
      table.add("name", stage_.lines, &hydro::LineResult::name);
    }
    return table;
  }

  ResultTable nodes() const {
    using Node = hydro::NodeResult;
    ResultTable table = begun("nodes", system_.nodes);
    table.add("node", system_.nodes, &hydro::Node::name);
    add_member(table, "demand_mw", stage_.nodes, &Node::demand_mw);
    add_member(table, "fixed_mw", stage_.nodes, &Node::fixed_mw);
    add_member(table, "shed_mw", stage_.nodes, &Node::shed_mw);
    add_member(table, "surplus_mw", stage_.nodes, &Node::surplus_mw);
    add_member(table, "price_per_mwh", stage_.nodes, &Node::price_per_mwh);
    if (!system_.pumps.empty()) add_member(table, "pump_mw", stage_.nodes, &Node::pump_mw);
    return table;
  }

 private:
  template <typename Things>
  ResultTable begun(const char* name, const Things& things) const {
    ResultTable table = at_.table(name, base::count(things));
    table.add("block", system_.blocks[block_]);
    table.add("hours", stage_.hours[block_]);
    return table;
  }

  template <typename Results, typename Member>
  void add_member(ResultTable& table, const char* column, const Results& results,
                  Member member) const {
    table.add(column, results,
              [&](const auto& by_block) { return std::invoke(member, by_block[block_]); });
  }

  const hydro::System& system_;
  const SequenceStep& at_;
  const hydro::StageResult& stage_;
  int block_;
};

}  // namespace

ResultTable SequenceStep::table(std::string name, int rows) const {
  ResultTable begun{std::move(name), rows};
  begun.add("sequence", sequence);
  begun.add_step(step, date);
  return begun;
}

ResultTable totals_table(std::string name, const SequenceStep& at, const study::StageTotals& totals,
                         std::span<const study::Quantity<study::StageTotals>> further) {
  ResultTable table = at.table(std::move(name), 1);
  for (const auto& each : study::kStageQuantities) table.add(each.name, totals.*each.member);
  table.add("terminal_cost", totals.terminal_cost);
  table.add("discount_factor", totals.discount_factor);
  for (const auto& each : further) table.add(each.name, totals.*each.member);
  return table;
}

void tabulate_missed_limits(const hydro::System& system, const SequenceStep& at,
                            const hydro::StageResult& stage, const TableSink& sink) {
  const std::vector<hydro::MissedLimit>& missed = stage.missed_limits;
  if (missed.empty()) return;
  ResultTable table = at.table("missed_limits", base::count(missed));
  table.add("block", missed,
            [&](const auto& each) { return each.block < 0 ? "" : system.blocks[each.block]; });
  table.add("kind", missed, &hydro::MissedLimit::kind);
  table.add("name", missed, &hydro::MissedLimit::name);
  table.add("unit", missed, &hydro::MissedLimit::unit);
  table.add("limit", missed, &hydro::MissedLimit::limit);
  table.add("value", missed, &hydro::MissedLimit::value);
  table.add("cost", missed, &hydro::MissedLimit::cost);
  sink(table);
}

void tabulate_details(const hydro::System& system, const study::EnergyMeter& meter,
                      const SequenceStep& at, const hydro::StageResult& stage,
                      const TableSink& sink) {
  sink(reservoir_rows(system, meter, at, stage));
  sink(inflow_rows(system, at, stage));
  for (int block = 0; block < base::count(stage.hours); ++block) {
    const BlockTables tables(system, at, stage, block);
    sink(tables.hydro_stations());
    sink(tables.thermal_stations());
    sink(tables.arcs());
    if (!system.pumps.empty()) sink(tables.pumps());
    if (!system.withdrawals.empty()) sink(tables.withdrawals());
    sink(tables.lines());
    sink(tables.nodes());
  }
}

}  // namespace drsddp::io
