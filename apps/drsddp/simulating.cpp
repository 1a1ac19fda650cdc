#include "simulating.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "console.hpp"
#include "failure.hpp"
#include "results/simulation_folder.hpp"
#include "results/user_sequences.hpp"
#include "store/cuts.hpp"

namespace drsddp::app {

study::Sequences load_sequences(const LoadedCase& loaded) {
  const study::Case& study_case = loaded.study_case;
  const bool from_user = !loaded.config.sequences.empty();
  base::Diagnostics diagnostics;
  study::check_simulation(study_case.system, study_case.settings, from_user, diagnostics);
  std::vector<study::UserSequence> user_sequences;
  if (from_user) {
    user_sequences =
        io::read_user_sequences(loaded.config.sequences, study_case.system,
                                study::simulated_steps(study_case.settings), diagnostics);
    if (study_case.settings.inflows.first_stage_known) {
      diagnostics.note({loaded.config.sequences.string()},
                       "The first week is known, so its record replaces step 1 of each sequence");
    }
  }
  console::report(diagnostics);
  return study::make_sequences(study_case, std::move(user_sequences));
}

std::vector<study::SequenceTotals> simulate_into_folder(const io::Config& config,
                                                        const study::Case& study_case,
                                                        const sddp::Policy& policy,
                                                        const study::Sequences& sequences,
                                                        study::FailedSequences& failed) {
  const std::filesystem::path path = config.output / io::kSimulationFolder;
  io::SimulationFolder folder(path, study_case, sequences);
  std::vector<study::SequenceTotals> totals;
  saving_failed_lp(config.output, [&] {
    totals = study::simulate(
        study_case, policy, sequences,
        [&](const auto& sequence) {
          folder.add(sequence);
          console::status(base::concat("Simulated ", sequence.index + 1, " of ", sequences.count));
        },
        &failed);
    if (totals.empty()) failed.throw_if_any("");
  });
  io::Config resolved = config;
  resolved.settings = study_case.settings;
  folder.commit(totals, failed,
                {io::config_text(resolved, path),
                 io::fingerprint_of(policy, study_case.formulation.problem.state_names)});
  return totals;
}

void report_failed_sequences(const std::filesystem::path& folder,
                             const study::FailedSequences& failed) {
  saving_failed_lp(folder, [&] {
    failed.throw_if_any(
        "The results are written, but leave out each such sequence, so they may understate costs.");
  });
}

std::string describe(const study::Sequences& sequences) {
  constexpr std::array kKinds{"recorded", "resampled", "worst-case", "user-supplied"};
  std::string text = base::concat(sequences.count, sequences.scaled ? " scaled " : " ",
                                  kKinds.at(static_cast<int>(sequences.source)),
                                  sequences.count == 1 ? " sequence of " : " sequences of ",
                                  sequences.steps, sequences.steps == 1 ? " week" : " weeks");
  if (!sequences.held_out) return text;
  if (*sequences.held_out == 0) return text + ", in sample";
  if (*sequences.held_out == sequences.count) return text + ", out of sample";
  return base::concat(text, ", ", *sequences.held_out, " of them out of sample");
}

std::string megawatt_hours(double energy_mwh) {
  return base::concat(std::round(10 * energy_mwh) / 10, " MWh");
}

}  // namespace drsddp::app
