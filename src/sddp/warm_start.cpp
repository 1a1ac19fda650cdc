#include "sddp/warm_start.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/bytes.hpp"
#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

// Raise it whenever the bytes change their meaning. Layout 1 had no round.
constexpr std::uint32_t kWarmStartLayout = 2;

bool basis_fits(const lp::Basis& basis, const lp::ScaledProgram& program, int cuts) {
  const bool sized =
      basis.positions.empty() || base::count(basis.positions) == program.columns + program.rows;
  return sized &&
         std::ranges::all_of(basis.binding_cuts, [&](int cut) { return cut >= 0 && cut < cuts; });
}

// `cuts` counts the policy's by stage; a pool also holds any final cost.
bool steering_fits(const Steering& steering, const Approximation& approximation,
                   const std::vector<int>& cuts) {
  const int stages = approximation.stages();
  if (base::count(steering.bases) != stages || base::count(steering.worst_case_weights) != stages ||
      base::count(cuts) != stages) {
    return false;
  }
  const std::vector<int> held = approximation.cut_counts();
  for (int stage = 0; stage < stages; ++stage) {
    const StageLp& stage_lp = approximation.lp(stage);
    if (cuts[stage] < 0 || cuts[stage] > held[stage]) return false;
    const int pooled = stage_lp.cuts.size() - held[stage] + cuts[stage];
    if (!basis_fits(steering.bases[stage], stage_lp.program, pooled)) return false;
  }
  return std::ranges::all_of(steering.cycle_end_states, [&](const std::vector<double>& state) {
    return approximation.problem().cyclic && base::count(state) == approximation.states();
  });
}

bool warm_start_fits(const WarmStart& warm, const Approximation& approximation) {
  return steering_fits(warm.steering, approximation, approximation.cut_counts()) &&
         (warm.round.iteration == 0 ||
          steering_fits(warm.round.steering, approximation, warm.round.cuts));
}

}  // namespace

std::string pack(const WarmStart& warm) {
  base::ByteWriter writer;
  writer(kWarmStartLayout, warm.steering, warm.round);
  return writer.bytes();
}

WarmStart unpack_warm_start(const std::string& bytes, const Approximation& approximation) {
  WarmStart cold;
  cold.steering.bases.resize(approximation.stages());
  cold.steering.worst_case_weights.resize(approximation.stages());
  if (bytes.empty()) return cold;
  try {
    base::ByteReader reader(bytes);
    std::uint32_t layout = 0;
    reader(layout);
    if (layout != 1 && layout != kWarmStartLayout) return cold;
    WarmStart warm;
    reader(warm.steering);
    if (layout > 1) reader(warm.round);
    return warm_start_fits(warm, approximation) ? warm : cold;
  } catch (const std::out_of_range&) {
    return cold;
  }
}

void remember_worst_case(Steering& steering, int stage, std::span<const double> weights) {
  const double per_weight = 255 / std::ranges::max(weights);
  std::vector<std::uint8_t>& remembered = steering.worst_case_weights[stage];
  remembered.clear();
  for (const double weight : weights) remembered.push_back(std::lrint(weight * per_weight));
}

std::vector<double> sampling_weights(const Steering& steering, int stage,
                                     const OutcomeSet& outcomes) {
  constexpr double kWorstCaseShare = 0.75;
  std::vector<double> weights = outcomes.nominal();
  const std::vector<std::uint8_t>& worst = steering.worst_case_weights[stage];
  const double total = std::accumulate(worst.begin(), worst.end(), 0.0);
  if (outcomes.is_risk_neutral() || worst.size() != weights.size() || total == 0) return weights;
  const double equal = 1.0 / base::count(outcomes.tour());
  for (const int i : outcomes.tour()) {
    weights[i] = equal + kWorstCaseShare * (worst[i] / total - equal);
  }
  return weights;
}

}  // namespace drsddp::sddp
