#pragma once

#include <string>
#include <vector>

namespace drsddp::hydro {

/// What one stage hands on to the next. A problem's reservoirs come first, in the System's order,
/// and its memory last.
struct State {
  /// An account holds no water: it is a store of something else, or a total against a limit.
  enum class Kind { reservoir, transit, account, memory };

  Kind kind = Kind::reservoir;
  std::string label;  ///< Its unit and its name, as in a column's heading: "mm3_Taupo".
  std::string title;  ///< For people: "water due at Lower in 2 stages".
  double initial = 0;
  double mwh_per_unit = 0;         ///< For the terminal value table.
  int place = -1;                  ///< Where its water is, or is due.
  int stages_ahead = 0;            ///< When it is due.
  std::vector<int> settled_after;  ///< The steps, from 1, that leave an account with nothing.
};

inline std::string reservoir_label(const std::string& name, bool in_energy) {
  return (in_energy ? "gwh_" : "mm3_") + name;
}

/// Of the state for water that is due at a place in so many stages.
inline std::string transit_label(int stages_ahead, const std::string& place) {
  return "due" + std::to_string(stages_ahead) + "_mm3_" + place;
}

}  // namespace drsddp::hydro
