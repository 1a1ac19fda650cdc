#pragma once

#include <variant>

#include "yaml/config.hpp"
#include "yaml/field.hpp"

/// The config's keys. The reader, the writer, the policy's record and the JSON schema all follow
/// this one table. A key's default is its member's.
namespace drsddp::io::yaml {

inline constexpr int kMaxThreads = 1024;
inline constexpr int kMaxIterations = 1'000'000;

/// The level at which a policy depends on a key, if the table is what records it.
struct Dependence {
  std::optional<study::Fit> fit;
  bool even_at_default = false;  ///< Not for a new key, or stored policies would no longer fit.
};

struct Key {
  std::string name;
  /// The vector is of years. A key with no member is read by its section's own rules.
  std::variant<std::monostate, int*, std::optional<int>*, std::uint64_t*, bool*, double*,
               std::optional<double>*, std::string*, std::filesystem::path*, hydro::Choice,
               std::vector<int>*, study::Radius*, std::map<int, double>*,
               std::map<int, study::Radius>*, std::map<std::string, double>*,
               std::map<hydro::Date, double>*, Node*>
      member;
  std::string help;
  Dependence dependence;
  hydro::Use use;
  Range range;
};

struct KeyGroup {
  std::string name;  ///< Empty for keys at the top level.
  std::string help;
  std::vector<Key> keys;
  hydro::Use use;
};

/// In the order in which they are read and written, and in the words of the horizon's calendar. The
/// result points into `config`.
std::vector<KeyGroup> config_table(Config& config);

/// Every default of a system with this calendar.
Config default_config(const hydro::Calendar& calendar);

/// A key that has a value, as text.
struct Setting {
  std::string section;
  std::string key;
  std::string text;  ///< That of a map starts on a new line.
  bool is_written;
  std::optional<study::Fit> fit;  ///< If a policy's record holds this text.
};

/// Paths are as seen from `folder`.
std::vector<Setting> settings_of(Config config, const std::filesystem::path& folder = "");

}  // namespace drsddp::io::yaml
