#pragma once

#include <filesystem>
#include <string>

#include "drsddp/base/errors.hpp"

namespace drsddp::io {

inline constexpr const char* kReportFile = "report.html";

/// One page, which needs no other file and no network, on an output folder.
/// It shows whichever results are there; what is missing or out of date goes to `diagnostics` too.
/// Throws base::InputError if there are none, or if a file is damaged or of a newer format.
std::string report_html(const std::filesystem::path& folder, base::Diagnostics& diagnostics);

}  // namespace drsddp::io
