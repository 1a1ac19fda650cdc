#include <span>

#include "base/text.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "loading.hpp"
#include "results/simulation_folder.hpp"
#include "simulating.hpp"
#include "store/folder_lock.hpp"

namespace drsddp::app {
namespace {

void print_figure(const char* label, const std::string& figure) {
  console::result(base::concat("  ", console::padded(label, -22), figure));
}

void print_simulation(const study::Case& study_case, const study::Sequences& sequences,
                      std::span<const study::SequenceTotals> totals) {
  const double tail = study_case.settings.simulation.tail;
  const auto summary = [&](double study::SequenceTotals::*member) {
    return study::summarise(study::column_of(totals, member), tail);
  };
  const study::Summary cost = summary(&study::SequenceTotals::total_cost);
  console::result(
      base::concat("Simulated ", describe(study::solved_part(sequences, std::ssize(totals)))));
  print_figure("Mean cost", console::dollars(cost.mean));
  if (cost.standard_error && cost.standard_deviation) {
    print_figure("  its standard error", console::dollars(*cost.standard_error));
    print_figure("Standard deviation", console::dollars(*cost.standard_deviation));
    print_figure("Tail mean", base::concat(console::dollars(cost.tail_mean), " over the dearest ",
                                           base::rounded_text(100 * tail), '%'));
    print_figure("Worst", base::concat(console::dollars(cost.worst), " in sequence ",
                                       sequences.name(totals[cost.worst_index].sequence)));
  }
  print_figure("Mean shedding", megawatt_hours(summary(&study::SequenceTotals::shed_mwh).mean));
  if (study_case.settings.horizon.steady_state) {
    console::result("These costs cover the simulated weeks alone; the bound covers all time.");
  }
}

}  // namespace

void run_simulate(const Arguments& arguments) {
  LoadedCase loaded = load_case_of_policy(arguments);
  study::Case& study_case = loaded.study_case;
  const study::Sequences sequences = load_sequences(loaded);
  const io::FolderLock lock(loaded.config.output);
  const io::SavedPolicy saved =
      load_policy(policy_folder(arguments, loaded.config), study_case,
                  study_case.settings.simulation.worst_case ? io::Fit::inflows : io::Fit::system);
  study_case.risk = saved.record.risk;
  study::FailedSequences failed;
  const std::vector<study::SequenceTotals> totals =
      simulate_into_folder(loaded.config, study_case, saved.policy, sequences, failed);
  print_simulation(study_case, sequences, totals);
  console::result(
      base::concat("Results are in ", (loaded.config.output / io::kSimulationFolder).string()));
  report_failed_sequences(loaded.config.output, failed);
}

}  // namespace drsddp::app
