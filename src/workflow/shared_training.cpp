#include <algorithm>

#include "base/text.hpp"
#include "workflow/loading.hpp"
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

/// The engine throws these in all processes at once. After any other, the rest are left waiting in
/// an exchange.
bool is_met_by_all(const std::exception& error) {
  return dynamic_cast<const base::SolveError*>(&error) != nullptr ||
         dynamic_cast<const base::InputError*>(&error) != nullptr;
}

}  // namespace

Team::~Team() {
  if (processes_ != nullptr && !called_) processes_->all_gather("");
}

sddp::TrainingResult Team::train(const study::Case& study_case, sddp::TrainingOptions options,
                                 sddp::TrainingState start) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  if (processes_ == nullptr) return sddp::train(problem, options, std::move(start));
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
  options.cluster = processes_;
  try {
    return sddp::train(problem, options, std::move(start));
  } catch (const std::exception& error) {
    if (!is_met_by_all(error)) processes_->abandon();
    throw;
  }
}

void Study::assist(const TrainOptions& asked) const {
  Processes& processes = *asked.processes;
  std::optional<study::Case> study_case;
  std::string label;
  try {
    study_case = load_case_to_train(*this, asked).study_case;
    label = case_label(*study_case);
  } catch (const std::exception& error) {
    label = error.what();
  }
  if (dissenting_rank(processes.all_gather(label)) || !study_case) return;
  const SavingWork bracket(observer);
  sddp::TrainingOptions options = study::training_options(*study_case);
  options.interrupted = [&] { return observer.should_stop(); };
  options.cluster = &processes;
  try {
    sddp::train(study_case->formulation.problem, options,
                io::unpacked_state(processes.all_gather("").front()));
  } catch (const std::exception& error) {
    if (is_met_by_all(error)) return;
    processes.abandon();
    throw;
  }
}

}  // namespace drsddp::workflow
