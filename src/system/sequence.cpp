#include "system/sequence.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {

std::vector<Run> runs_of(const System& system, Date date) {
  if (!system.is_chronological) return {};
  const int block_count = base::count(system.blocks);
  const int length = static_cast<int>(system.blocks_per_day.value_or(block_count));
  std::vector<Run> runs;
  for (int first = 0; first < block_count; first += length) {
    Run run;
    double run_hours = 0;
    for (int b = first; b < std::min(first + length, block_count); ++b) {
      const double hours = block_hours(system, date, b);
      if (hours > 0) run.blocks.push_back(b);
      run_hours += hours;
    }
    if (system.blocks_per_day) run.repeats = days_in(run_hours);
    if (!run.blocks.empty()) runs.push_back(std::move(run));
  }
  return runs;
}

std::vector<Succession> successions(const std::vector<Run>& runs,
                                    const std::vector<double>& hours) {
  std::vector<Succession> all;
  int before = -1;
  double before_hours = 0;
  for (const Run& run : runs) {
    const auto follow = [&](int block) {
      const double own_hours = hours[block] / run.repeats;
      if (before >= 0) all.push_back({before, block, (before_hours + own_hours) / 2});
      return own_hours;
    };
    for (const int block : run.blocks) {
      before_hours = follow(block);
      before = block;
    }
    if (run.repeats > 1 && run.blocks.size() > 1) follow(run.blocks.front());
  }
  return all;
}

}  // namespace drsddp::hydro
