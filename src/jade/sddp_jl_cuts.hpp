#pragma once

#include <filesystem>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/policy.hpp"
#include "study/case.hpp"

/// Cuts in the JSON layout of SDDP.jl's `write_cuts_to_file`, with JADE's names: nodes "1" to
/// the number of weeks, and states "reslevel[NAME]". Their settings and scaling are in rundata.json
/// beside them. In an end-of-horizon (.eoh) file the nodes are weeks of the year, and the settings
/// are in the .rdt file of the same name.
namespace drsddp::io {

/// Writes the policy in $ and Mm3, and the case's settings beside it. Feasibility cuts, which the
/// layout cannot hold, are left out with a warning. Throws base::InputError and base::WriteError.
void write_sddp_jl_cuts(const std::filesystem::path& file, const study::Case& study_case,
                        const sddp::Policy& policy, base::Diagnostics& diagnostics);

/// Reads cuts for the case, matching reservoirs by name. If JADE's rundata.json lies beside the
/// file, its scaling is undone and its settings must be the case's. The policy is usable only if
/// no error went to `diagnostics`.
sddp::Policy read_sddp_jl_cuts(const std::filesystem::path& file, const study::Case& study_case,
                               base::Diagnostics& diagnostics);

/// The cost after the case's last week, from the file's cuts for that week of the year.
std::vector<model::Plane> read_end_of_horizon_cuts(const std::filesystem::path& file,
                                                   const study::Case& study_case,
                                                   base::Diagnostics& diagnostics);

enum class EndValue { none, table, cuts };

/// What followed week `weeks` when the cuts were trained: the table, if the files do not say.
/// Faults are left for `read_sddp_jl_cuts` to report.
EndValue end_value_of_cuts(const std::filesystem::path& file, int weeks);

}  // namespace drsddp::io
