#include "results/plant_summaries.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "study/energy.hpp"
#include "system/units.hpp"

namespace drsddp::io {

PlantSummaries::PlantSummaries(const study::Case& study_case)
    : system_(study_case.system),
      layout_(study_case.formulation.stages.front()),
      injected_mwh_(layout_->injections.size()),
      spill_mwh_(injected_mwh_.size()),
      reservoirs_(system_.reservoirs.size()) {}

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
    reservoirs_[r].at_end += sequence.stages.back().reservoirs[r].end_storage;
  }
  ++sequences_;
}

void PlantSummaries::add_stage(const hydro::StageResult& stage) {
  ++steps_;
  for (int block = 0; block < base::count(stage.hours); ++block) {
    const double hours = stage.hours[block];
    hours_ += hours;
    for (int i = 0; i < base::count(injected_mwh_); ++i)
      injected_mwh_[i] += hours * stage.injected_mw[i][block];
    for (int s = 0; s < base::count(stage.hydro_stations); ++s) {
      std::optional<double>& mwh = spill_mwh_[layout_->hydro_stations[s].injection];
      mwh = mwh.value_or(0) + hours * stage.hydro_stations[s][block].spill *
                                  system_.hydro_stations[s].specific_power.at(stage.date);
    }
  }
  for (int r = 0; r < base::count(reservoirs_); ++r) {
    ReservoirSums& sums = reservoirs_[r];
    sums.max_storage =
        std::max(sums.max_storage, system_.reservoirs[r].max_storage.at(stage.layout->date));
    sums.over_steps += stage.reservoirs[r].end_storage;
    sums.lowest = std::min(sums.lowest, stage.reservoirs[r].end_storage);
  }
}

ResultTable PlantSummaries::station_rows() const {
  const std::vector<hydro::Injection>& all = layout_->injections;
  std::vector<int> rows;
  for (int i = 0; i < base::count(all); ++i) {
    if (!all[i].is_load) rows.push_back(i);
  }
  ResultTable table{"stations_summary", base::count(rows)};
  table.add("station", rows, [&](int i) { return all[i].name; });
  table.add("kind", rows, [&](int i) { return std::string(all[i].source); });
  table.add("node", rows, [&](int i) { return system_.nodes[all[i].node].name; });
  table.add("capacity_mw", rows, [&](int i) { return all[i].capacity_mw; });
  table.add("mean_mw", rows, [&](int i) { return injected_mwh_[i] / hours_; });
  table.add("mean_spill_mw", rows, [&](int i) {
    const std::optional<double> mwh = spill_mwh_[i];
    return mwh ? std::optional(*mwh / hours_) : mwh;
  });
  return table;
}

ResultTable PlantSummaries::reservoir_rows() const {
  const study::EnergyMeter meter(system_);
  ResultTable table{"reservoirs_summary", base::count(reservoirs_)};
  const auto add_in_gwh = [&](const char* column, const auto& storage_of) {
    table.add(column, reservoirs_, [&](const ReservoirSums& sums) {
      const int r = static_cast<int>(&sums - reservoirs_.data());
      return storage_of(r) * (meter.mwh_per_stored(r) / hydro::kMwhPerGwh);
    });
  };
  table.add("reservoir", system_.reservoirs, &hydro::Reservoir::name);
  table.add("node", study::nodes_of_reservoirs(system_),
            [&](int node) { return node < 0 ? "" : system_.nodes[node].name; });
  add_in_gwh("max_gwh", [&](int r) { return reservoirs_[r].max_storage; });
  add_in_gwh("initial_gwh", [&](int r) { return system_.reservoirs[r].initial_storage; });
  add_in_gwh("mean_gwh", [&](int r) { return reservoirs_[r].over_steps / steps_; });
  add_in_gwh("lowest_gwh", [&](int r) { return reservoirs_[r].lowest; });
  add_in_gwh("mean_end_gwh", [&](int r) { return reservoirs_[r].at_end / sequences_; });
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
