#include "inflows/memory_model.hpp"

#include "base/count.hpp"

namespace drsddp::inflows {

double Forecast::at(std::span<const double> values) const {
  double share = constant;
  for (const auto& [state, coefficient] : memory) share += coefficient * values[state];
  return share;
}

Memory MemoryModel::after(hydro::Date date, std::span<const double> memory,
                          std::span<const double> cumecs) const {
  Memory next(states.size());
  for (int k = 0; k < base::count(next); ++k) {
    next[k] = model::next_memory(rules[date.season - 1][k], memory, cumecs);
  }
  return next;
}

Memory memory_before(const MemoryModel& model, hydro::Date date, const Observations& observed) {
  constexpr int kYearsRemembered = 5;
  Memory memory(model.states.size());
  if (memory.empty()) return memory;
  std::vector<hydro::Inflows> latest_first;
  while (base::count(latest_first) < kYearsRemembered * date.calendar->seasons) {
    std::optional<hydro::Inflows> cumecs = observed(date + (-1 - base::count(latest_first)));
    if (!cumecs) break;
    latest_first.push_back(std::move(*cumecs));
  }
  for (int ago = base::count(latest_first); ago > 0; --ago) {
    memory = model.after(date + -ago, memory, latest_first[ago - 1]);
  }
  return memory;
}

}  // namespace drsddp::inflows
