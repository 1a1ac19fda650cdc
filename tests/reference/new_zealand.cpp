#include "reference/new_zealand.hpp"

#include <utility>

#include "jade/folder.hpp"
#include "support/files.hpp"

namespace drsddp::reference {

hydro::System read_system(const Problem& problem) {
  base::Diagnostics diagnostics;
  hydro::System system =
      io::read_jade_folder(testing::data_dir() / problem.folder, {}, diagnostics);
  diagnostics.throw_if_errors();
  return system;
}

study::Settings settings_of(const Problem& problem, bool kernel) {
  study::Settings settings;
  settings.horizon = {problem.start, problem.weeks, problem.terminal_value};
  settings.inflows = {problem.years, {}, problem.first_stage_known, problem.dia_window, true};
  settings.risk.radius = {problem.radius};
  settings.training.gap_paths = 0;
  settings.solver = {.threads = 1, .kernel = kernel};
  return settings;
}

study::Case checked_case(const hydro::System& system, const study::Settings& settings,
                         std::vector<model::Plane> final_cost) {
  base::Diagnostics diagnostics;
  study::check_case(system, settings, diagnostics);
  diagnostics.throw_if_errors();
  return study::make_case(system, settings, std::move(final_cost));
}

sddp::TrainingResult train_until(
    const study::Case& study_case, int most_iterations,
    const std::function<bool(double lower_bound, const sddp::Policy&)>& is_done) {
  sddp::TrainingOptions options = study::training_options(study_case);
  options.stop.iterations = most_iterations;
  bool done = false;
  options.on_iteration = [&](const sddp::IterationRecord& record,
                             const sddp::TrainingState& state) {
    done = is_done(record.lower_bound, state.policy);
  };
  options.interrupted = [&] { return done; };
  return sddp::train(study_case.formulation.problem, options);
}

sddp::TrainingResult train_until_stalled(const study::Case& study_case, int patience,
                                         double tolerance) {
  sddp::TrainingOptions options = study::training_options(study_case);
  options.stop = {.iterations = 2000, .stall_iterations = patience, .stall_tolerance = tolerance};
  return sddp::train(study_case.formulation.problem, options);
}

}  // namespace drsddp::reference
