#include "study/strata.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "base/count.hpp"
#include "base/random.hpp"
#include "study/energy.hpp"
#include "system/units.hpp"

namespace drsddp::study {
namespace {

/// The shares of the pool at which the strata end, from the driest.
constexpr std::array kStratumEnds{0.01, 0.05, 0.2, 1.0};
constexpr int kLeastPlain = 50;
constexpr int kPoolOverPlain = 20;
constexpr int kPlainOverQuota = 5;
constexpr double kNormal975 = 1.959963984540054;

/// What the rivers must make in a stage, when most of the other plant runs.
double need_gwh(const model::Stage& stage, const hydro::StageLayout& layout,
                const hydro::Inflows& noise) {
  constexpr double kShareOfOtherPlant = 0.75;
  double mwh = 0;
  for (int b = 0; b < base::count(layout.hours); ++b) {
    double mw = 0;
    for (const auto& node : layout.nodes)
      mw += node[b].demand_mw.at(noise) - node[b].fixed_mw.at(noise);
    for (const hydro::Injection& power : layout.injections) {
      if (power.is_load || power.source == "hydro") continue;
      for (const auto& [variable, coefficient] : power.mw[b].terms)
        mw -= kShareOfOtherPlant *
              std::min(coefficient * stage.variables[variable].upper, power.capacity_mw);
    }
    mwh += layout.hours[b] * mw;
  }
  return mwh / hydro::kMwhPerGwh;
}

Interval wilson_interval(const Tally& tally) {
  if (tally.sequences == 0) return {0, 1};
  const double n = tally.sequences;
  const double squared = kNormal975 * kNormal975;
  const double middle = (tally.events + squared / 2) / (n + squared);
  const double half =
      kNormal975 * std::sqrt(tally.events * (n - tally.events) / n + squared / 4) / (n + squared);
  return {tally.events == 0 ? 0 : middle - half,
          tally.events == tally.sequences ? 1 : middle + half};
}

/// The strata's means joined by their shares, and the variance that comes of the pool being a
/// sample itself.
std::pair<double, double> joined_mean(const Strata& strata, std::span<const Tally> tallies,
                                      const auto& total_of) {
  const auto own = [&](int h) {
    return 1.0 * std::invoke(total_of, tallies[h]) / std::max(tallies[h].sequences, 1);
  };
  double mean = 0;
  for (int h = 0; h < base::count(tallies); ++h) mean += strata.shares[h] * own(h);
  double variance = 0;
  for (int h = 0; h < base::count(tallies) && !strata.by_sequence.empty(); ++h)
    variance += strata.shares[h] * std::pow(own(h) - mean, 2) / base::count(strata.by_sequence);
  return {mean, variance};
}

}  // namespace

DryRanking::DryRanking(const Case& study_case, const Sequences& sequences)
    : plain_(sequences.count) {
  constexpr int kMostInPool = 100'000;
  constexpr int kMostStepsInPool = 5'000'000;
  if (sequences.source != Sequences::Source::resampled || plain_ < kLeastPlain) return;
  const int pool =
      std::min({kPoolOverPlain * plain_, kMostInPool, kMostStepsInPool / sequences.steps});
  if (pool < 2 * plain_) return;
  const EnergyMeter meter(study_case.system);
  const hydro::Formulation& formulation = study_case.formulation;
  const int stages = base::count(formulation.stages);
  std::vector<double> full;
  for (const hydro::Reservoir& lake : study_case.system.reservoirs)
    full.push_back(std::ranges::max(lake.max_storage.values));
  capacity_gwh_ = meter.stored_gwh(full);
  const bool has_weather = !hydro::weather_records(study_case.system).empty();
  std::vector<double> needs(sequences.steps);
  for (int sequence = 0; sequence < pool; ++sequence) {
    std::vector<float>& gains = gain_gwh_.emplace_back();
    for (const hydro::Inflows& noise : sequences.inflows(sequence)) {
      const int step = base::count(gains);
      const int t = step % stages;
      if (sequence == 0 || has_weather)
        needs[step] = need_gwh(formulation.problem.stages[t], *formulation.stages[t], noise);
      gains.push_back(static_cast<float>(
          meter.inflow_gwh(noise, formulation.network().stage_hours[t]) - needs[step]));
    }
  }
}

Strata DryRanking::stratify(int first_step, int steps, double stored_gwh) const {
  constexpr int kTieStream = 0x71e;
  const int pool = base::count(gain_gwh_);
  if (pool == 0) return {};
  // Ties must not go by the order of the pool, since that picks a stratum's sample.
  std::vector<std::tuple<double, std::uint64_t, int>> ranked;
  for (int sequence = 0; sequence < pool; ++sequence) {
    double level = stored_gwh;
    double lowest = hydro::kNoLimit;
    for (const float gain : std::span(gain_gwh_[sequence]).subspan(first_step, steps)) {
      lowest = std::min(lowest, level + gain);
      level = std::min(level + gain, capacity_gwh_);
    }
    ranked.emplace_back(lowest, base::Random::keyed(kTieStream, sequence).bits(), sequence);
  }
  std::ranges::sort(ranked);
  Strata strata{{}, std::vector<int>(pool)};
  int rank = 0;
  for (const double end : kStratumEnds) {
    const int first = rank;
    for (; rank < std::lround(end * pool); ++rank)
      strata.by_sequence[std::get<int>(ranked[rank])] = base::count(strata.shares);
    strata.shares.push_back(1.0 * (rank - first) / pool);
  }
  std::vector<int> met(strata.shares.size());
  for (int sequence = 0; sequence < pool; ++sequence) {
    if (++met[strata.of(sequence)] <= plain_ / kPlainOverQuota && sequence >= plain_)
      strata.further.push_back(sequence);
  }
  return strata;
}

void Tally::add(double amount, bool is_event) {
  ++sequences;
  events += is_event ? 1 : 0;
  sum += amount;
  squares += amount * amount;
}

Difference chance_of(const Strata& strata, std::span<const Tally> tallies) {
  const auto [chance, of_pool] = joined_mean(strata, tallies, &Tally::events);
  double below = kNormal975 * kNormal975 * of_pool;
  double above = below;
  for (int h = 0; h < base::count(tallies); ++h) {
    const double own = 1.0 * tallies[h].events / std::max(tallies[h].sequences, 1);
    const auto [low, high] = wilson_interval(tallies[h]);
    below += std::pow(strata.shares[h] * (own - low), 2);
    above += std::pow(strata.shares[h] * (high - own), 2);
  }
  return {std::min(chance, 1.0), Interval{std::max(chance - std::sqrt(below), 0.0),
                                          std::min(chance + std::sqrt(above), 1.0)}};
}

Difference mean_amount(const Strata& strata, std::span<const Tally> tallies) {
  auto [mean, variance] = joined_mean(strata, tallies, &Tally::sum);
  int events = 0;
  for (int h = 0; h < base::count(tallies); ++h) {
    const auto [n, own_events, sum, squares] = tallies[h];
    events += own_events;
    if (n > 1)
      variance +=
          std::pow(strata.shares[h], 2) * std::max(squares - sum * sum / n, 0.0) / (n - 1) / n;
  }
  if (events < 2) return {mean};
  // The spread rests on the events alone.
  const double margin = base::student_t_975(events - 1) * std::sqrt(variance);
  return {mean, Interval{std::max(mean - margin, 0.0), mean + margin}};
}

}  // namespace drsddp::study
