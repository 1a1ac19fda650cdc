#include "commands.hpp"
#include "console.hpp"
#include "drsddp/base/text.hpp"
#include "drsddp/io/policy/sddp_jl_cuts.hpp"
#include "drsddp/io/text/names.hpp"
#include "loading.hpp"

namespace drsddp::app {

void run_export_cuts(const Arguments& arguments) {
  // A slip of the shell's completion must not replace a config, a table or a saved policy.
  const std::string name = io::name_key(arguments.to.filename().string());
  if (name.ends_with(".csv") || name.ends_with(".yaml") || name == io::kPolicyFile ||
      name == "summary.json") {
    throw base::InputError({"--to"},
                           base::concat(io::in_quotes(name), " is no name for these cuts"),
                           "Choose one such as cuts.json");
  }
  const LoadedCase loaded = load_case(arguments);
  const io::SavedPolicy saved =
      load_policy(policy_folder(arguments, loaded.config), loaded.study_case, io::Fit::system);
  base::Diagnostics diagnostics;
  io::write_sddp_jl_cuts(arguments.to, loaded.study_case, saved.policy, diagnostics);
  console::report(diagnostics);
  console::result(base::concat("Wrote the cuts of ", saved.policy.cuts.size(), " weeks to ",
                               arguments.to.string(), ", in $ and Mm3."));
}

}  // namespace drsddp::app
