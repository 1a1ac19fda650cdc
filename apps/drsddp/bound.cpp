#include <chrono>

#include "base/text.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "drsddp/sddp/upper_bound.hpp"
#include "failure.hpp"
#include "loading.hpp"
#include "store/folder_lock.hpp"
#include "training_display.hpp"

namespace drsddp::app {
namespace {

io::CertifiedBound certified_bound(const study::Case& study_case, const sddp::Policy& policy,
                                   std::optional<int> points) {
  sddp::UpperBoundOptions options{.risk = study_case.risk,
                                  .seed = study_case.settings.training.seed,
                                  .solver = study_case.settings.solver};
  options.points = points.value_or(options.points);
  options.on_progress = [](int done, int weeks) {
    console::status(base::concat("Certifying: ", done, " of ", weeks, " weeks"));
  };
  const auto began = std::chrono::steady_clock::now();
  const sddp::UpperBound bound =
      sddp::certify_upper_bound(study_case.formulation.problem, policy, options);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
  return {bound.value, options.points, taken.count()};
}

/// Crossed bounds prove that one of them is wrong, so neither may be left looking sound.
void refuse_crossed_bounds(const io::RunSummary& summary, double upper,
                           const std::filesystem::path& folder) {
  constexpr double kRounding = 1e-7;
  if (io::share_of_bound(summary.lower_bound - upper, summary.lower_bound) <= kRounding) return;
  const std::string crossing =
      base::concat("the lower bound, ", console::dollars(summary.lower_bound),
                   ", is above the upper bound, ", console::dollars(upper));
  if (summary.lower_bound_certified) throw base::SolveError(crossing + ". Trust neither.");
  throw base::InputError({folder.string()},
                         crossing + ", so the earlier or imported cuts are not valid for this case",
                         "Train again with --force, and without training.initial_cuts");
}

}  // namespace

void run_bound(const Arguments& arguments) {
  const LoadedCase loaded = load_case_of_policy(arguments);
  const std::filesystem::path& folder = loaded.config.output;
  if (loaded.study_case.formulation.problem.cyclic) {
    throw base::InputError(loaded.study_case.settings.horizon.origin,
                           "no upper bound can be certified for a cyclic (steady-state) horizon",
                           "Judge it by how its lower bound settles, or bound a finite horizon");
  }
  const io::FolderLock lock(folder);
  const io::SavedPolicy saved = load_policy(folder, loaded.study_case, io::Fit::risk);
  io::RunSummary summary = io::read_summary(folder);
  if (!io::corrections_since(saved.record, loaded.study_case).empty()) summary.upper_bound.reset();
  summary.lower_bound_certified = !saved.record.has_foreign_cuts;

  io::CertifiedBound bound;
  saving_failed_lp(
      folder, [&] { bound = certified_bound(loaded.study_case, saved.policy, arguments.points); });
  refuse_crossed_bounds(summary, bound.value, folder);
  print_footer_line(
      "Work", base::concat(seconds_text(bound.seconds), " on ", bound.points, " points a week"));
  if (summary.upper_bound && summary.upper_bound->value < bound.value) {
    console::result(base::concat("This gave ", console::dollars(bound.value),
                                 ", so the tighter bound from before stands."));
  } else {
    summary.upper_bound = bound;
    io::write_summary(folder, summary);
  }
  print_convergence(summary);
}

}  // namespace drsddp::app
