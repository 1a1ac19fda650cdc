#include "workflow/messages.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "store/policy_folder.hpp"
#include "text/files.hpp"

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

void stop_if_asked(Observer& observer) {
  if (observer.should_stop()) throw Interrupted("interrupted. Earlier results are kept.");
}

}  // namespace drsddp::workflow
