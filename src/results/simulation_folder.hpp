#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "results/detail_files.hpp"
#include "results/staged_folder.hpp"
#include "study/case.hpp"
#include "study/sequences.hpp"
#include "study/simulation.hpp"
#include "study/weekly_spread.hpp"
#include "text/csv_writer.hpp"

namespace drsddp::io {

inline constexpr const char* kSimulationFolder = "simulation";

/// Streams a simulation to CSV files, which replace an earlier simulation's together at `commit`.
/// Throws base::WriteError.
class SimulationFolder {
 public:
  /// Where the results came from.
  struct Origin {
    std::string settings_yaml;
    std::string policy_fingerprint;
  };

  SimulationFolder(const std::filesystem::path& folder, const study::Case& study_case,
                   const study::Sequences& sequences);

  void add(const study::SimulatedSequence& sequence);
  /// `totals` are those of every sequence added.
  void commit(std::span<const study::SequenceTotals> totals, const study::FailedSequences& failed,
              const Origin& origin);

 private:
  void write_weeks(CsvWriter& file, int sequence, std::span<const study::StageTotals> weeks) const;
  void write_about(const Origin& origin, int solved) const;
  void write_failed(const study::FailedSequences& failed) const;
  void write_costs(std::span<const study::SequenceTotals> totals) const;
  void write_summary(std::span<const study::SequenceTotals> totals) const;
  void write_weekly_summary() const;
  void write_extremes() const;

  const study::Case& case_;
  const study::Sequences& sequences_;
  StagedFolder folder_;
  study::WeeklySpread spread_;
  study::ExtremeSequences extremes_;
  std::optional<CsvWriter> weekly_;
  std::optional<DetailFiles> detail_;
};

}  // namespace drsddp::io
