#include "results/detail_files.hpp"

#include <algorithm>
#include <numeric>

#include "base/count.hpp"
#include "hydro/units.hpp"
#include "results/columns.hpp"

namespace drsddp::io {
namespace {

Headings block_headings(const Headings& rest) {
  return sequence_headings(joined_headings({{std::string("block"), "hours"}, rest}));
}

double own_inflow_mm3(const hydro::System& system, const hydro::StageResult& week,
                      const std::string& reservoir) {
  const auto catchment = std::ranges::find(system.catchments, reservoir, &hydro::Catchment::name);
  if (catchment == system.catchments.end()) return 0;
  return week.inflow_cumecs[catchment - system.catchments.begin()] * hydro::kMm3PerCumecHour *
         std::accumulate(week.hours.begin(), week.hours.end(), 0.0);
}

}  // namespace

std::vector<std::string> DetailFiles::file_names() {
  return {"reservoirs.csv", "inflows.csv", "hydro_stations.csv", "thermal_stations.csv",
          "arcs.csv",       "lines.csv",   "nodes.csv"};
}

DetailFiles::DetailFiles(const std::filesystem::path& folder, const hydro::System& system)
    : system_(system),
      meter_(system),
      reservoirs_(folder / "reservoirs.csv",
                  sequence_headings({"reservoir", "start_mm3", "inflow_mm3", "end_mm3",
                                     "water_value_per_mm3", "water_value_per_mwh"})),
      inflows_(folder / "inflows.csv", sequence_headings({"catchment", "inflow_cumecs"})),
      hydro_stations_(folder / "hydro_stations.csv",
                      block_headings({"station", "node", "from", "to", "release_cumecs",
                                      "spill_cumecs", "generation_mw"})),
      thermal_stations_(folder / "thermal_stations.csv",
                        block_headings({"station", "node", "fuel", "generation_mw"})),
      arcs_(folder / "arcs.csv", block_headings({"from", "to", "flow_cumecs"})),
      lines_(folder / "lines.csv", block_headings({"from", "to", "sent_mw", "received_mw"})),
      nodes_(folder / "nodes.csv", block_headings({"node", "demand_mw", "fixed_mw", "shed_mw",
                                                   "surplus_mw", "price_per_mwh"})) {}

void DetailFiles::add(const study::SimulatedSequence& sequence) {
  for (int step = 0; step < base::count(sequence.weeks); ++step) {
    const hydro::StageResult& week = sequence.weeks[step];
    add_water(sequence.name, step, week);
    for (int block = 0; block < base::count(week.hours); ++block) {
      add_block(sequence.name, step, week, block);
    }
  }
}

void DetailFiles::add_water(const std::string& sequence, int step, const hydro::StageResult& week) {
  const auto when = step_cells(step, week.date);
  for (int r = 0; r < base::count(week.reservoirs); ++r) {
    const std::string& name = system_.reservoirs[r].name;
    const hydro::ReservoirResult& result = week.reservoirs[r];
    reservoirs_.row(sequence, when, name, result.start_mm3, own_inflow_mm3(system_, week, name),
                    result.end_mm3, result.water_value_per_mm3,
                    meter_.value_per_mwh(r, result.water_value_per_mm3));
  }
  for (int c = 0; c < base::count(week.inflow_cumecs); ++c) {
    inflows_.row(sequence, when, system_.catchments[c].name, week.inflow_cumecs[c]);
  }
}

void DetailFiles::add_block(const std::string& sequence, int step, const hydro::StageResult& week,
                            int block) {
  const auto write = [&](CsvWriter& file, const auto&... cells) {
    file.row(sequence, step_cells(step, week.date), system_.blocks[block], week.hours[block],
             cells...);
  };
  for (int s = 0; s < base::count(week.hydro_stations); ++s) {
    const hydro::HydroStation& station = system_.hydro_stations[s];
    const hydro::HydroResult& result = week.hydro_stations[s][block];
    write(hydro_stations_, station.name, station.node, station.from, station.to,
          result.release_cumecs, result.spill_cumecs, result.generation_mw);
  }
  for (int s = 0; s < base::count(week.thermal_mw); ++s) {
    const hydro::ThermalStation& station = system_.thermal_stations[s];
    write(thermal_stations_, station.name, station.node, station.fuel, week.thermal_mw[s][block]);
  }
  for (int a = 0; a < base::count(week.arc_cumecs); ++a) {
    write(arcs_, system_.arcs[a].from, system_.arcs[a].to, week.arc_cumecs[a][block]);
  }
  for (const hydro::LineResult& line : week.lines) {
    write(lines_, line.from, line.to, line.sent_mw[block], line.received_mw[block]);
  }
  for (int n = 0; n < base::count(week.nodes); ++n) {
    const hydro::NodeResult& node = week.nodes[n][block];
    write(nodes_, system_.nodes[n].name, node.demand_mw, node.fixed_mw, node.shed_mw,
          node.surplus_mw, node.price_per_mwh);
  }
}

void DetailFiles::commit() {
  for (CsvWriter* file :
       {&reservoirs_, &inflows_, &hydro_stations_, &thermal_stations_, &arcs_, &lines_, &nodes_}) {
    file->commit();
  }
}

}  // namespace drsddp::io
