#include "inflows/outlook.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "inflows/forecasts.hpp"

namespace drsddp::inflows {
namespace {

hydro::Inflows mean_noise(const std::vector<model::Outcome>& outcomes) {
  hydro::Inflows mean(outcomes.front().noise.size());
  for (const model::Outcome& outcome : outcomes) {
    for (int k = 0; k < base::count(mean); ++k) mean[k] += outcome.probability * outcome.noise[k];
  }
  return mean;
}

}  // namespace

void follow_forecast(const TrainingRecord& record, std::span<const hydro::ForecastMember> members,
                     hydro::Date start, const Memory& memory, Process& process) {
  const RememberedRecord remembered(record, process.model);
  std::vector<Memory> memories(members.size(), memory);
  for (int step = 0; step < base::count(members.front().inflows); ++step) {
    const hydro::Date date = start + step;
    const hydro::Inflows usual = mean_noise(process.outcomes_at(date));
    std::vector<model::Outcome> outcomes;
    for (const hydro::ForecastMember& member : members) {
      outcomes.push_back({member.name, member.probability, usual});
      std::ranges::copy(member.inflows[step], outcomes.back().noise.begin());
    }
    std::vector<Memory> next;
    next.reserve(members.size());
    for (int m = 0; m < base::count(members); ++m)
      next.push_back(process.after(date, memories[m], outcomes[m].noise));
    // Until the members' memories part, every path has the same one.
    if (std::ranges::count(memories, memories.front()) < std::ssize(memories))
      tie_members(remembered, process.model, date, memories, outcomes);
    memories = std::move(next);
    process.dated_outcomes[date] = std::move(outcomes);
  }
}

void apply_factors(hydro::Date date, std::span<const double> factors, Process& process) {
  std::vector<model::Outcome> outcomes = process.outcomes_at(date);
  for (model::Outcome& outcome : outcomes) {
    for (int c = 0; c < base::count(factors); ++c) outcome.noise[c] *= factors[c];
    for (model::MemoryEffect& effect : outcome.effects) effect.coefficient *= factors[effect.noise];
  }
  process.dated_outcomes[date] = std::move(outcomes);
  const std::span<const model::MemoryRule> usual = process.rules_at(date);
  std::vector<model::MemoryRule> rules(usual.begin(), usual.end());
  for (model::MemoryRule& rule : rules) {
    for (model::Term& term : rule.noise) term.coefficient /= factors[term.index];
  }
  process.dated_rules[date] = std::move(rules);
}

}  // namespace drsddp::inflows
