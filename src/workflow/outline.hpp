#pragma once

#include "workflow/workflow.hpp"

namespace drsddp::workflow {

/// What a caller that keeps a study needs before any operation.
struct Outline {
  std::vector<std::pair<std::string, std::filesystem::path>> paths;  ///< Those set, by config key.
  std::string currency;
  hydro::Date start;
  int stages = 0;
};

/// Reads the config and its system, and tells the observer nothing. Throws base::InputError.
Outline outline_of(const Study& request);

}  // namespace drsddp::workflow
