#pragma once

#include <set>
#include <string>
#include <vector>

#include "yaml/series_reader.hpp"

namespace drsddp::io::yaml {

/// Reads the parts of a system. Ranges and references are hydro::check_system's to judge.
class SystemReader {
 public:
  /// A property as the file gives it.
  struct Given {
    Field field;
    Section& keys;
    const hydro::Thing& thing;
    const hydro::Property& property;
  };

  SystemReader(hydro::System& system, const std::filesystem::path& folder,
               base::Diagnostics& diagnostics)
      : system_(system), series_(folder, system), diagnostics_(diagnostics) {}

  void read_parts(Section& top);
  /// A property that holds things gains those that are given.
  void read_property(const Given& given);
  /// Adds one thing to the section `kind`.
  hydro::Thing add_named(const hydro::Things& things, const Field& entry, const std::string& kind);
  void report_unused_columns() const { series_.report_unused_columns(diagnostics_); }

  /// Whether the place lies in a thing that was read without fault.
  bool is_sound(const base::Location& where) const;

 private:
  std::size_t faults() const;
  void read_properties(Section& keys, const hydro::Thing& thing);
  void read_thing(const Field& field, const hydro::Thing& thing, const std::string& kind);
  bool is_in_energy(const Node& thing) const;
  void read_series(hydro::Series& target, const Field& field, const std::string& heading,
                   hydro::By by, Dimension dimension);

  // One for each type of property.
  void read(const hydro::Things& things, const Given& given);
  static void read(const hydro::Number& number, const Given& given);
  void read(const hydro::Varying& varying, const Given& given);
  static void read(const hydro::Name& name, const Given& given);
  static void read(const hydro::Choice& choice, const Given& given);
  void read(std::vector<std::string>* blocks, const Given& given) const;
  void read(std::vector<int>* seasons, const Given& given) const;
  void read(const hydro::ServiceEnd& end, const Given& given) const;
  void read(const hydro::InflowRecord& record, const Given& given);

  hydro::System& system_;
  SeriesReader series_;
  base::Diagnostics& diagnostics_;
  std::size_t faulty_series_ = 0;
  std::set<int> sound_lines_;
  std::set<int> faulty_lines_;
};

/// Gives every mention of a thing the spelling of its definition, or else of its first mention.
/// Unknown names are left for hydro::check_system.
void unify_spellings(hydro::System& system);

}  // namespace drsddp::io::yaml
