#include "study/stage_spread.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "base/count.hpp"
#include "hydro/units.hpp"
#include "study/energy.hpp"

namespace drsddp::study {
namespace {

constexpr int kExtremesOfEachKind = 3;

double mean_price_over_hours(const hydro::ByBlock<hydro::NodeResult>& node,
                             const hydro::ByBlock<double>& hours) {
  double sum = 0;
  for (int block = 0; block < base::count(hours); ++block) {
    sum += hours[block] * node[block].price_per_mwh;
  }
  return sum / std::accumulate(hours.begin(), hours.end(), 0.0);
}

double thermal_energy_mwh(const hydro::StageResult& stage, const std::vector<int>& stations) {
  double mwh = 0;
  for (const int station : stations) {
    mwh += std::inner_product(stage.hours.begin(), stage.hours.end(),
                              stage.thermal_mw[station].begin(), 0.0);
  }
  return mwh;
}

}  // namespace

StageSpread::StageSpread(const hydro::System& system) : totals_(further_stage_quantities(system)) {
  totals_.insert(totals_.begin(), kStageQuantities.begin(), kStageQuantities.end());
  for (const auto& quantity : totals_) labels_.push_back({quantity.name, ""});
  for (const auto& reservoir : system.reservoirs)
    labels_.push_back({reservoir.in_energy ? "storage_gwh" : "storage_mm3", reservoir.name});
  for (const auto& node : system.nodes) labels_.push_back({"node_price_per_mwh", node.name});
  for (const hydro::Fuel& fuel : system.fuels) {
    labels_.push_back({"fuel_generation_mwh", fuel.name});
    std::vector<int>& stations = stations_by_fuel_.emplace_back();
    for (int s = 0; s < base::count(system.thermal_stations); ++s) {
      if (system.thermal_stations[s].fuel == fuel.name) stations.push_back(s);
    }
  }
  const EnergyMeter meter(system);
  const std::vector<int> nodes = nodes_of_reservoirs(system);
  std::map<int, std::vector<model::Term>> by_node;
  for (int r = 0; r < base::count(nodes); ++r) {
    if (nodes[r] >= 0) by_node[nodes[r]].push_back({r, meter.mwh_per_mm3(r) / hydro::kMwhPerGwh});
  }
  if (by_node.size() < 2) return;  // One would only repeat stored_gwh.
  for (auto& [node, terms] : by_node) {
    labels_.push_back({"node_stored_gwh", system.nodes[node].name});
    gwh_by_node_.push_back(std::move(terms));
  }
}

std::vector<double> StageSpread::values_of(const SimulatedSequence& sequence) const {
  std::vector<double> values;
  values.reserve(sequence.stages.size() * labels_.size());
  for (int step = 0; step < base::count(sequence.stages); ++step) {
    const hydro::StageResult& stage = sequence.stages[step];
    const StageTotals& totals = sequence.stage_totals[step];
    for (const auto& quantity : totals_) values.push_back(totals.*quantity.member);
    for (const auto& reservoir : stage.reservoirs) values.push_back(reservoir.end_mm3);
    for (const auto& node : stage.nodes) values.push_back(mean_price_over_hours(node, stage.hours));
    for (const auto& stations : stations_by_fuel_) {
      values.push_back(thermal_energy_mwh(stage, stations));
    }
    for (const std::vector<model::Term>& terms : gwh_by_node_) {
      double& gwh = values.emplace_back();
      for (const auto& [r, gwh_per_mm3] : terms) gwh += gwh_per_mm3 * stage.reservoirs[r].end_mm3;
    }
  }
  return values;
}

void StageSpread::add(const SimulatedSequence& sequence) {
  std::vector<double> values = values_of(sequence);
  ++added_;
  running_.resize(values.size());
  for (int i = 0; i < base::count(values); ++i) {
    Spread& running = running_[i];
    running.mean += (values[i] - running.mean) / added_;  // Not every value is kept.
    running.min = added_ == 1 ? values[i] : std::min(running.min, values[i]);
    running.max = added_ == 1 ? values[i] : std::max(running.max, values[i]);
  }
  // Vitter's algorithm R: every sequence so far is in the sample with the same chance.
  if (added_ <= kSampleSize) {
    sample_.push_back(std::move(values));
  } else if (const int slot = random_.below(added_); slot < kSampleSize) {
    sample_[slot] = std::move(values);
  }
}

Spread StageSpread::at(int step, int label) const {
  const int cell = step * base::count(labels_) + label;
  std::vector<double> values;
  values.reserve(sample_.size());
  for (const std::vector<double>& sequence : sample_) values.push_back(sequence[cell]);
  Spread spread = running_[cell];
  spread.quantiles = quantiles_of(std::move(values));
  return spread;
}

void ExtremeSequences::add(const SimulatedSequence& sequence) {
  kept_.push_back({sequence.index, sequence.totals, sequence.stage_totals});
  std::vector<int> dropped;
  for (const Kept& candidate : kept_) {
    int drier = 0;
    int dearer = 0;
    for (const Kept& other : kept_) {
      // The earlier of two equal sequences wins, so that ties cannot pile up.
      drier += std::pair(other.totals.inflow_gwh, other.index) <
               std::pair(candidate.totals.inflow_gwh, candidate.index);
      dearer += std::pair(-other.totals.total_cost, other.index) <
                std::pair(-candidate.totals.total_cost, candidate.index);
    }
    if (std::min(drier, dearer) >= kExtremesOfEachKind) dropped.push_back(candidate.index);
  }
  std::erase_if(kept_, [&](const Kept& kept) { return std::ranges::count(dropped, kept.index); });
}

}  // namespace drsddp::study
