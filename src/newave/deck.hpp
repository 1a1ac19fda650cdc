#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "newave/fixed_file.hpp"
#include "system/system.hpp"

namespace drsddp::io::newave {

using hydro::Date;

/// By its line in the list of files.
enum class Listed {
  dger = 1,
  sistema,
  confhd,
  modif,
  conft,
  term,
  clast,
  exph,
  expt,
  patamar,
  shist = 17,
  manutt,
  vazpast = 20,
  c_adic = 23,
  loss,
  gtminpat,
  dsvagua = 28,
  penalid,
  curva,
  agrint,
  adterm,
  ghmin,
  cvar = 35,
  ree,
  re
};

/// A line of dger.dat. Versions agree on the first lines, but the later ones go by their labels.
struct Setting {
  int line = 0;
  const char* label = "";
};

/// The files of a deck, its settings and its dates. It keeps track of what has been read, so that
/// the rest can be named.
class Deck {
 public:
  Deck(const std::filesystem::path& index, base::Diagnostics& found);

  /// With a warning if it stops in the middle of a line.
  FixedFile open(Listed file);
  /// Nothing if it is not listed, is absent or is blank.
  std::optional<FixedFile> open_if_there(Listed file);
  /// A file of the deck's folder, in any letter case. `mention` is where it is named.
  std::filesystem::path take(const std::string& name, const base::Location& mention);
  bool has(const std::string& name) const;
  /// Whether the list of files names it.
  bool lists(const std::string& name) const;
  std::string name_of(Listed file) const;

  /// Null if this version has no such line.
  const Line* line_of(Setting which);
  /// 0 if this version has no such line.
  int setting(Setting which);

  /// After the study, the month that holds its last state.
  Date held(Date date) const { return std::min(date, study_end); }
  /// After the study, the same month of its last year.
  Date repeated(Date date) const { return date.in_year(std::min(date.year, study_end.year)); }
  /// Over the whole horizon, in as few values as will do.
  hydro::Series series(const std::function<double(Date)>& value) const;
  hydro::Series block_series(const std::function<double(Date, int)>& value) const;

  /// The name in those columns, with the code if another station has it too.
  std::string new_station_name(const Line& line, Columns name, Columns code);
  /// The node of the submarket whose number stands there.
  const std::string& node_in(const Line& line, Columns columns) const;

  const FixedFile& general() const { return general_; }
  const std::set<int>& lines_read() const { return lines_read_; }
  std::vector<std::filesystem::path> files_not_read() const;

  base::Diagnostics& diagnostics;
  Date start, study_end, end;
  hydro::System system;
  std::map<int, std::string> nodes;  ///< By submarket.

 private:
  base::Location index_;
  std::map<std::string, std::filesystem::path> files_;  ///< By lower-case name.
  std::set<std::filesystem::path> taken_;
  FixedFile list_;
  FixedFile general_;
  std::set<int> lines_read_;
  std::set<std::string> station_names_{"sea"};
};

inline constexpr Columns kSettingValue{22, 25, "the setting"};

/// Whether a line of dger.dat has a label that starts so, whatever its spaces and points.
bool is_labelled(const Line& line, std::string_view label);

/// EX, EE, NE and NC.
enum class Status { exists, expands, future, ignored };
Status status_in(const Line& line, Columns columns);

/// The entry for the number that stands in those columns. `defined_in` is as in "confhd.dat".
template <typename Map>
auto& entry_in(Map& map, const Line& line, Columns columns, const char* defined_in) {
  const auto found = map.find(line.integer(columns));
  if (found == map.end())
    line.refuse(columns, std::string(", which is not in ") + defined_in,
                "Correct it, or restore that file");
  return found->second;
}

}  // namespace drsddp::io::newave
