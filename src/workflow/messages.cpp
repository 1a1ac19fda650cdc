#include "workflow/messages.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "store/policy_folder.hpp"
#include "store/settling.hpp"
#include "text/files.hpp"
#include "text/names.hpp"

namespace drsddp::workflow {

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

base::SolveError with_lp_saved(const base::SolveError& failure,
                               const std::filesystem::path& folder) {
  if (failure.mps().empty()) return failure;
  const std::filesystem::path file = folder / io::kFailedLpFile;
  try {
    io::write_file(file, failure.mps());
  } catch (const base::WriteError& error) {
    return base::SolveError(base::concat(failure.what(), "\nThe LP is not saved: ", error.what()));
  }
  return base::SolveError(base::concat(failure.what(), "\nThe LP is saved as ", file.string()));
}

void warn_if_any_unsettled(std::span<const io::RunSummary> summaries, const Study& request,
                           const std::string& command, const std::string& arguments, bool goes_on) {
  int unsettled = 0;
  double seconds = 0;
  std::string worst_reason;
  io::FurtherTraining longest{.seconds = -1};
  for (const io::RunSummary& summary : summaries) {
    if (!goes_on) seconds += summary.seconds;
    const std::optional<std::string> why = io::why_unsettled(summary);
    if (!why) continue;
    const io::FurtherTraining further = io::further_training(summary);
    ++unsettled;
    seconds += further.seconds;
    if (further.seconds <= longest.seconds) continue;
    longest = further;
    worst_reason = *why;
  }
  if (unsettled == 0) return;
  std::string line = base::concat("drsddp ", command, ' ',
                                  io::shell_word(absolute(request.config).string()), arguments);
  for (const auto& [key, value, option] : request.overrides) {
    if (longest.options.find(key + '=') != std::string::npos || key == "training.iterations")
      continue;
    line += option == "--seed" ? " --seed " + io::shell_word(value)
                               : " --set " + io::shell_word(base::concat(key, '=', value));
  }
  request.observer.warn(
      {{},
       base::concat(unsettled, " of the ", summaries.size(),
                    unsettled == 1 ? " policies has" : " policies have",
                    " not settled, so the comparison may mislead. For one, ", worst_reason),
       io::advice_to_settle("them", seconds),
       base::concat(line, ' ', longest.options)});
}

std::filesystem::path write_own_report(const std::filesystem::path& folder) {
  Observer deaf;
  return write_report(folder, deaf);
}

void stop_if_asked(Observer& observer) {
  if (observer.should_stop()) throw Interrupted("interrupted. Earlier results are kept.");
}

}  // namespace drsddp::workflow
