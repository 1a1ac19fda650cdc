#pragma once

#include <filesystem>
#include <span>

#include "inflows/fit_check.hpp"
#include "results/table.hpp"

namespace drsddp::io {

inline constexpr const char* kFitCheckFile = "inflow_fit.csv";

/// With no statistics it removes an earlier file. Throws base::WriteError.
void write_fit_check(const std::filesystem::path& folder,
                     std::span<const inflows::FitStatistic> statistics,
                     const hydro::Calendar& calendar);

}  // namespace drsddp::io
