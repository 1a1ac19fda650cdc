#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "results/table.hpp"
#include "study/water_values.hpp"
#include "system/system.hpp"

namespace drsddp::io {

inline constexpr const char* kWaterValuesFolder = "water-values";

/// Replaces the folder's files together. Throws base::WriteError.
void write_water_values(const std::filesystem::path& folder, const hydro::System& system,
                        std::span<const study::StageValues> stages,
                        const std::string& policy_fingerprint);

}  // namespace drsddp::io
