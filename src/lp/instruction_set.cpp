#include "lp/instruction_set.hpp"

#include <array>
#include <cstdlib>

#include "base/text.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::lp {

std::string to_string(InstructionSet set) {
  constexpr std::array kNames{"baseline", "avx2", "avx512"};
  return kNames.at(static_cast<std::size_t>(set));
}

std::vector<InstructionSet> available_instruction_sets() {
  std::vector sets{InstructionSet::baseline};
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2")) sets.push_back(InstructionSet::avx2);
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
    sets.push_back(InstructionSet::avx512);
  }
#endif
  return sets;
}

InstructionSet preferred_instruction_set() {
  const std::vector<InstructionSet> sets = available_instruction_sets();
  const char* forced = std::getenv("DRSDDP_INSTRUCTIONS");
  if (forced == nullptr || *forced == 0) return sets.back();
  std::vector<std::string> names;
  for (const InstructionSet set : sets) {
    if (names.emplace_back(to_string(set)) == forced) return set;
  }
  throw base::InputError(
      {}, base::concat("DRSDDP_INSTRUCTIONS is '", forced, "', which this CPU does not have"),
      "Unset it, or give one of " + base::join(names, ", "));
}

}  // namespace drsddp::lp
