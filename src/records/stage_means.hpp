#pragma once

#include <vector>

#include "records/timeline.hpp"

/// From values that each last a while to one for each stage.
namespace drsddp::io {

struct Reading {
  Instant begin;
  Instant end;
  double value = 0;  ///< The mean over that time.
  double rise_per_second = 0;
};

/// A time with no reading, between two that have one.
struct Gap {
  Instant begin;
  Instant end;
};

struct StageMean {
  hydro::Date date;
  double value = 0;
  bool is_whole = false;  ///< Readings cover all of it.
};

/// Readings must be in order, here and below.
std::vector<Gap> gaps_between(const std::vector<Reading>& readings);

/// Fills each gap that is no longer than that by a straight line between the middles of the
/// readings on either side, and gives those gaps.
std::vector<Gap> fill_short_gaps(std::vector<Reading>& readings, std::chrono::seconds longest);

/// Of each stage that any reading reaches. A reading counts for the time that it has in the stage.
std::vector<StageMean> stage_means(const std::vector<Reading>& readings,
                                   const hydro::Calendar& calendar);

/// Of a time that the readings cover.
double mean_between(const std::vector<Reading>& readings, Instant begin, Instant end);

}  // namespace drsddp::io
