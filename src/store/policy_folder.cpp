#include "store/policy_folder.hpp"

#include <optional>
#include <utility>

#include "base/text.hpp"
#include "drsddp/base/errors.hpp"
#include "store/cuts.hpp"
#include "store/fingerprint.hpp"
#include "store/own_files.hpp"
#include "store/training_log.hpp"
#include "text/files.hpp"

namespace drsddp::io {
namespace {

constexpr const char* kWarmStartFile = "warm_start.bin";
constexpr const char* kResolvedConfig = "config.yaml";
constexpr const char* kResolvedConfigBesideUsers = "config.resolved.yaml";

/// The stamp shows that nobody has edited the file, so that replacing it loses nothing.
std::string stamped_config(const std::string& text) {
  return base::concat(
      text, "# Written by `drsddp train`. Fingerprint: ", Fingerprint().add(text).text(), '\n');
}

bool is_users_own_config(const std::filesystem::path& file) {
  if (!std::filesystem::exists(file)) return false;
  base::Diagnostics ignored;
  const std::string text = read_file(file, ignored).value_or("");
  const std::size_t stamp_size = stamped_config("").size();
  return text.size() < stamp_size ||
         text != stamped_config(text.substr(0, text.size() - stamp_size));
}

/// What can be read of the run that is about to be replaced, if it was of the same problem.
struct SameProblemRun {
  std::string cuts_fingerprint;
  std::optional<CertifiedBound> upper_bound;
};

SameProblemRun earlier_run_of(const std::filesystem::path& folder, const PolicyRecord& record) {
  try {
    const PolicyManifest earlier = read_manifest(folder);
    if (!differences(earlier.record, record, Fit::risk).empty() ||
        earlier.record.corrections != record.corrections)
      return {};
    return {earlier.cuts_fingerprint, read_summary(folder).upper_bound};
  } catch (const base::InputError&) {
    return {};
  }
}

std::vector<std::string> move_results_aside(const std::filesystem::path& folder) {
  std::vector<std::string> moved;
  for (const char* name : {"simulation", "water-values", "outlook", "risk-curves", "report.html"}) {
    if (!std::filesystem::exists(folder / name)) continue;
    const std::filesystem::path target = folder / kSupersededFolder / name;
    std::filesystem::create_directories(target.parent_path());
    discard(target);
    std::filesystem::rename(folder / name, target);
    moved.emplace_back(name);
  }
  return moved;
}

void put_staged_files_in_place(const std::filesystem::path& staging,
                               const std::filesystem::path& folder) {
  const bool beside = is_users_own_config(folder / kResolvedConfig);
  std::filesystem::remove(folder / kPolicyFile);
  std::filesystem::remove(folder / kFailedLpFile);
  std::filesystem::remove(folder / kResolvedConfigBesideUsers);
  std::filesystem::rename(staging / kResolvedConfig,
                          folder / (beside ? kResolvedConfigBesideUsers : kResolvedConfig));
  for (const char* name : {kCutsFile, kLogFile, kWarmStartFile, kSummaryFile, kPolicyFile}) {
    std::filesystem::rename(staging / name, folder / name);
  }
}

}  // namespace

bool holds_policy(const std::filesystem::path& folder) { return is_there(folder / kPolicyFile); }

PolicyManifest read_manifest(const std::filesystem::path& folder) {
  if (holds_policy(folder)) {
    const std::filesystem::path file = folder / kPolicyFile;
    return parse_policy_json(read_own_text(file), file.string());
  }
  if (has_checkpoint(folder)) {
    throw base::InputError({folder.string()},
                           "training has not finished here, so there is no policy yet",
                           "If it is no longer running, repeat its training with --resume");
  }
  throw base::InputError({folder.string()},
                         base::concat("there is no policy here (no ", kPolicyFile, ')'),
                         "Run `drsddp train` first, or name the folder that it wrote");
}

SavedPolicy read_policy(const std::filesystem::path& folder) {
  PolicyManifest manifest = read_manifest(folder);
  const PolicyRecord& record = manifest.record;
  sddp::Policy policy =
      read_cuts(folder / kCutsFile, record.states(), static_cast<int>(record.risk.size()));
  const base::Location cuts_file{(folder / kCutsFile).string()};
  if (count_cuts(policy) != manifest.cuts) {
    throw base::InputError(cuts_file,
                           base::concat("it holds ", count_cuts(policy), " cuts, and ", kPolicyFile,
                                        " counts ", manifest.cuts),
                           kRestoreRemedy);
  }
  if (fingerprint_of(policy, record.states()) != manifest.cuts_fingerprint) {
    throw base::InputError(cuts_file,
                           "its numbers have changed since training, as they do when a spreadsheet "
                           "saves them with fewer digits",
                           kRestoreRemedy);
  }
  return {std::move(manifest.record), std::move(policy), std::move(manifest.cuts_fingerprint)};
}

SavedRun read_finished_run(const std::filesystem::path& folder) {
  SavedPolicy saved = read_policy(folder);
  // GCC 12 destroys a nested aggregate twice if a later part of its initialiser throws.
  SavedRun run{std::move(saved.record)};
  run.state.policy = std::move(saved.policy);
  run.log = read_whole_log(folder);
  for (const sddp::IterationRecord& row : run.log)
    run.state.lower_bounds.push_back(row.lower_bound);
  run.state.warm_start = read_warm_start(folder / kWarmStartFile, run.state).value_or("");
  return run;
}

std::vector<std::string> save_finished_run(const std::filesystem::path& folder, const SavedRun& run,
                                           RunSummary& summary, const std::string& config_text) {
  const sddp::Policy& policy = run.state.policy;
  const PolicyManifest manifest{run.record, count_cuts(policy),
                                fingerprint_of(policy, run.record.states())};
  const SameProblemRun earlier = earlier_run_of(folder, run.record);
  summary.upper_bound = earlier.upper_bound;

  const std::filesystem::path staging = folder / kCheckpointFolder;
  write_cuts(staging / kCutsFile, policy, run.record.states());
  write_log(staging, run.log);
  write_file(staging / kWarmStartFile, warm_start_bytes(run.state));
  write_summary(staging, summary);
  write_file(staging / kResolvedConfig, stamped_config(config_text));
  write_file(staging / kPolicyFile, policy_json(manifest));

  std::vector<std::string> moved;
  if (earlier.cuts_fingerprint != manifest.cuts_fingerprint) moved = move_results_aside(folder);
  put_staged_files_in_place(staging, folder);
  remove_checkpoint(folder);
  return moved;
}

std::filesystem::path resolved_config_file(const std::filesystem::path& folder) {
  const std::filesystem::path beside = folder / kResolvedConfigBesideUsers;
  return std::filesystem::exists(beside) ? beside : folder / kResolvedConfig;
}

}  // namespace drsddp::io
