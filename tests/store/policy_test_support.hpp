#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "study/case.hpp"
#include "support/three_lakes.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::testing {

inline study::Case read_case(const std::filesystem::path& config,
                             const std::vector<io::Override>& overrides = {}) {
  base::Diagnostics diagnostics;
  const io::Inputs inputs = io::read_inputs(config, overrides, diagnostics);
  diagnostics.throw_if_errors();
  return study::make_case(inputs.system, inputs.config.settings);
}

inline study::Case read_case(const three_lakes::Folder& folder,
                             const std::vector<io::Override>& overrides = {}) {
  return read_case(folder.path() / "config.yaml", overrides);
}

inline void expect_refusal(const std::function<void()>& work, const std::string& words) {
  try {
    work();
    ADD_FAILURE() << "Nothing was refused with: " << words;
  } catch (const base::InputError& error) {
    EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
  }
}

}  // namespace drsddp::testing
