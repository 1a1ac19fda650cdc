#include "records/stage_means.hpp"

#include <algorithm>

#include "base/count.hpp"

namespace drsddp::io {
namespace {

double seconds_in(std::chrono::seconds length) { return static_cast<double>(length.count()); }

/// From the middle of a reading to the middle of another time.
double seconds_between(const Reading& from, Instant begin, Instant end) {
  return seconds_in((begin - from.begin) + (end - from.end)) / 2;
}

}  // namespace

std::vector<Gap> gaps_between(const std::vector<Reading>& readings) {
  std::vector<Gap> gaps;
  for (int k = 1; k < base::count(readings); ++k) {
    if (readings[k - 1].end < readings[k].begin)
      gaps.push_back({readings[k - 1].end, readings[k].begin});
  }
  return gaps;
}

std::vector<Gap> fill_short_gaps(std::vector<Reading>& readings, std::chrono::seconds longest) {
  std::vector<Gap> filled;
  const int given = base::count(readings);
  for (int k = 1; k < given; ++k) {
    const Reading before = readings[k - 1];
    const Reading after = readings[k];
    if (before.end == after.begin || after.begin - before.end > longest) continue;
    const double rise =
        (after.value - before.value) / seconds_between(before, after.begin, after.end);
    readings.push_back({before.end, after.begin,
                        before.value + rise * seconds_between(before, before.end, after.begin),
                        rise});
    filled.push_back({before.end, after.begin});
  }
  std::ranges::inplace_merge(readings, readings.begin() + given, {}, &Reading::begin);
  return filled;
}

std::vector<StageMean> stage_means(const std::vector<Reading>& readings,
                                   const hydro::Calendar& calendar) {
  std::vector<StageMean> means;
  Instant stage_end = Instant::min();
  std::chrono::seconds length{0};
  std::chrono::seconds covered{0};
  for (const Reading& reading : readings) {
    for (Instant from = reading.begin; from < reading.end; from = stage_end) {
      if (from >= stage_end) {
        const hydro::Date date = means.emplace_back(StageMean{stage_at(from, calendar)}).date;
        stage_end = first_day(date + 1);
        length = stage_end - first_day(date);
        covered = {};
      }
      const Instant until = std::min(reading.end, stage_end);
      const double value =
          reading.value + reading.rise_per_second * seconds_between(reading, from, until);
      covered += until - from;
      // A running mean is exact for a stage of one reading, or of equal ones.
      means.back().value +=
          (value - means.back().value) * (seconds_in(until - from) / seconds_in(covered));
      means.back().is_whole = covered == length;
    }
  }
  return means;
}

double mean_between(const std::vector<Reading>& readings, Instant begin, Instant end) {
  double mean = 0;
  for (auto reading = std::ranges::upper_bound(readings, begin, {}, &Reading::end);
       reading != readings.end() && reading->begin < end; ++reading) {
    const Instant from = std::max(reading->begin, begin);
    const Instant until = std::min(reading->end, end);
    const double value =
        reading->value + reading->rise_per_second * seconds_between(*reading, from, until);
    mean += (value - mean) * (seconds_in(until - from) / seconds_in(until - begin));
  }
  return mean;
}

}  // namespace drsddp::io
