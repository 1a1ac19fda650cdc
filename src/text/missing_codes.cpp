#include "text/missing_codes.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace drsddp::io {

void MissingCodes::observe(double value, int line) {
  if ((value <= -99 || (is_series_ && value > 99)) &&
      base::exact_text(value).find_first_not_of("-.9") == std::string::npos) {
    nines_.emplace_back(value, line);
  } else {
    least_other_ = std::min(least_other_, value);
    most_other_ = std::max(most_other_, value);
  }
}

void MissingCodes::warn(const std::string& file, const std::string& label,
                        base::Diagnostics& diagnostics) const {
  constexpr double kMargin = 1.1;  // A true extreme lies close to the next.
  const auto stands_out = [&](const std::pair<double, int>& nines) {
    return nines.first < kMargin * least_other_ || nines.first > kMargin * most_other_;
  };
  const auto first = std::ranges::find_if(nines_, stands_out);
  if (first == nines_.end()) return;
  const auto count = std::ranges::count_if(nines_, stands_out);
  diagnostics.warn({file, first->second},
                   base::concat(first->first, " in ", label, " looks like a missing-value code",
                                count > 1 ? base::concat(" (the first of ", count, ')') : ""),
                   "It is used as a number: if the value is missing, put an estimate in its place");
}

}  // namespace drsddp::io
