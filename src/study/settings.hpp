#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"
#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/train.hpp"
#include "system/horizon.hpp"

/// What a config asks for, apart from the files that it names. Each member has a row in
/// yaml/config_table.cpp.
namespace drsddp::study {

/// How closely a policy must match a case. Each level includes those before it.
enum class Fit {
  system,   ///< The system and the horizon: enough to follow the policy along any inflows.
  inflows,  ///< The stages' outcomes: its cuts value this case's water.
  start,    ///< The initial storage, and the first stage's inflow if that is known.
  risk,     ///< The ambiguity sets: its lower bound is this case's.
  method,   ///< The seed and the shape of an iteration: training can go on.
  run       ///< The stopping rules and every other setting of training.
};

/// A number, or k/m where m is the number of training years, which differs between folds.
struct Radius {
  double value = 0;
  bool per_outcome = false;
  double resolve(int outcomes) const { return per_outcome ? value / outcomes : value; }
  bool operator==(const Radius&) const = default;
};

struct RiskSettings {
  ambiguity::Measure measure = ambiguity::Measure::euclidean;
  Radius radius;
  /// Replaces `radius` in these seasons.
  std::map<int, Radius> radius_by_season;
  double weight = 0;
  double tail = 1;
  base::Location origin;
  /// Each replaces `weight` or `tail` from its date until the next.
  std::map<hydro::Date, double> weight_from;
  std::map<hydro::Date, double> tail_from;
};

struct TrainingSettings {
  sddp::StoppingRules stop;
  std::uint64_t seed = 1;
  int forward_paths = 1;
  int chains = 0;
  int gap_paths = 20;
  bool relaxations = true;
};

struct SimulationSettings {
  enum class Detail { automatic, costs, stages, full };
  std::vector<int> years;      ///< The training years, if the config gives none.
  std::optional<int> samples;  ///< Resample stages from `years` instead of following the record.
  bool worst_case = false;     ///< Draw the samples from the policy's worst-case distribution.
  std::uint64_t seed = 1;
  int cycles = 1;                              ///< Years per sequence, in steady state.
  std::map<std::string, double> inflow_scale;  ///< By catchment; "all" for those not named.
  double tail = 0.1;                           ///< The share of sequences in a tail mean.
  Detail detail = Detail::automatic;
  base::Location origin;
  bool foresight = false;            ///< Also find each sequence's cost with hindsight.
  double shortage_from_per_mwh = 0;  ///< Cheaper shedding is demand's own choice, and no shortage.
  bool hourly = false;               ///< Also follow each sequence by the hour.
  std::vector<int> hourly_detail;    ///< The steps, from 1, whose hours are written in full.
};

struct Settings {
  hydro::Horizon horizon;
  hydro::InflowModel inflows;
  RiskSettings risk;
  TrainingSettings training;
  SimulationSettings simulation;
  sddp::SolverOptions solver;
};

}  // namespace drsddp::study
