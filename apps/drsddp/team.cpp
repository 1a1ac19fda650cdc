#include "team.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "base/text.hpp"
#include "cluster.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"
#include "loading.hpp"
#include "store/checkpoint.hpp"
#include "store/fingerprint.hpp"
#include "store/policy_json.hpp"

// The processes first exchange what each has read. If all agree, the first sends the state to
// start from. It dismisses the others by offering nothing in the first exchange.
namespace drsddp::app {
namespace {

constexpr const char* kCaseLabel = "case ";

std::string case_label(const study::Case& study_case) {
  return kCaseLabel + io::Fingerprint().add(io::policy_json({io::record_of(study_case)})).text();
}

/// The first rank whose label is not the first's, if any.
std::optional<int> dissenting_rank(const std::vector<std::string>& labels) {
  const auto other =
      std::ranges::find_if(labels, [&](const std::string& label) { return label != labels[0]; });
  if (other == labels.end()) return std::nullopt;
  return static_cast<int>(other - labels.begin());
}

/// The engine throws a SolveError or an InputError in all processes at once. After anything else
/// the others are left waiting in an exchange.
sddp::TrainingResult train_together(const study::Case& study_case,
                                    const sddp::TrainingOptions& options,
                                    sddp::TrainingState start) {
  try {
    return sddp::train(study_case.formulation.problem, options, std::move(start));
  } catch (const base::SolveError&) {
    throw;
  } catch (const base::InputError&) {
    throw;
  } catch (...) {
    abandon_cluster();
    throw;
  }
}

void assist_training(const Arguments& arguments, sddp::Cluster& cluster) {
  std::optional<LoadedCase> loaded;
  std::string label;
  try {
    loaded = load_case(arguments);
    label = case_label(loaded->study_case);
  } catch (const std::exception& error) {
    label = error.what();
  }
  if (dissenting_rank(cluster.all_gather(label)) || !loaded) return;
  const InterruptWatch watch;
  sddp::TrainingOptions options = study::training_options(loaded->study_case);
  options.cluster = &cluster;
  options.interrupted = InterruptWatch::stop_requested;
  train_together(loaded->study_case, options, io::unpacked_state(cluster.all_gather("").front()));
}

/// The first process reports them. An exit code from here could end that one too soon.
void leaving_faults_to_first(const std::function<void()>& work) {
  try {
    work();
  } catch (const base::InputError&) {
    return;
  } catch (const base::SolveError&) {
    return;
  }
}

}  // namespace

Team::Team() : cluster_(join_cluster()) {}

Team::~Team() {
  if (cluster_ && !called_) cluster_->all_gather("");
}

sddp::TrainingResult Team::train(const study::Case& study_case, sddp::TrainingOptions options,
                                 sddp::TrainingState start) {
  if (cluster_) {
    const std::string state = io::packed_state(start);
    const std::vector<std::string> labels = cluster_->all_gather(case_label(study_case));
    called_ = true;
    if (const std::optional<int> rank = dissenting_rank(labels)) {
      const std::string& label = labels[*rank];
      throw base::InputError(
          {base::concat("MPI rank ", *rank)},
          label.starts_with(kCaseLabel) ? "it read another case than rank 0" : label,
          "Give every rank the same arguments and the same files");
    }
    cluster_->all_gather(state);
    options.cluster = cluster_.get();
  }
  return train_together(study_case, options, std::move(start));
}

void assist(int argc, const char* const* argv) {
  console::be_silent();
  std::optional<Arguments> arguments;
  leaving_faults_to_first([&] { arguments = parse_arguments(argc, argv); });
  if (!arguments) return;
  if (arguments->run != run_train) {
    console::say_aside(base::concat("rank ", launch_place().rank, " skips `", arguments->command,
                                    "`. To run separate cases, use srun --mpi=none."));
    return;
  }
  const std::unique_ptr<sddp::Cluster> cluster = join_cluster();
  if (cluster) leaving_faults_to_first([&] { assist_training(*arguments, *cluster); });
}

}  // namespace drsddp::app
