#include "system/inflows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::hydro {
namespace {

double relative_weight(const InflowModel& inflows, int year) {
  const auto listed = inflows.year_weights.find(year);
  return listed == inflows.year_weights.end() ? 1 : listed->second;
}

/// The stages that the adjustment takes as the record, ascending. Leaving a year out joins its
/// neighbours, so a window runs on into the next year that is in.
std::vector<Date> adjustment_stages(const Series& record, const InflowModel& inflows) {
  std::vector<Date> stages;
  if (inflows.dia_all_years) {
    for (int row = 0; row < record.rows(); ++row) stages.push_back(record.date_of(row));
    return stages;
  }
  for (const int year : inflows.years) {
    if (relative_weight(inflows, year) == 0) continue;
    for (Date date = record.first.calendar->first_of(year); date.year == year; date = date + 1)
      stages.push_back(date);
  }
  return stages;
}

/// For each value, the mean of those in the same season.
std::vector<double> seasonal_means(const std::vector<Date>& stages,
                                   const std::vector<double>& values) {
  std::vector<double> sum(stages.front().calendar->seasons + 1);
  std::vector<int> years(sum.size());
  for (int i = 0; i < base::count(stages); ++i) {
    sum[stages[i].season] += values[i];
    ++years[stages[i].season];
  }
  std::vector<double> means;
  means.reserve(stages.size());
  for (const Date date : stages) means.push_back(sum[date.season] / years[date.season]);
  return means;
}

/// The total of `window` values from each on. A window wraps round at the end of the record and at
/// a year that is missing from it, so that it never runs across that hole.
std::vector<double> window_totals(const std::vector<Date>& stages,
                                  const std::vector<double>& record,
                                  const std::vector<int>& missing_years, int window) {
  const auto holes_before = [&](int i) {
    return std::ranges::lower_bound(missing_years, stages[i].year);
  };
  std::vector<double> total(record.size());
  for (int first = 0, end = 0; first < base::count(record); first = end) {
    while (end < base::count(record) && holes_before(end) == holes_before(first)) ++end;
    for (int i = first; i < end; ++i) {
      for (int ahead = 0; ahead < window; ++ahead) {
        total[i] += record[first + (i - first + ahead) % (end - first)];
      }
    }
  }
  return total;
}

/// DOASA's dependent-inflow adjustment: each stage's spread becomes that of totals over the window.
std::vector<double> widen_spread(const std::vector<Date>& stages, const std::vector<double>& record,
                                 const std::vector<int>& missing_years, int window) {
  const int length = base::count(record);
  const std::vector<double> total = window_totals(stages, record, missing_years, window);
  const std::vector<double> mean = seasonal_means(stages, record);
  const std::vector<double> mean_total = seasonal_means(stages, total);
  std::vector<double> widened(length);
  for (int i = 0; i < length; ++i) {
    widened[i] = std::max(0.0, mean[i] + (total[i] - mean_total[i]) / std::sqrt(window));
  }
  const std::vector<double> mean_widened = seasonal_means(stages, widened);
  for (int i = 0; i < length; ++i) {
    widened[i] = mean_widened[i] > 0 ? widened[i] * mean[i] / mean_widened[i] : mean[i];
  }
  return widened;
}

/// The record, with the stages that the adjustment covers replaced.
Series adjusted_record(Series record, const InflowModel& inflows) {
  // A pattern that is the same every year has no spread to widen.
  if (inflows.dia_window <= 1 || record.kind != Series::Kind::dated) return record;
  const std::vector<Date> stages = adjustment_stages(record, inflows);
  std::vector<double> values;
  values.reserve(stages.size());
  for (const Date date : stages) values.push_back(record.at(date));
  values = widen_spread(stages, values, record.missing_years, inflows.dia_window);
  for (int i = 0; i < base::count(stages); ++i) record.values[record.row_of(stages[i])] = values[i];
  return record;
}

Date stage_of_sequence(const Horizon& horizon, const InflowModel& inflows, int year, int step) {
  if (step == 0 && inflows.first_stage_known) return horizon.start;
  return horizon.start.in_year(year) + step;
}

bool is_given(const Series& factor) {
  return factor.kind != Series::Kind::constant || !factor.is_always(1);
}

/// In the order of the noise.
std::vector<const Series*> records_of(const System& system) {
  std::vector<const Series*> records;
  records.reserve(system.catchments.size());
  for (const Catchment& catchment : system.catchments) records.push_back(&catchment.inflow);
  for (const WeatherRecord& weather : weather_records(system)) records.push_back(weather.factor);
  return records;
}

/// The record is what all its series cover, which a user would not think to blame on a factor.
std::string note_of_short_factor(const System& system) {
  for (const WeatherRecord& weather : weather_records(system)) {
    for (const Catchment& catchment : system.catchments) {
      const Series& record = catchment.inflow;
      for (int row = 0; record.kind == Series::Kind::dated && row < record.rows(); ++row) {
        if (weather.factor->covers(record.date_of(row))) continue;
        return base::concat(" as far as it has the factor on the ", weather.name);
      }
    }
  }
  return "";
}

}  // namespace

std::vector<WeatherRecord> weather_records(const System& system) {
  std::vector<WeatherRecord> records;
  for (const Node& node : system.nodes) {
    if (is_given(node.demand_factor))
      records.push_back({"demand at " + node.name, &node.demand_factor});
  }
  for (const FixedStation& station : system.fixed_stations) {
    if (!is_given(station.output_factor)) continue;
    records.push_back(
        {base::concat("output of ", station.name, " at ", station.node), &station.output_factor});
  }
  for (const RenewableStation& station : system.renewable_stations) {
    if (is_given(station.output_factor))
      records.push_back({"output of " + station.name, &station.output_factor});
  }
  return records;
}

int noise_index(const System& system, const Series& factor) {
  if (!is_given(factor)) return -1;
  const std::vector<const Series*> records = records_of(system);
  return static_cast<int>(std::ranges::find(records, &factor) - records.begin());
}

bool is_recorded(const System& system, Date date) {
  return std::ranges::all_of(records_of(system),
                             [&](const Series* record) { return record->covers(date); });
}

Inflows recorded_inflows(const System& system, Date date) {
  Inflows inflows;
  for (const Series* record : records_of(system)) inflows.push_back(record->at(date));
  return inflows;
}

std::string describe_record(const System& system) {
  std::vector<Date> firsts;
  std::vector<Date> lasts;
  std::set<int> missing;
  for (const Series* record : records_of(system)) {
    if (record->kind != Series::Kind::dated) continue;
    firsts.push_back(record->first);
    lasts.push_back(record->last());
    missing.insert(record->missing_years.begin(), record->missing_years.end());
  }
  if (firsts.empty()) return "the same every year";
  return base::concat(to_string(std::ranges::max(firsts)), " to ",
                      to_string(std::ranges::min(lasts)), missing.empty() ? "" : " without ",
                      describe_years({missing.begin(), missing.end()}),
                      note_of_short_factor(system));
}

std::optional<base::Diagnostic> why_no_sequence(const System& system, const Horizon& horizon,
                                                const InflowModel& inflows, int year, int stages,
                                                const base::Location& asked_at) {
  for (int step = 0; step < stages; ++step) {
    const Date date = stage_of_sequence(horizon, inflows, year, step);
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
                                       const InflowModel& inflows, int year, int stages,
                                       const base::Location& asked_at) {
  if (const auto reason = why_no_sequence(system, horizon, inflows, year, stages, asked_at)) {
    throw base::InputError({*reason});
  }
  std::vector<Inflows> sequence;
  sequence.reserve(stages);
  for (int step = 0; step < stages; ++step) {
    sequence.push_back(recorded_inflows(system, stage_of_sequence(horizon, inflows, year, step)));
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

std::optional<int> openings_in_use(const InflowModel& inflows) {
  const auto has_weight = [&](int year) { return relative_weight(inflows, year) > 0; };
  const bool has_more_years = inflows.openings < std::ranges::count_if(inflows.years, has_weight);
  return has_more_years ? inflows.openings : std::nullopt;
}

int outcome_count(const InflowModel& inflows) {
  if (const std::optional<int> openings = openings_in_use(inflows)) return *openings;
  if (inflows.kind != InflowModel::Kind::given) return base::count(inflows.years);
  int most = 1;
  for (const auto& [when, outcomes] : inflows.given) most = std::max(most, base::count(outcomes));
  return most;
}

std::vector<double> nominal_weights(const InflowModel& inflows) {
  std::vector<double> weights;
  weights.reserve(inflows.years.size());
  for (const int year : inflows.years) weights.push_back(relative_weight(inflows, year));
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return weights;
}

int effective_years(const InflowModel& inflows) {
  const std::vector<double> weights = nominal_weights(inflows);
  return static_cast<int>(
      std::lround(1 / std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0)));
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
  const std::vector<const Series*> records = records_of(system);
  for (int k = 0; k < base::count(records); ++k) {
    const bool is_inflow = k < base::count(system.catchments);
    const Series record = is_inflow ? adjusted_record(*records[k], inflows) : *records[k];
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
