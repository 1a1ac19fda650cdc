#include "sddp/warm_start.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/bytes.hpp"
#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

// Raise it whenever the bytes change their meaning.
constexpr std::uint32_t kWarmStartLayout = 1;

bool basis_fits(const lp::Basis& basis, const StageLp& stage_lp) {
  const bool sized =
      basis.positions.empty() ||
      base::count(basis.positions) == stage_lp.program.columns + stage_lp.program.rows;
  return sized && std::ranges::all_of(basis.binding_cuts, [&](int cut) {
           return cut >= 0 && cut < stage_lp.cuts.size();
         });
}

bool warm_start_fits(const WarmStart& warm, const Approximation& approximation) {
  const int stages = approximation.stages();
  if (base::count(warm.bases) != stages || base::count(warm.worst_case_weights) != stages) {
    return false;
  }
  for (int stage = 0; stage < stages; ++stage) {
    if (!basis_fits(warm.bases[stage], approximation.lp(stage))) return false;
  }
  return std::ranges::all_of(warm.cycle_end_states, [&](const std::vector<double>& state) {
    return approximation.problem().cyclic && base::count(state) == approximation.states();
  });
}

}  // namespace

std::string pack(const WarmStart& warm) {
  base::ByteWriter writer;
  writer(kWarmStartLayout, warm.bases, warm.worst_case_weights, warm.cycle_end_states);
  return writer.bytes();
}

WarmStart unpack_warm_start(const std::string& bytes, const Approximation& approximation) {
  WarmStart cold;
  cold.bases.resize(approximation.stages());
  cold.worst_case_weights.resize(approximation.stages());
  if (bytes.empty()) return cold;
  try {
    base::ByteReader reader(bytes);
    std::uint32_t layout = 0;
    reader(layout);
    if (layout != kWarmStartLayout) return cold;
    WarmStart warm;
    reader(warm.bases, warm.worst_case_weights, warm.cycle_end_states);
    return warm_start_fits(warm, approximation) ? warm : cold;
  } catch (const std::out_of_range&) {
    return cold;
  }
}

void remember_worst_case(WarmStart& warm, int stage, std::span<const double> weights) {
  const double per_weight = 255 / std::ranges::max(weights);
  std::vector<std::uint8_t>& remembered = warm.worst_case_weights[stage];
  remembered.clear();
  for (const double weight : weights) remembered.push_back(std::lrint(weight * per_weight));
}

std::vector<double> sampling_weights(const WarmStart& warm, int stage, const OutcomeSet& outcomes) {
  constexpr double kWorstCaseShare = 0.75;
  std::vector<double> weights = outcomes.nominal();
  const std::vector<std::uint8_t>& worst = warm.worst_case_weights[stage];
  const double total = std::accumulate(worst.begin(), worst.end(), 0.0);
  if (outcomes.is_risk_neutral() || worst.size() != weights.size() || total == 0) return weights;
  const double equal = 1.0 / base::count(outcomes.tour());
  for (const int i : outcomes.tour()) {
    weights[i] = equal + kWorstCaseShare * (worst[i] / total - equal);
  }
  return weights;
}

}  // namespace drsddp::sddp
