#include "hydro/inflows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::hydro {
namespace {

/// The weeks that the adjustment takes as the record, ascending. Leaving a year out joins its
/// neighbours, so a window runs on into the next year that is in.
std::vector<Date> adjustment_weeks(const Series& record, const InflowModel& inflows) {
  std::vector<Date> weeks;
  if (inflows.dia_all_years) {
    for (int row = 0; row < record.rows(); ++row) weeks.push_back(record.first + row);
    return weeks;
  }
  for (const int year : inflows.years) {
    for (Date date = record.first.calendar->first_of(year); date.year == year; date = date + 1)
      weeks.push_back(date);
  }
  return weeks;
}

/// For each value, the mean of those in the same week of the year.
std::vector<double> seasonal_means(const std::vector<Date>& weeks,
                                   const std::vector<double>& values) {
  std::vector<double> sum(weeks.front().calendar->seasons + 1);
  std::vector<int> years(sum.size());
  for (int i = 0; i < base::count(weeks); ++i) {
    sum[weeks[i].season] += values[i];
    ++years[weeks[i].season];
  }
  std::vector<double> means;
  means.reserve(weeks.size());
  for (const Date date : weeks) means.push_back(sum[date.season] / years[date.season]);
  return means;
}

/// DOASA's dependent-inflow adjustment: each week's spread becomes that of `window`-week totals.
std::vector<double> widen_spread(const std::vector<Date>& weeks, const std::vector<double>& record,
                                 int window) {
  const int length = base::count(record);
  std::vector<double> total(length);
  for (int i = 0; i < length; ++i) {
    for (int ahead = 0; ahead < window; ++ahead) total[i] += record[(i + ahead) % length];
  }
  const std::vector<double> mean = seasonal_means(weeks, record);
  const std::vector<double> mean_total = seasonal_means(weeks, total);
  std::vector<double> widened(length);
  for (int i = 0; i < length; ++i) {
    widened[i] = std::max(0.0, mean[i] + (total[i] - mean_total[i]) / std::sqrt(window));
  }
  const std::vector<double> mean_widened = seasonal_means(weeks, widened);
  for (int i = 0; i < length; ++i) {
    widened[i] = mean_widened[i] > 0 ? widened[i] * mean[i] / mean_widened[i] : mean[i];
  }
  return widened;
}

/// The record, with the weeks that the adjustment covers replaced.
Series adjusted_record(Series record, const InflowModel& inflows) {
  // A pattern that is the same every year has no spread to widen.
  if (inflows.dia_window <= 1 || record.kind != Series::Kind::dated) return record;
  const std::vector<Date> weeks = adjustment_weeks(record, inflows);
  std::vector<double> values;
  values.reserve(weeks.size());
  for (const Date date : weeks) values.push_back(record.at(date));
  values = widen_spread(weeks, values, inflows.dia_window);
  for (int i = 0; i < base::count(weeks); ++i) record.values[weeks[i] - record.first] = values[i];
  return record;
}

Date week_of_sequence(const Horizon& horizon, const InflowModel& inflows, int year, int step) {
  if (step == 0 && inflows.first_stage_known) return horizon.start;
  return horizon.start.in_year(year) + step;
}

}  // namespace

bool is_recorded(const System& system, Date date) {
  return std::ranges::all_of(system.catchments, [&](const Catchment& catchment) {
    return catchment.inflow_cumecs.covers(date);
  });
}

Inflows recorded_inflows(const System& system, Date date) {
  Inflows inflows;
  inflows.reserve(system.catchments.size());
  for (const Catchment& catchment : system.catchments) {
    inflows.push_back(catchment.inflow_cumecs.at(date));
  }
  return inflows;
}

std::string describe_record(const System& system) {
  std::vector<Date> firsts;
  std::vector<Date> lasts;
  for (const Catchment& catchment : system.catchments) {
    const Series& record = catchment.inflow_cumecs;
    if (record.kind != Series::Kind::dated) continue;
    firsts.push_back(record.first);
    lasts.push_back(record.first + (record.rows() - 1));
  }
  if (firsts.empty()) return "the same every year";
  return base::concat(to_string(std::ranges::max(firsts)), " to ",
                      to_string(std::ranges::min(lasts)));
}

std::optional<base::Diagnostic> why_no_sequence(const System& system, const Horizon& horizon,
                                                const InflowModel& inflows, int year, int weeks,
                                                const base::Location& asked_at) {
  for (int step = 0; step < weeks; ++step) {
    const Date date = week_of_sequence(horizon, inflows, year, step);
    if (is_recorded(system, date)) continue;
    return base::Diagnostic{
        asked_at,
        base::concat("The sequence of ", year, " runs off the inflow record: it needs ",
                     to_string(date), ", and the record is ", describe_record(system)),
        base::concat("Set simulation.years to years without ", year, ", or extend the record")};
  }
  return std::nullopt;
}

std::vector<Inflows> recorded_sequence(const System& system, const Horizon& horizon,
                                       const InflowModel& inflows, int year, int weeks,
                                       const base::Location& asked_at) {
  if (const auto reason = why_no_sequence(system, horizon, inflows, year, weeks, asked_at)) {
    throw base::InputError({*reason});
  }
  std::vector<Inflows> sequence;
  sequence.reserve(weeks);
  for (int step = 0; step < weeks; ++step) {
    sequence.push_back(recorded_inflows(system, week_of_sequence(horizon, inflows, year, step)));
  }
  return sequence;
}

const std::vector<GivenOutcome>* given_at(const GivenInflows& given, Date date) {
  for (const std::pair<int, int>& when :
       {std::pair{date.year, date.season}, {0, date.season}, {0, 0}}) {
    if (given.contains(when)) return &given.at(when);
  }
  return nullptr;
}

int outcome_count(const InflowModel& inflows) {
  if (inflows.kind != InflowModel::Kind::given) return base::count(inflows.years);
  int most = 1;
  for (const auto& [when, outcomes] : inflows.given) most = std::max(most, base::count(outcomes));
  return most;
}

std::vector<double> nominal_weights(const InflowModel& inflows) {
  std::vector<double> weights;
  for (const int year : inflows.years) {
    const auto listed = inflows.year_weights.find(year);
    weights.push_back(listed == inflows.year_weights.end() ? 1 : listed->second);
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return weights;
}

std::vector<std::vector<model::Outcome>> outcomes_by_season(const System& system,
                                                            const InflowModel& inflows) {
  const std::vector<double> weights = nominal_weights(inflows);
  std::vector<model::Outcome> years;
  years.reserve(weights.size());
  for (int y = 0; y < base::count(weights); ++y) {
    years.push_back({base::concat("inflow year ", inflows.years[y]), weights[y], {}});
  }
  std::vector<std::vector<model::Outcome>> outcomes(system.calendar->seasons, years);
  for (const Catchment& catchment : system.catchments) {
    const Series record = adjusted_record(catchment.inflow_cumecs, inflows);
    for (int season = 1; season <= system.calendar->seasons; ++season) {
      for (int y = 0; y < base::count(years); ++y) {
        outcomes[season - 1][y].noise.push_back(
            record.at({inflows.years[y], season, system.calendar}));
      }
    }
  }
  return outcomes;
}

}  // namespace drsddp::hydro
