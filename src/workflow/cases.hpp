#pragma once

#include <string>
#include <vector>

#include "workflow/inputs.hpp"
#include "workflow/workflow.hpp"

namespace drsddp::workflow {

struct NamedInputs {
  std::string name;
  io::Inputs inputs;
};

/// Each of the config's `cases`. It reports what is found of them beyond `of_base`, and throws
/// base::InputError if any is faulty.
std::vector<NamedInputs> read_cases(const Study& request, const io::Inputs& base,
                                    const base::Diagnostics& of_base);

}  // namespace drsddp::workflow
