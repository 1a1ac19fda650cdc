#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "support/files.hpp"

namespace drsddp::testing {

inline std::filesystem::path yaml_sample(const std::string& name) {
  return source_dir() / "tests/yaml/samples" / name;
}

inline std::string described(const std::vector<base::Diagnostic>& findings) {
  std::string text;
  for (const base::Diagnostic& finding : findings) text += describe(finding) + '\n';
  return text;
}

/// `text` with the first `old_part`, which must be there, replaced.
inline std::string edited(std::string text, const std::string& old_part,
                          const std::string& new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

/// Whether there is one finding for each of `parts`, in order, that holds it and has a remedy.
inline ::testing::AssertionResult says(const std::vector<base::Diagnostic>& findings,
                                       const std::vector<std::string>& parts) {
  bool matches = findings.size() == parts.size();
  for (std::size_t i = 0; matches && i < parts.size(); ++i) {
    matches =
        describe(findings[i]).find(parts[i]) != std::string::npos && !findings[i].remedy.empty();
  }
  if (matches) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure()
         << "expected " << ::testing::PrintToString(parts) << ", found:\n"
         << described(findings);
}

}  // namespace drsddp::testing
