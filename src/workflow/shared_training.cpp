#include <algorithm>

#include "base/text.hpp"
#include "workflow/training_run.hpp"

// The processes first exchange what each has read. If all agree, the first sends the state to
// start from. It dismisses the others by offering nothing in the first exchange.
namespace drsddp::workflow {
namespace {

constexpr const char* kCaseLabel = "case ";

std::string case_label(const study::Case& study_case) {
  return kCaseLabel + fingerprint_of_run(io::record_of(study_case));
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
sddp::TrainingResult train_together(const study::Case& study_case, sddp::TrainingOptions options,
                                    sddp::TrainingState start, Processes* processes) {
  options.cluster = processes;
  try {
    return sddp::train(study_case.formulation.problem, options, std::move(start));
  } catch (const base::SolveError&) {
    throw;
  } catch (const base::InputError&) {
    throw;
  } catch (...) {
    if (processes != nullptr) processes->abandon();
    throw;
  }
}

}  // namespace

Team::~Team() {
  if (processes_ != nullptr && !called_) processes_->all_gather("");
}

sddp::TrainingResult Team::train(const study::Case& study_case,
                                 const sddp::TrainingOptions& options, sddp::TrainingState start) {
  if (processes_ != nullptr) {
    const std::string state = io::packed_state(start);
    const std::vector<std::string> labels = processes_->all_gather(case_label(study_case));
    called_ = true;
    if (const std::optional<int> rank = dissenting_rank(labels)) {
      const std::string& label = labels[*rank];
      throw base::InputError(
          {base::concat("MPI rank ", *rank)},
          label.starts_with(kCaseLabel) ? "it read another case than rank 0" : label,
          "Give every rank the same arguments and the same files");
    }
    processes_->all_gather(state);
  }
  return train_together(study_case, options, std::move(start), processes_);
}

void Study::assist(Processes& processes) const {
  std::optional<study::Case> study_case;
  std::string label;
  try {
    study_case = load().study_case;
    label = case_label(*study_case);
  } catch (const std::exception& error) {
    label = error.what();
  }
  if (dissenting_rank(processes.all_gather(label)) || !study_case) return;
  const SavingWork bracket(observer);
  sddp::TrainingOptions options = study::training_options(*study_case);
  options.interrupted = [&] { return observer.should_stop(); };
  train_together(*study_case, options, io::unpacked_state(processes.all_gather("").front()),
                 &processes);
}

}  // namespace drsddp::workflow
