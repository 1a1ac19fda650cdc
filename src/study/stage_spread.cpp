#include "study/stage_spread.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "study/energy.hpp"
#include "system/units.hpp"

namespace drsddp::study {

StageSpread::StageSpread(const hydro::System& system, const hydro::StageLayout& stage)
    : totals_(further_stage_quantities(stage)) {
  totals_.insert(totals_.begin(), kStageQuantities.begin(), kStageQuantities.end());
  for (const auto& quantity : totals_) labels_.push_back({quantity.name, ""});
  for (int k = 0; k < base::count(stage.figures); ++k) {
    if (stage.figures[k].name.empty()) continue;
    labels_.push_back({stage.figures[k].quantity, stage.figures[k].name});
    named_figures_.push_back(k);
  }
  const EnergyMeter meter(system);
  const std::vector<int> nodes = nodes_of_reservoirs(system);
  std::map<int, std::vector<model::Term>> by_node;
  for (int r = 0; r < base::count(nodes); ++r) {
    if (nodes[r] >= 0)
      by_node[nodes[r]].push_back({r, meter.mwh_per_stored(r) / hydro::kMwhPerGwh});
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
    for (const auto& quantity : totals_) values.push_back(quantity.of(totals));
    for (const int k : named_figures_) values.push_back(totals.figures[k]);
    for (const std::vector<model::Term>& terms : gwh_by_node_) {
      double& gwh = values.emplace_back();
      for (const auto& [r, gwh_per_stored] : terms)
        gwh += gwh_per_stored * stage.reservoirs[r].end_storage;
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
  constexpr int kExtremesOfEachKind = 3;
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
