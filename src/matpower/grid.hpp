#pragma once

#include <filesystem>

#include "system/system.hpp"

namespace drsddp::io::matpower {

/// `plain` is MATPOWER's own. `series` is PowerModels': a reactance of (R^2 + X^2) / X, with no
/// taps or phase shifts.
enum class DcConvention { plain, series };

/// The case's hour of dispatch, as a system of one block with no water.
hydro::System read_grid(const std::filesystem::path& file, DcConvention convention,
                        base::Diagnostics& diagnostics);

}  // namespace drsddp::io::matpower
