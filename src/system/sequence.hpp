#pragma once

#include <vector>

#include "system/system.hpp"

/// The order in time of a stage's blocks.
namespace drsddp::hydro {

/// Gives a system, which has its calendar and stage lengths, a block for each hour.
void make_hourly(System& system);

/// Whether the blocks that a policy is trained on follow one another.
bool trains_in_sequence(const System& system);

/// Blocks that follow one another, and come round so many times before the next run begins.
struct Run {
  std::vector<int> blocks;  ///< Those that have hours. Never empty.
  double repeats = 1;
};

/// A run for each typical day, or one for the whole stage. None if the blocks have no order.
std::vector<Run> runs_of(const System& system, Date date);

/// One block gives way to another, whose middle comes so many hours after its own.
struct Succession {
  int before = 0;
  int after = 0;
  double hours = 0;
};

/// Every one within the stage. `hours` is by block.
std::vector<Succession> successions(const std::vector<Run>& runs, const std::vector<double>& hours);

}  // namespace drsddp::hydro
