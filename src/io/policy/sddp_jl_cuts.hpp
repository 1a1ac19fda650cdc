#pragma once

#include <filesystem>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/policy.hpp"
#include "drsddp/study/case.hpp"

/// Cuts in the JSON layout of SDDP.jl's `write_cuts_to_file`, with JADE's names: nodes "1" to
/// the number of weeks, and states "reslevel[NAME]".
namespace drsddp::io {

/// Writes the policy in $ and Mm3. Feasibility cuts, which the layout cannot hold, are left out
/// with a warning. Throws base::WriteError.
void write_sddp_jl_cuts(const std::filesystem::path& file, const study::Case& study_case,
                        const sddp::Policy& policy, base::Diagnostics& diagnostics);

/// Reads cuts for the case, matching reservoirs by name. If JADE's rundata.json lies beside the
/// file, its scaling is undone and its settings must be the case's. The policy is usable only if
/// no error went to `diagnostics`.
sddp::Policy read_sddp_jl_cuts(const std::filesystem::path& file, const study::Case& study_case,
                               base::Diagnostics& diagnostics);

/// The cost after the horizon's last week, from one of JADE's end-of-horizon (.eoh) files, whose
/// nodes are weeks of the year. The .rdt file beside it gives its scaling.
std::vector<model::Plane> read_end_of_horizon_cuts(const std::filesystem::path& file,
                                                   const hydro::System& system,
                                                   const hydro::Horizon& horizon,
                                                   base::Diagnostics& diagnostics);

}  // namespace drsddp::io
