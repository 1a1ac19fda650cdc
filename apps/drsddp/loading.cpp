#include "loading.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "console.hpp"
#include "drsddp/base/count.hpp"
#include "drsddp/base/text.hpp"
#include "drsddp/io/policy/cuts.hpp"
#include "drsddp/io/policy/sddp_jl_cuts.hpp"
#include "drsddp/io/policy/terminal_policy.hpp"

namespace drsddp::app {
namespace {

/// From a policy's folder, or from a file of JADE's end-of-horizon cuts.
std::vector<model::Plane> terminal_policy_cost(const LoadedCase& loaded) {
  const std::filesystem::path& source = loaded.config.terminal_policy;
  const study::Case& study_case = loaded.study_case;
  std::error_code ignored;
  if (std::filesystem::equivalent(source, loaded.config.output, ignored)) {
    throw base::InputError({source.string()},
                           "this is both horizon.terminal_policy and the output folder",
                           "Choose another folder with --output");
  }
  base::Diagnostics diagnostics;
  std::vector<model::Plane> planes =
      std::filesystem::is_regular_file(source, ignored)
          ? io::read_end_of_horizon_cuts(source, study_case.system, study_case.settings.horizon,
                                         diagnostics)
          : io::final_cost_from(io::read_policy(source), study_case, {source.string()},
                                diagnostics);
  console::report(diagnostics);
  return planes;
}

}  // namespace

LoadedCase load_case(const Arguments& arguments) {
  base::Diagnostics diagnostics;
  io::Inputs inputs = io::read_inputs(arguments.config, arguments.overrides, diagnostics);
  console::report(diagnostics);
  LoadedCase loaded{inputs.config,
                    study::make_case(std::move(inputs.system), inputs.config.settings)};
  if (!loaded.config.terminal_policy.empty()) {
    loaded.study_case = study::make_case(loaded.study_case.system, loaded.config.settings,
                                         terminal_policy_cost(loaded));
  }
  return loaded;
}

std::filesystem::path policy_folder(const Arguments& arguments, const io::Config& config) {
  return arguments.policy.empty() ? config.output : arguments.policy;
}

io::SavedPolicy load_policy(const std::filesystem::path& folder, const study::Case& study_case,
                            io::Fit fit) {
  io::SavedPolicy saved = io::read_policy(folder);
  const io::PolicyRecord wanted = io::record_of(study_case);
  const std::string own_config = io::resolved_config_file(folder).string();
  if (const auto misfits = io::differences(saved.record, wanted, fit); !misfits.empty()) {
    throw base::InputError(
        {folder.string()}, listed("the policy does not fit this case", misfits),
        base::concat("Train it again, or use its own settings, which are in ", own_config));
  }
  if (const auto others = io::differences(saved.record, wanted, io::Fit::risk); !others.empty()) {
    console::warning(base::concat(
        folder.string(), ": ",
        listed("the policy is used as it was trained, on other settings than these", others), '.'));
  }
  if (io::has_checkpoint(folder) && !io::checkpoint_has_failed(folder)) {
    console::warning(base::concat(folder.string(),
                                  ": a later run here has not finished, so this is the policy from "
                                  "before it. `drsddp train --resume` finishes that run."));
  }
  saved.policy = io::reordered(std::move(saved.policy), saved.record.reservoirs, wanted.reservoirs);
  saved.record.reservoirs = wanted.reservoirs;
  return saved;
}

std::string listed(const std::string& lead, const std::vector<std::string>& differences) {
  constexpr int kMostShown = 8;
  const int shown = std::min(base::count(differences), kMostShown);
  std::string text = lead + ':';
  for (int i = 0; i < shown; ++i) text += base::concat("\n  ", differences[i]);
  if (shown < base::count(differences)) {
    text += base::concat("\n  and ", base::count(differences) - shown, " more");
  }
  return text;
}

}  // namespace drsddp::app
