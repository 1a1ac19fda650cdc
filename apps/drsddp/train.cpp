#include <cmath>

#include "base/text.hpp"
#include "commands.hpp"
#include "loading.hpp"
#include "store/folder_lock.hpp"
#include "team.hpp"
#include "training.hpp"
#include "training_display.hpp"

namespace drsddp::app {
namespace {

const char* stop_reason_text(sddp::StopReason reason) {
  switch (reason) {
    case sddp::StopReason::iterations:
      return "the limit on iterations";
    case sddp::StopReason::time_limit:
      return "the time limit";
    case sddp::StopReason::gap:
      return "the gap estimate met its target";
    case sddp::StopReason::stalled:
      return "the lower bound stalled";
    case sddp::StopReason::interrupted:
      break;
  }
  return "interrupted";
}

void print_training_footer(const io::RunSummary& summary, const std::filesystem::path& folder) {
  print_footer_line("Stopped", base::concat("after iteration ", summary.iterations, ": ",
                                            stop_reason_text(summary.stop_reason)));
  print_footer_line("Work",
                    base::concat(seconds_text(summary.seconds), ", ", summary.counts.lp_solves(),
                                 " LP solves (", summary.counts.clp_solves, " by CLP), ",
                                 std::lround(summary.peak_memory_mb), " MB"));
  print_footer_line("Policy", folder.string());
  print_convergence(summary);
}

}  // namespace

void run_train(const Arguments& arguments) {
  Team team;
  const LoadedCase loaded =
      arguments.resume && !arguments.force ? load_case_of_policy(arguments) : load_case(arguments);
  const io::FolderLock lock(loaded.config.output);
  const TrainingRequest request{.resume = arguments.resume,
                                .force = arguments.force,
                                .renew_time_limit = true,
                                .team = &team};
  const TrainedPolicy trained = train_into_folder(loaded.config, loaded.study_case, request);
  print_training_footer(trained.summary, loaded.config.output);
}

}  // namespace drsddp::app
