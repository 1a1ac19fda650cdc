#pragma once

#include "jade/sddp_jl_json.hpp"
#include "study/case.hpp"

/// JADE's record of the settings that cuts were trained with: rundata.json, or a .rdt file.
namespace drsddp::io::sddp_jl {

/// Every key that JADE's `load_model_parameters` reads, for cuts in $ and Mm3. The key
/// `kNotInJade` lists any settings of the case that JADE does not have.
Json run_data_of(const study::Case& study_case);
inline constexpr const char* kNotInJade = "not_in_jade";

/// Throws Fault unless `run` has the case's settings: cuts of another problem could lie above this
/// one's cost-to-go, and so could the bound.
void require_settings_of(const study::Case& study_case, Json run);

}  // namespace drsddp::io::sddp_jl
