#include "workflow/messages.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "store/policy_folder.hpp"
#include "text/files.hpp"

namespace drsddp::workflow {

std::string dollars(double amount) {
  const double size = std::abs(amount);
  std::array<char, 320> buffer{};  // The largest double has 309 digits.
  std::string digits(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), size,
                                                  std::chars_format::fixed, size < 1000 ? 2 : 0)
                                        .ptr);
  for (std::size_t end = std::min(digits.find('.'), digits.size()); end > 3; end -= 3) {
    digits.insert(end - 3, 1, ',');
  }
  return (amount <= -0.005 ? "-$" : "$") + digits;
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
