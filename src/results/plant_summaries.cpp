#include "results/plant_summaries.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "hydro/units.hpp"
#include "study/energy.hpp"

namespace drsddp::io {

PlantSummaries::PlantSummaries(const study::Case& study_case)
    : system_(study_case.system),
      hydro_(system_.hydro_stations.size()),
      thermal_(system_.thermal_stations.size()),
      reservoirs_(system_.reservoirs.size()) {
  for (const hydro::StageLayout& stage : study_case.formulation.stages) {
    for (int r = 0; r < base::count(reservoirs_); ++r) {
      double& max_mm3 = reservoirs_[r].max_mm3;
      max_mm3 = std::max(max_mm3, system_.reservoirs[r].max_mm3.at(stage.date));
    }
  }
}

void PlantSummaries::add(const study::SimulatedSequence& sequence) {
  for (int step = 0; step < base::count(sequence.stages); ++step) {
    add_stage(sequence.stages[step]);
    for (const hydro::MissedLimit& missed : sequence.stages[step].missed_limits) {
      Misses& own = misses_[{missed.kind, missed.name, missed.unit}];
      own.sequences += own.latest.first == sequences_ ? 0 : 1;
      own.steps += own.latest == std::pair(sequences_, step) ? 0 : 1;
      own.latest = {sequences_, step};
      own.worst = std::max(own.worst, std::abs(missed.limit - missed.value));
      own.cost += missed.cost * sequence.stage_totals[step].discount_factor;
    }
  }
  for (int r = 0; r < base::count(reservoirs_); ++r) {
    reservoirs_[r].at_end_mm3 += sequence.stages.back().reservoirs[r].end_mm3;
  }
  ++sequences_;
}

void PlantSummaries::add_stage(const hydro::StageResult& stage) {
  ++steps_;
  for (int block = 0; block < base::count(stage.hours); ++block) {
    const double hours = stage.hours[block];
    hours_ += hours;
    for (int s = 0; s < base::count(hydro_); ++s) {
      const hydro::HydroResult& result = stage.hydro_stations[s][block];
      hydro_[s].generation_mwh += hours * result.generation_mw;
      hydro_[s].spill_mwh +=
          hours * result.spill_cumecs * system_.hydro_stations[s].mw_per_cumec.at(stage.date);
    }
    for (int s = 0; s < base::count(thermal_); ++s) {
      thermal_[s].generation_mwh += hours * stage.thermal_mw[s][block];
    }
  }
  for (int r = 0; r < base::count(reservoirs_); ++r) {
    reservoirs_[r].over_steps_mm3 += stage.reservoirs[r].end_mm3;
    reservoirs_[r].lowest_mm3 = std::min(reservoirs_[r].lowest_mm3, stage.reservoirs[r].end_mm3);
  }
}

ResultTable PlantSummaries::station_rows() const {
  struct Row {
    std::string station;
    std::string kind;
    std::string node;
    double capacity_mw;
    double mean_mw;
    std::optional<double> mean_spill_mw;
  };
  std::vector<Row> rows;
  for (int s = 0; s < base::count(hydro_); ++s) {
    const hydro::HydroStation& own = system_.hydro_stations[s];
    rows.push_back({own.name, "hydro", own.node, own.capacity_mw, hydro_[s].generation_mwh / hours_,
                    hydro_[s].spill_mwh / hours_});
  }
  for (int s = 0; s < base::count(thermal_); ++s) {
    const hydro::ThermalStation& own = system_.thermal_stations[s];
    rows.push_back(
        {own.name, "thermal", own.node, own.capacity_mw, thermal_[s].generation_mwh / hours_});
  }
  ResultTable table{"stations_summary", base::count(rows)};
  table.add("station", rows, &Row::station);
  table.add("kind", rows, &Row::kind);
  table.add("node", rows, &Row::node);
  table.add("capacity_mw", rows, &Row::capacity_mw);
  table.add("mean_mw", rows, &Row::mean_mw);
  table.add("mean_spill_mw", rows, &Row::mean_spill_mw);
  return table;
}

ResultTable PlantSummaries::reservoir_rows() const {
  const study::EnergyMeter meter(system_);
  ResultTable table{"reservoirs_summary", base::count(reservoirs_)};
  const auto add_in_gwh = [&](const char* column, const auto& mm3_of) {
    table.add(column, reservoirs_, [&](const ReservoirSums& sums) {
      const int r = static_cast<int>(&sums - reservoirs_.data());
      return mm3_of(r) * (meter.mwh_per_mm3(r) / hydro::kMwhPerGwh);
    });
  };
  table.add("reservoir", system_.reservoirs, &hydro::Reservoir::name);
  table.add("node", study::nodes_of_reservoirs(system_),
            [&](int node) { return node < 0 ? "" : system_.nodes[node].name; });
  add_in_gwh("max_gwh", [&](int r) { return reservoirs_[r].max_mm3; });
  add_in_gwh("initial_gwh", [&](int r) { return system_.reservoirs[r].initial_mm3; });
  add_in_gwh("mean_gwh", [&](int r) { return reservoirs_[r].over_steps_mm3 / steps_; });
  add_in_gwh("lowest_gwh", [&](int r) { return reservoirs_[r].lowest_mm3; });
  add_in_gwh("mean_end_gwh", [&](int r) { return reservoirs_[r].at_end_mm3 / sequences_; });
  return table;
}

void PlantSummaries::tabulate(const TableSink& sink) const {
  sink(station_rows());
  sink(reservoir_rows());
  for (const auto& [limit, misses] : misses_) {
    const auto& [kind, name, unit] = limit;
    ResultTable row{"missed_limits_summary"};
    row.add("kind", kind);
    row.add("name", name);
    row.add("unit", unit);
    row.add("sequences", misses.sequences);
    row.add("steps", misses.steps);
    row.add("worst_miss", misses.worst);
    row.add("mean_cost", misses.cost / sequences_);
    sink(row);
  }
}

}  // namespace drsddp::io
