#include "system/sequence.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {

void make_hourly(System& system) {
  constexpr int kLeapYear = 2000;
  const Calendar& calendar = *system.calendar;
  const double longest_hours =
      system.has_real_lengths ? real_hours(calendar.last_of(kLeapYear)) : calendar.usual_hours;
  system.blocks.clear();
  for (int hour = 1; hour <= longest_hours; ++hour)
    system.blocks.push_back(base::concat('h', hour));
  system.hours = Series::constant(1);
  system.is_chronological = true;
  system.blocks_from_hours.resize(1);
}

bool trains_in_sequence(const System& system) {
  return system.is_hourly()
             ? system.blocks_from_hours.front().kind != BlocksFromHours::Kind::load_blocks
             : system.is_chronological;
}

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
    constexpr double kRounding = 1e-9;
    if (system.blocks_per_day && days_in(run_hours) > 1 + kRounding)
      run.repeats = days_in(run_hours);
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
