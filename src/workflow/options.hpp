#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>

#include "drsddp/sddp/options.hpp"
#include "yaml/config.hpp"

/// What a caller may ask beyond the config. Messages name each option by its flag.
namespace drsddp::workflow {

/// An option that stands for `--set key=value`.
struct ShortForm {
  const char* option;
  const char* key;
  const char* type;
  const char* help;

  io::Override set_to(const std::string& value) const;
};

inline constexpr std::array<ShortForm, 5> kShortForms{{
    {"--radius", "risk.radius", "R", "The radius: a number, a fraction, or k/m"},
    {"--iterations", "training.iterations", "N", "Training iterations in all"},
    {"--seed", "training.seed", "N", "The seed of the command's random draws"},
    {"--threads", "training.threads", "N", "Threads to use; 0 is every core"},
    {"--output", "output", "DIR", "The output folder"},
}};

/// An option that takes a whole number. Both functions throw base::InputError.
struct CountOption {
  const char* option;
  int least;

  int parse(const std::string& text) const;
  int checked(int count) const { return parse(std::to_string(count)); }
};

inline constexpr CountOption kBoundPoints{"--points", 1};
inline constexpr CountOption kStorageLevels{"--points", 2};
inline constexpr CountOption kSteps{"--steps", 1};
inline constexpr CountOption kFolds{"--folds", 2};
inline constexpr CountOption kWindow{"--window", 1};
inline constexpr CountOption kPaths{"--paths", 50};

/// Processes that share one training. The first calls `Study::train`, and the rest `assist`.
class Processes : public sddp::Cluster {
 public:
  /// This one has failed out of step, so it must exit without waiting for the others.
  virtual void abandon() = 0;
};

struct ImportSource {
  std::filesystem::path folder;
  std::filesystem::path run_file;  ///< If empty, the folder's run.csv, or else none.
  bool fuel_storage = false;       ///< As `jade.fuel_storage`.
  std::string dc;                  ///< For a MATPOWER case: plain, series, or empty for plain.
};

struct TrainOptions {
  bool resume = false;  ///< Go on from the folder's run, if it has one; finished, it may be enough.
  bool force = false;   ///< Start again where the folder holds a run that would be refused.
  Processes* processes = nullptr;
};

struct WaterValueOptions {
  std::optional<int> levels;
  std::string steps;     ///< From 1, with commas between: "1-4,26". Empty for all.
  bool typical = false;  ///< Value only the typical storage, in place of levels.
};

inline constexpr const char* kDefaultRiskLevels = "0.01,0.04,0.1";

struct RiskCurveOptions {
  std::string levels;  ///< With commas between. Empty for kDefaultRiskLevels.
  std::string nodes;   ///< With commas between. Empty for all.
  std::optional<int> window;
  std::optional<int> paths;
  bool save_water = false;
};

inline constexpr const char* kDefaultRadii = "0,0.25/m,0.5/m,1/m,2/m,4/m,6/m";

struct TuneOptions {
  std::string radii;  ///< With commas between: "0,1/30,2/m". Empty for kDefaultRadii.
  std::optional<int> folds;
  std::string objective;  ///< mean (the default), tail or shed.
  std::string models;     ///< With commas between: "independent,memory". Empty for the config's.
};

}  // namespace drsddp::workflow
