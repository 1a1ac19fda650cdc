#pragma once

#include <string>
#include <vector>

#include "system/horizon.hpp"
#include "system/properties.hpp"

namespace drsddp::hydro {

/// The result points into `system`.
Thing describe(System& system);
/// The same, only to be read.
Thing describe(const System& system);

/// A series of the system, with what its checks need.
struct Quantity {
  std::string label;
  base::Location origin;
  const Series* series = nullptr;
  Range range;
  By by = By::stage;

  /// Whether it has whole rows, as many as its kind needs, of a width that it may have.
  bool has_sound_shape(const System& system) const;
};

std::vector<Quantity> list_series(const System& system);

/// Repeats the last year of each series that covers the study and not the stages after it. Gives
/// their number.
int extend_past_study(System& system, const Horizon& horizon);

/// All that the terms of a constraint can count.
std::vector<Countable> countables();

/// The headings of the components' tables that hold names, not numbers.
std::vector<std::string> name_columns();

/// Whether there are load blocks, and every series has a shape that can be read.
bool can_read_series(const System& system);

}  // namespace drsddp::hydro
