#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/sddp/train.hpp"
#include "store/policy_record.hpp"

namespace drsddp::io {

inline constexpr const char* kCheckpointFolder = "checkpoint";

/// A run as far as it has got: all that is needed to go on with it.
struct SavedRun {
  PolicyRecord record;
  sddp::TrainingState state;
  std::vector<sddp::IterationRecord> log;
};

/// Keeps a run safe from a kill or a full disk, for two small writes an iteration. New cuts and log
/// rows are appended to a journal. The warm start, which changes whole, goes first to the older of
/// two slots, so the journal's last whole entry always has its slot. Nothing in the folder changes
/// before the first `save`.
class Checkpoint {
 public:
  Checkpoint(const std::filesystem::path& output_folder, PolicyRecord record);

  /// Throws base::WriteError, and leaves the iteration before readable.
  void save(const sddp::TrainingState& state, std::span<const sddp::IterationRecord> log);

  /// Notes that the run ended in an LP failure, so that a corrected one may replace it unasked.
  void mark_failed() const;

 private:
  std::string take_new_entry(const sddp::Policy& policy, std::span<const sddp::IterationRecord> log,
                             std::size_t first_stages);
  void write_slot(const sddp::TrainingState& state);

  std::filesystem::path folder_;
  PolicyRecord record_;
  std::ofstream journal_;
  std::array<std::ofstream, 2> slots_;
  std::vector<std::size_t> saved_cuts_;  ///< By stage.
  std::size_t saved_rows_ = 0;
};

/// Whether a run is under way in the output folder, or was killed there.
bool has_checkpoint(const std::filesystem::path& output_folder);
bool checkpoint_has_failed(const std::filesystem::path& output_folder);

/// The run up to its last whole iteration. Its warm start is empty if that was lost, as it may be
/// in a power cut. Throws base::InputError if not even the journal's start can be read.
SavedRun read_checkpoint(const std::filesystem::path& output_folder);

void remove_checkpoint(const std::filesystem::path& output_folder);

/// A whole state as bytes, for another process of the same program.
std::string packed_state(const sddp::TrainingState& state);
sddp::TrainingState unpacked_state(std::string_view bytes);

/// A state's warm start as the bytes of a file, labelled with the iteration that it follows.
std::string warm_start_bytes(const sddp::TrainingState& state);

/// The warm start in the file, if that is whole and follows the state's last iteration.
std::optional<std::string> read_warm_start(const std::filesystem::path& file,
                                           const sddp::TrainingState& state);

}  // namespace drsddp::io
