#pragma once

#include <string>
#include <utility>
#include <vector>

#include "drsddp/base/errors.hpp"

namespace drsddp::io {

/// Finds the numbers, such as -999, that data sources write where they have no value: all nines,
/// and beyond the quantity's other values.
class MissingCodes {
 public:
  /// Outside a time series, 9999 is how people write "no limit", so only negative codes count.
  explicit MissingCodes(bool is_series) : is_series_(is_series) {}

  void observe(double value, int line);
  /// One warning, at the first code, if there is any.
  void warn(const std::string& file, const std::string& label,
            base::Diagnostics& diagnostics) const;

 private:
  bool is_series_;
  double least_other_ = 0;
  double most_other_ = 0;
  std::vector<std::pair<double, int>> nines_;  ///< Values and their lines.
};

}  // namespace drsddp::io
