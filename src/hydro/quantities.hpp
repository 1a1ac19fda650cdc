#pragma once

#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "hydro/system.hpp"

/// Every number in a system with the range that it must lie in, so that each check is written once.
namespace drsddp::hydro {

/// No real quantity comes near this, and the LP's arithmetic is sound well beyond it.
inline constexpr double kLargestNumber = 1e12;

struct Range {
  double low = -kLargestNumber;
  double high = kLargestNumber;
  std::string remedy;  ///< If there is better advice than to stay in the range.
};

struct Constant {
  std::string label;  ///< "capacity of Benmore".
  base::Location origin;
  double value = 0;
  Range range;
};

struct Varying {
  std::string label;
  base::Location origin;
  const Series* series = nullptr;
  Range range;
  bool by_block = true;  ///< Whether it may differ between the blocks of a week.
};

struct Quantities {
  std::vector<Constant> constants;
  std::vector<Varying> by_week;  ///< Read in the weeks of the horizon.
  std::vector<Varying> records;  ///< Read in the inflow years.
};

/// The result points into `system`.
Quantities list_quantities(const System& system);

/// Whether the series has whole rows, as many as its kind needs, of a width that it may have.
bool has_sound_shape(const System& system, const Varying& quantity);

std::string label_of(const Arc& arc);
std::string label_of(const Line& line);

}  // namespace drsddp::hydro
