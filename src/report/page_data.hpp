#pragma once

#include <filesystem>
#include <string>

#include "drsddp/base/errors.hpp"

namespace drsddp::io::report {

/// The results in an output folder as JSON, in the shape of `PageData` in page/types.d.ts.
std::string page_data_json(const std::filesystem::path& folder, base::Diagnostics& diagnostics);

}  // namespace drsddp::io::report
