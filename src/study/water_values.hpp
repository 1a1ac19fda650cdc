#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "drsddp/sddp/policy.hpp"
#include "study/case.hpp"
#include "system/series.hpp"

/// A water value is the fall in risk-adjusted cost, from a stage on and in its money, per extra
/// unit stored at its start. There is none where some outcome leaves the stage with no solution.
/// A level runs from 0, the lowest storage allowed, to 1, full.
namespace drsddp::study {

/// One reservoir at a level, with the others at their typical storage.
struct ReservoirValue {
  int reservoir = 0;
  double level = 0;
  double storage = 0;
  std::optional<double> per_stored;
  std::optional<double> per_mwh;  ///< None either for a reservoir above no station.
};

/// Every reservoir at the same level.
struct NationalValue {
  double level = 0;
  double stored_gwh = 0;
  std::optional<double> per_mwh;
  std::optional<double> cost_to_go;
};

/// What the worst case makes of a training year, at typical storage.
struct YearWeight {
  int year = 0;
  double inflow_gwh = 0;
  double nominal = 0;
  std::optional<double> worst_case;
};

/// The same curves under another memory than the typical one.
struct ValuesAtMemory {
  const char* name;  ///< "dry", "usual" or "wet".
  std::vector<ReservoirValue> reservoirs;
  std::vector<NationalValue> national;
};

struct StageValues {
  int stage = 0;
  hydro::Date date;
  /// By reservoir, the mean storage at the stage's start under the nominal distribution. The mean
  /// memory is the typical one.
  std::vector<double> typical_storage;
  std::vector<ReservoirValue> reservoirs;
  std::vector<NationalValue> national;
  std::vector<YearWeight> years;            ///< None where the outcomes are not years.
  std::vector<ValuesAtMemory> at_memories;  ///< None for independent inflows.
};

struct ValuesWanted {
  /// Two or more, evenly spaced. With none, only the typical storage and memory are valued.
  std::optional<int> levels;
  std::vector<int> stages = {};  ///< One or more, ascending from 0.
};

/// The mean state at the start of each stage up to `last`, under the nominal distribution.
std::vector<std::vector<double>> typical_states(const Case& study_case, const sddp::Policy& policy,
                                                int last);

/// The storages of levels 0 and 1. A stage starts within the limits of the stage before.
std::pair<double, double> storage_limits(const Case& study_case, int stage, int reservoir);

/// From the cost's slopes by state: its fall along the line on which all reservoirs fill together.
std::optional<double> value_of_all_per_mwh(const Case& study_case, int stage,
                                           std::span<const double> slopes);

/// Water values in each stage that is wanted. A policy's cuts are loose at
/// storages that training never reached, so the stages are valued from the last, and each point
/// adds a cut to the stage before. `on_progress` hears of each one, and may throw to end the work.
std::vector<StageValues> water_values(
    const Case& study_case, const sddp::Policy& policy, const ValuesWanted& wanted,
    const std::function<void(int done, int total)>& on_progress = [](int, int) {});

/// How far the first stage's water values moved over the later half of training, as a share of the
/// greater of their two sizes. Each reservoir counts by its capacity. Nothing if either is unknown.
std::optional<double> water_value_shift(const Case& study_case, const sddp::TrainingResult& result);

}  // namespace drsddp::study
