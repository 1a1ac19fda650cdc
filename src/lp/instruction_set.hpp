#pragma once

#include <atomic>
#include <string>
#include <vector>

namespace drsddp::lp {

/// The vector instructions that the solver's loops run on. All give the same bits.
enum class InstructionSet { baseline, avx2, avx512 };

/// The enumerator's name.
std::string to_string(InstructionSet set);

/// Those that this CPU has, narrowest first.
std::vector<InstructionSet> available_instruction_sets();

/// The one that the environment variable DRSDDP_INSTRUCTIONS names, or else the widest available.
/// Throws base::InputError if it names one that is not available.
InstructionSet preferred_instruction_set();

/// The set in use. The first Solver sets it to the preferred one, and a test may change it later.
inline std::atomic<InstructionSet> active_instruction_set{InstructionSet::baseline};

}  // namespace drsddp::lp
