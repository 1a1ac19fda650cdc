#include "sddp/warm_start.hpp"

#include <algorithm>
#include <numeric>

#include "base/bytes.hpp"
#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

// Raise it whenever the bytes change their meaning. Each layout so far has only added to the end.
constexpr std::uint32_t kWarmStartLayout = 3;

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

}  // namespace

std::span<const Cut> cuts_before(const RoundStart& round, std::span<const Cut> cuts) {
  std::size_t size = cuts.size();
  while (round.iteration > 0 && size > 0 && cuts[size - 1].iteration >= round.iteration) --size;
  return cuts.first(size);
}

WarmStart cold_start(int stages) {
  WarmStart cold;
  cold.steering.bases.resize(stages);
  cold.steering.worst_case_weights.resize(stages);
  return cold;
}

std::string pack(const WarmStart& warm) {
  base::ByteWriter writer;
  writer(kWarmStartLayout, warm.steering, warm.round, warm.whole_bases, warm.latest_gap);
  return writer.bytes();
}

WarmStart unpack_warm_start(const std::string& bytes, int stages) {
  try {
    base::ByteReader reader(bytes);
    std::uint32_t layout = 0;
    reader(layout);
    if (layout < 1 || layout > kWarmStartLayout) return cold_start(stages);
    WarmStart warm;
    reader(warm.steering);
    if (layout >= 2) reader(warm.round);
    if (layout >= 3) reader(warm.whole_bases, warm.latest_gap);
    return warm;
  } catch (const std::out_of_range&) {
    return cold_start(stages);
  }
}

bool warm_start_fits(const WarmStart& warm, const Approximation& solved,
                     const Approximation& whole) {
  const Steering of_whole{warm.whole_bases, warm.steering.worst_case_weights};
  return steering_fits(warm.steering, solved, solved.cut_counts()) &&
         (warm.round.iteration == 0 ||
          steering_fits(warm.round.steering, solved, warm.round.cuts)) &&
         (warm.whole_bases.empty() || steering_fits(of_whole, whole, whole.cut_counts()));
}

void remember_worst_case(Steering& steering, int stage, std::span<const double> weights) {
  const double per_weight = 255 / std::ranges::max(weights);
  std::vector<std::uint8_t>& remembered = steering.worst_case_weights[stage];
  remembered.clear();
  for (const double weight : weights) remembered.push_back(std::lrint(weight * per_weight));
}

std::vector<double> sampling_weights(const Steering& steering, int stage,
                                     const OutcomeSet& outcomes) {
  constexpr double kExploringStages = 2;
  const double exploring = std::min(0.25, kExploringStages / base::count(steering.bases));
  std::vector<double> weights = outcomes.nominal();
  const std::vector<std::uint8_t>& worst = steering.worst_case_weights[stage];
  const double total = std::accumulate(worst.begin(), worst.end(), 0.0);
  if (outcomes.is_risk_neutral() || worst.size() != weights.size() || total == 0) return weights;
  const double equal = 1.0 / base::count(outcomes.tour());
  for (const int i : outcomes.tour()) {
    weights[i] = exploring * equal + (1 - exploring) * worst[i] / total;
  }
  return weights;
}

}  // namespace drsddp::sddp
