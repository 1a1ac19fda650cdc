#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "drsddp/base/errors.hpp"
#include "study/settings.hpp"
#include "system/system.hpp"
#include "yaml/document.hpp"

namespace drsddp::io {

/// How to read a DOASA/JADE folder.
struct FolderOptions {
  enum class LossModel { as_given, none, piecewise, resistive };
  LossModel loss_model = LossModel::as_given;
  std::string scenario;       ///< Files in data_files/<scenario> replace the folder's own.
  bool fuel_storage = false;  ///< Read the two files on that, which JADE itself leaves unread.
  bool operator==(const FolderOptions&) const = default;
};

/// A config as resolved. Its paths are usable from the current directory; empty means unset.
struct Config {
  std::filesystem::path system;                     ///< A YAML system file or a DOASA/JADE folder.
  FolderOptions folder;                             ///< `jade:`, for a folder.
  std::optional<double> below_min_penalty_per_mwh;  ///< `penalties:`; these replace the system's.
  std::optional<double> above_max_penalty_per_mwh;
  hydro::PenaltyContent penalty_content = hydro::PenaltyContent::automatic;
  std::filesystem::path terminal_policy;  ///< `horizon.terminal_policy`: a policy folder.
  std::filesystem::path initial_cuts;    ///< `training.initial_cuts`: a policy folder or cuts JSON.
  std::filesystem::path sequences;       ///< `simulation.sequences`: the user's inflows, as CSV.
  std::filesystem::path latest_inflows;  ///< `inflows.latest`, as CSV.
  std::filesystem::path given_outcomes;  ///< `inflows.outcomes`, as CSV.
  std::filesystem::path output;
  study::Settings settings;
  std::filesystem::path forecast;        ///< `inflows.forecast`, as CSV.
  std::filesystem::path inflow_factors;  ///< `inflows.factors`, as CSV.
  std::filesystem::path initial_states;  ///< `training.initial_states`: a policy folder.
  // As the user wrote these, which only the system can make sense of. Null means unset.
  yaml::Node changes;
  yaml::Node initial_storage;  ///< `horizon.initial_storage`.
  yaml::Node cases;            ///< They are no part of one run, so `config_text` leaves them out.
  bool has_stopping_rule = false;
};

/// `--set key=value`; the value is YAML. `option` names the flag in messages.
struct Override {
  std::string key;
  std::string value;
  std::string option = "--set";
};

/// A radius as a config writes it: 0.05, 1/30 or 2/m. Nothing if it is none of those, or negative.
std::optional<study::Radius> parse_radius(std::string_view text);

/// Gives a finite horizon that has no stopping rule a gap to train to, within a time limit.
void settle_by_default(Config& config);

/// The config as YAML that reads back the same when saved in `folder`.
std::string config_text(const Config& config, const std::filesystem::path& folder);

}  // namespace drsddp::io
