#pragma once

#include <optional>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "drsddp/model/problem.hpp"
#include "system/horizon.hpp"
#include "system/system.hpp"

namespace drsddp::hydro {

/// The noise of a stage: the inflow in cumecs by catchment, and then each of `weather_records`.
using Inflows = std::vector<double>;

/// A sequence that the user supplies: the inflows of each step.
struct UserSequence {
  std::string name;
  std::vector<Inflows> steps;
};

/// A factor on a demand or an output that is recorded, and drawn, together with the inflows.
struct WeatherRecord {
  std::string name;  ///< "demand at North".
  const Series* factor;
};
std::vector<WeatherRecord> weather_records(const System& system);
/// The index in the noise of one of the system's own factors, or -1 if it is always 1.
int noise_index(const System& system, const Series& factor);

/// Fifty times the Amazon: beyond it a number is a slip, and too large for an LP.
inline constexpr double kMostInflow = 1e7;

/// Whether the inflows and the weather are all on record.
bool is_recorded(const System& system, Date date);

/// The unadjusted record of a stage that `is_recorded`.
Inflows recorded_inflows(const System& system, Date date);

/// "1970 week 1 to 2009 week 30 without 1983": the stages that are recorded.
std::string describe_record(const System& system);

/// Why the record cannot give `recorded_sequence` with these arguments, if it cannot.
std::optional<base::Diagnostic> why_no_sequence(const System& system, const Horizon& horizon,
                                                const InflowModel& inflows, int year, int stages,
                                                const base::Location& asked_at);

/// The unadjusted record for so many stages from the horizon's first season in `year`, running on
/// into later years. A known first stage replaces the sequence's own. Throws base::InputError,
/// naming `asked_at`, if the sequence runs off the record.
std::vector<Inflows> recorded_sequence(const System& system, const Horizon& horizon,
                                       const InflowModel& inflows, int year, int stages,
                                       const base::Location& asked_at = {});

/// As in a config, by InflowModel::Kind.
inline const std::vector<std::string> kInflowModelNames{"independent", "memory", "par", "given",
                                                        "parp"};
inline std::string to_string(InflowModel::Kind kind) {
  return kInflowModelNames[static_cast<int>(kind)];
}

/// The given outcomes of the date, or else of its season, or else of any stage; or null.
const std::vector<GivenOutcome>* given_at(const GivenInflows& given, Date date);

/// None unless they are fewer than the years that have a weight.
std::optional<int> openings_in_use(const InflowModel& inflows);

/// The m of a radius k/m: the openings, the training years, or the most outcomes that a stage is
/// given.
int outcome_count(const InflowModel& inflows);

/// The nominal probability of each of InflowModel::years.
std::vector<double> nominal_weights(const InflowModel& inflows);

/// How many equal years the weighted ones are worth: 1 over the sum of their squared probabilities.
int effective_years(const InflowModel& inflows);

/// For each season, an outcome per training year, after the
/// dependent-inflow adjustment. Unless `dia_all_years` is set, no other year is read.
std::vector<std::vector<model::Outcome>> outcomes_by_season(const System& system,
                                                            const InflowModel& inflows);

}  // namespace drsddp::hydro
