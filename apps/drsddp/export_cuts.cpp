#include "base/text.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "loading.hpp"
#include "store/sddp_jl_cuts.hpp"
#include "text/names.hpp"

namespace drsddp::app {

void run_export_cuts(const Arguments& arguments) {
  // A slip of the shell's completion must not replace a config, a table or a saved policy.
  const std::string name = io::name_key(arguments.to.filename().string());
  if (name.ends_with(".csv") || name.ends_with(".yaml") || name == io::kPolicyFile ||
      name == "summary.json" || name == "rundata.json" || name.ends_with(".rdt")) {
    throw base::InputError({"--to"},
                           base::concat(io::in_quotes(name), " is no name for these cuts"),
                           "Choose one such as cuts.json");
  }
  const LoadedCase loaded = load_case_of_policy(arguments);
  const std::filesystem::path folder = policy_folder(arguments, loaded.config);
  const io::SavedPolicy saved = load_policy(folder, loaded.study_case, io::Fit::system);
  const io::PolicyRecord wanted = io::record_of(loaded.study_case);
  for (const io::Fit fit : {io::Fit::inflows, io::Fit::start}) {
    const io::Parts& trained = saved.record.trained_on.at(fit);
    const auto inflows = trained.find("inflows");
    if (inflows != trained.end() && inflows->second == wanted.trained_on.at(fit).at("inflows"))
      continue;
    throw base::InputError(
        {folder.string()},
        "the policy was trained on other inflow settings, which rundata.json must name",
        "Export it with its own, which are in " + io::resolved_config_file(folder).string());
  }
  base::Diagnostics diagnostics;
  io::write_sddp_jl_cuts(arguments.to, loaded.study_case, saved.policy, diagnostics);
  console::report(diagnostics);
  console::result(base::concat("Wrote the cuts of ", saved.policy.cuts.size(), " weeks to ",
                               arguments.to.string(),
                               ", in $ and Mm3, with their settings beside them."));
}

}  // namespace drsddp::app
