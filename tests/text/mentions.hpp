#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"

namespace drsddp::testing {

/// Whether one of the findings, as the user sees it, holds `words`.
inline ::testing::AssertionResult mentions(const std::vector<base::Diagnostic>& findings,
                                           const std::string& words) {
  const std::string text = base::InputError(findings).what();
  if (text.find(words) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no \"" << words << "\" in:\n" << text;
}

}  // namespace drsddp::testing
