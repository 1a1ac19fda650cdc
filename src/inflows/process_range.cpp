#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "inflows/process.hpp"

namespace drsddp::inflows {
namespace {

/// The least and the greatest of each of some values.
struct Box {
  std::vector<double> low;
  std::vector<double> high;

  void add(int to, double coefficient, const Box& from, int index) {
    low[to] += coefficient * (coefficient > 0 ? from.low : from.high)[index];
    high[to] += coefficient * (coefficient > 0 ? from.high : from.low)[index];
  }
};

Box inflows_after(const std::vector<model::Outcome>& outcomes, const Box& memory) {
  constexpr double kMostOverUsual = 1000;
  const std::size_t size = outcomes.front().noise.size();
  Box all{std::vector(size, model::kUnlimited), std::vector(size, -model::kUnlimited)};
  double most_cumecs = 0;
  for (const model::Outcome& outcome : outcomes) {
    if (outcome.probability == 0) continue;
    Box own{outcome.noise, outcome.noise};
    for (const auto& [noise, state, coefficient] : outcome.effects) {
      own.add(noise, coefficient, memory, state);
    }
    for (std::size_t c = 0; c < size; ++c) {
      all.low[c] = std::min(all.low[c], own.low[c]);
      all.high[c] = std::max(all.high[c], own.high[c]);
      most_cumecs =
          std::max(most_cumecs, kMostOverUsual * std::max(std::abs(outcome.noise[c]), 1.0));
    }
  }
  for (std::vector<double>* ends : {&all.low, &all.high}) {
    for (double& cumecs : *ends) cumecs = std::clamp(cumecs, -most_cumecs, most_cumecs);
  }
  return all;
}

Box memory_after(std::span<const model::MemoryRule> rules, const Box& memory, const Box& cumecs) {
  Box next;
  for (int k = 0; k < base::count(rules); ++k) {
    next.low.push_back(rules[k].constant);
    next.high.push_back(rules[k].constant);
    for (const auto& [state, coefficient] : rules[k].memory)
      next.add(k, coefficient, memory, state);
    for (const auto& [noise, coefficient] : rules[k].noise) next.add(k, coefficient, cumecs, noise);
  }
  return next;
}

}  // namespace

hydro::InflowRange range_of(const Process& process, const hydro::System& system,
                            const hydro::Horizon& horizon, const Memory& start,
                            const std::vector<model::Outcome>& known) {
  constexpr int kLapsToSettle = 10;
  hydro::InflowRange range(system);
  Box memory{start, start};
  for (int step = 0; step < horizon.stages * (horizon.steady_state ? kLapsToSettle : 1); ++step) {
    const hydro::Date date = horizon.start + step % horizon.stages;
    const Box cumecs =
        inflows_after(step == 0 && !known.empty() ? known : process.outcomes_at(date), memory);
    range.cover(date, cumecs.low);
    range.cover(date, cumecs.high);
    memory = memory_after(process.rules_at(date), memory, cumecs);
  }
  return range;
}

}  // namespace drsddp::inflows
