#include "store/checkpoint.hpp"

#include <cerrno>
#include <cstring>
#include <limits>
#include <system_error>
#include <utility>

#include "base/bytes.hpp"
#include "base/count.hpp"
#include "base/text.hpp"
#include "store/fingerprint.hpp"
#include "store/policy_json.hpp"
#include "store/summary.hpp"
#include "text/files.hpp"

namespace drsddp::io {
namespace {

constexpr const char* kJournalFile = "journal.bin";
constexpr const char* kFailedMarker = "failed";
constexpr std::array kSlotFiles{"warm_start_even.bin", "warm_start_odd.bin"};
constexpr std::size_t kWordBytes = sizeof(std::uint64_t);

std::string word_bytes(std::uint64_t word) {
  return {reinterpret_cast<const char*>(&word), kWordBytes};
}

std::string checksum_bytes(std::string_view payload) {
  return word_bytes(Fingerprint().add(payload).value());
}

/// The payload between its length and its checksum, which show whether it was written whole.
std::string framed(std::string_view payload) {
  return base::concat(word_bytes(payload.size()), payload, checksum_bytes(payload));
}

/// Takes the frame at the front of `bytes` and returns its payload; or nothing, if it is torn.
std::optional<std::string_view> take_frame(std::string_view& bytes) {
  if (bytes.size() < 2 * kWordBytes) return std::nullopt;
  std::uint64_t size = 0;
  std::memcpy(&size, bytes.data(), kWordBytes);
  if (size > bytes.size() - 2 * kWordBytes) return std::nullopt;
  const std::string_view payload = bytes.substr(kWordBytes, size);
  if (bytes.substr(kWordBytes + size, kWordBytes) != checksum_bytes(payload)) return std::nullopt;
  bytes.remove_prefix(size + 2 * kWordBytes);
  return payload;
}

template <typename Archive, typename Cut>
void archive_cut(Archive& archive, Cut& cut) {
  archive(cut.iteration, cut.feasibility, cut.plane.intercept, cut.plane.slopes, cut.trial_state);
}

/// A gap of no paths stands for none.
template <typename Archive, typename Row, typename Gap>
void archive_log_row(Archive& archive, Row& row, Gap& gap) {
  archive(row.iteration, row.lower_bound, row.seconds);
  for (const auto& [name, member] : kSolveCountFields) archive(row.counts.*member);
  archive(gap.mean, gap.standard_error, gap.margin_95, gap.paths);
}

int unpack_count(base::ByteReader& reader) {
  int count = 0;
  reader(count);
  return count;
}

void pack_cuts(base::ByteWriter& writer, std::span<const sddp::Cut> cuts) {
  writer(base::count(cuts));
  for (const sddp::Cut& cut : cuts) archive_cut(writer, cut);
}

void unpack_cuts(base::ByteReader& reader, std::vector<sddp::Cut>& cuts) {
  for (int left = unpack_count(reader); left > 0; --left) archive_cut(reader, cuts.emplace_back());
}

void replay_journal_entry(std::string_view bytes, SavedRun& run) {
  base::ByteReader entry(bytes);
  for (int left = unpack_count(entry); left > 0; --left) {
    sddp::IterationRecord& row = run.log.emplace_back();
    sddp::GapEstimate gap;
    archive_log_row(entry, row, gap);
    if (gap.paths > 0) row.gap = gap;
    run.state.lower_bounds.push_back(row.lower_bound);
  }
  for (std::vector<sddp::Cut>& cuts : run.state.policy.cuts) unpack_cuts(entry, cuts);
}

/// Hands the bytes to the operating system, where a kill cannot lose them.
void write_through(std::ofstream& stream, std::string_view bytes,
                   const std::filesystem::path& file) {
  if (stream.write(bytes.data(), std::ssize(bytes)).flush()) return;
  throw base::WriteError(
      base::concat("cannot write ", file.string(), ": ", std::generic_category().message(errno)));
}

/// Empty if the file cannot be read.
std::string bytes_or_none(const std::filesystem::path& file) {
  base::Diagnostics ignored;
  return read_file(file, ignored, std::numeric_limits<std::size_t>::max()).value_or("");
}

std::string warm_start_label(const sddp::TrainingState& state) {
  const std::vector<double>& bounds = state.lower_bounds;
  return base::concat("drsddp warm start, format ", kPolicyFormatVersion, ", iteration ",
                      bounds.size(), ", bound ", bounds.empty() ? 0 : bounds.back(), '\n');
}

}  // namespace

Checkpoint::Checkpoint(const std::filesystem::path& output_folder, PolicyRecord record)
    : folder_(output_folder / kCheckpointFolder),
      record_(std::move(record)),
      saved_cuts_(record_.risk.size()) {}

void Checkpoint::save(const sddp::TrainingState& state,
                      std::span<const sddp::IterationRecord> log) {
  const std::filesystem::path journal = folder_ / kJournalFile;
  if (journal_.is_open()) {
    write_slot(state);
    write_through(journal_, take_new_entry(state.policy, log, saved_cuts_.size()), journal);
    return;
  }
  // A new journal holds the whole run so far, and replaces any older one by rename. It has an
  // entry for each stage, since a single one would need the memory of several more policies.
  AtomicFile first(journal);
  first.write(framed(policy_json({record_})));
  for (std::size_t stages = 1; stages <= saved_cuts_.size(); ++stages)
    first.write(
        take_new_entry(state.policy, stages < saved_cuts_.size() ? log.first(0) : log, stages));
  write_slot(state);
  std::filesystem::remove(folder_ / kFailedMarker);
  first.commit();
  journal_.open(journal, std::ios::binary | std::ios::app);
  write_through(journal_, "", journal);
}

void Checkpoint::mark_failed() const {
  if (journal_.is_open()) std::ofstream(folder_ / kFailedMarker).close();
}

std::string Checkpoint::take_new_entry(const sddp::Policy& policy,
                                       std::span<const sddp::IterationRecord> log,
                                       std::size_t first_stages) {
  base::ByteWriter entry;
  entry(base::count(log.subspan(saved_rows_)));
  for (; saved_rows_ < log.size(); ++saved_rows_) {
    const sddp::GapEstimate gap = log[saved_rows_].gap.value_or(sddp::GapEstimate{});
    archive_log_row(entry, log[saved_rows_], gap);
  }
  for (std::size_t stage = 0; stage < saved_cuts_.size(); ++stage) {
    std::span<const sddp::Cut> cuts = policy.cuts[stage];
    if (stage >= first_stages) cuts = cuts.first(saved_cuts_[stage]);
    pack_cuts(entry, cuts.subspan(std::exchange(saved_cuts_[stage], cuts.size())));
  }
  return framed(entry.bytes());
}

void Checkpoint::write_slot(const sddp::TrainingState& state) {
  const std::size_t parity = state.lower_bounds.size() % 2;
  const std::filesystem::path file = folder_ / kSlotFiles[parity];
  std::ofstream& slot = slots_[parity];
  if (!slot.is_open()) slot.open(file, std::ios::binary);
  slot.seekp(0);
  write_through(slot, warm_start_bytes(state), file);
}

bool has_checkpoint(const std::filesystem::path& output_folder) {
  return is_there(output_folder / kCheckpointFolder / kJournalFile);
}

bool checkpoint_has_failed(const std::filesystem::path& output_folder) {
  return std::filesystem::exists(output_folder / kCheckpointFolder / kFailedMarker);
}

SavedRun read_checkpoint(const std::filesystem::path& output_folder) {
  const std::filesystem::path folder = output_folder / kCheckpointFolder;
  const std::string file = (folder / kJournalFile).string();
  const std::string journal = bytes_or_none(file);
  std::string_view rest = journal;
  const std::optional<std::string_view> header = take_frame(rest);
  if (!header) {
    throw base::InputError({file}, "the checkpoint cannot be read",
                           "Delete its folder, or start again with --force");
  }
  SavedRun run{parse_policy_json(*header, file).record};
  run.state.policy.cuts.resize(run.record.risk.size());
  while (const std::optional<std::string_view> entry = take_frame(rest)) {
    replay_journal_entry(*entry, run);
  }
  // If a new journal is damaged, some stages have cuts of iterations that the log lacks.
  for (std::vector<sddp::Cut>& cuts : run.state.policy.cuts)
    std::erase_if(cuts, [&](const sddp::Cut& cut) { return cut.iteration > base::count(run.log); });
  run.state.warm_start =
      read_warm_start(folder / kSlotFiles[run.log.size() % 2], run.state).value_or("");
  return run;
}

void remove_checkpoint(const std::filesystem::path& output_folder) {
  // The journal goes first, so that it is never found without its slots. Nothing else that is in
  // a folder of this name is ours to remove.
  const std::filesystem::path folder = output_folder / kCheckpointFolder;
  for (const char* name : {kJournalFile, kSlotFiles[0], kSlotFiles[1], kFailedMarker, ""}) {
    std::error_code ignored;
    std::filesystem::remove(folder / name, ignored);
  }
}

std::string packed_state(const sddp::TrainingState& state) {
  base::ByteWriter writer;
  writer(state.lower_bounds, base::count(state.policy.cuts));
  for (const std::vector<sddp::Cut>& cuts : state.policy.cuts) pack_cuts(writer, cuts);
  return framed(state.warm_start) + writer.bytes();
}

sddp::TrainingState unpacked_state(std::string_view bytes) {
  sddp::TrainingState state;
  state.warm_start = take_frame(bytes).value_or("");
  base::ByteReader reader(bytes);
  reader(state.lower_bounds);
  state.policy.cuts.resize(unpack_count(reader));
  for (std::vector<sddp::Cut>& cuts : state.policy.cuts) unpack_cuts(reader, cuts);
  return state;
}

std::string warm_start_bytes(const sddp::TrainingState& state) {
  return framed(warm_start_label(state) + state.warm_start);
}

std::optional<std::string> read_warm_start(const std::filesystem::path& file,
                                           const sddp::TrainingState& state) {
  const std::string bytes = bytes_or_none(file);
  std::string_view rest = bytes;
  const std::string_view payload = take_frame(rest).value_or("");
  const std::string label = warm_start_label(state);
  if (!payload.starts_with(label)) return std::nullopt;
  return std::string(payload.substr(label.size()));
}

}  // namespace drsddp::io
