#pragma once

#include <string>

#include "system/calendar.hpp"

namespace drsddp::workflow {

/// A system's words for money and time.
struct Wording {
  std::string currency = "$";
  const hydro::Calendar* calendar = &hydro::kWeekly;

  /// "$417,912,345" or "BRL 12.50", with cents below 1,000.
  std::string money(double amount) const;
  /// "52 weeks", or "1 month".
  std::string stages(int count) const;
};

}  // namespace drsddp::workflow
