#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace drsddp::io {

/// What a series' values are, which decides the units that it may have and how rows make a stage.
enum class Dimension {
  flow,      ///< In cumecs. A stage has the mean.
  power,     ///< In MW. A stage has the mean.
  level,     ///< A price, a factor or the like. A stage has the mean.
  amount,    ///< A depth or an energy. A stage has the sum.
  of_stage,  ///< It has a meaning only for a whole stage.
};

/// A system's keys end with their units.
Dimension dimension_of_key(std::string_view key);

struct RecordUnit {
  Dimension dimension;
  std::vector<std::string> spellings;  ///< The first is the one to show.
  /// To cumecs or MW; for a total, to cumec-hours or MWh.
  double factor = 1;
  bool is_total = false;  ///< Of each row's period.
};

/// The first of each dimension is the one that needs no stating.
std::vector<const RecordUnit*> units_of(Dimension dimension);
/// Null if it is none of them.
const RecordUnit* unit_named(std::string_view name, Dimension dimension);
/// Whether a heading or a preamble speaks of the unit.
bool mentions_unit(std::string_view text, const RecordUnit& unit);

}  // namespace drsddp::io
