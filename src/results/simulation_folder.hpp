#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "results/audit_summary.hpp"
#include "results/plant_summaries.hpp"
#include "results/staged_folder.hpp"
#include "study/energy.hpp"
#include "study/stage_spread.hpp"

namespace drsddp::io {

inline constexpr const char* kSimulationFolder = "simulation";

/// Turns a simulation into tables as it runs, in memory that does not grow with its length.
class SimulationTables {
 public:
  SimulationTables(const study::Case& study_case, const study::Sequences& sequences,
                   TableSink sink);

  void add(const study::SimulatedSequence& sequence);
  /// `totals` are those of every sequence added.
  void finish(std::span<const study::SequenceTotals> totals, const study::FailedSequences& failed,
              const std::string& policy_fingerprint) const;
  const AuditSummary& audit() const { return audit_; }

 private:
  void tabulate_cycles(const study::SimulatedSequence& sequence) const;
  void tabulate_summary(std::span<const study::SequenceTotals> totals) const;

  const study::Case& case_;
  const study::Sequences& sequences_;
  TableSink sink_;
  std::vector<study::Quantity<study::SequenceTotals>> sequence_quantities_ =
      study::sequence_quantities(case_);
  std::vector<study::Quantity<study::FurtherCosts>> further_costs_ =
      study::further_cost_quantities(case_);
  std::vector<std::vector<double>> further_cost_columns_{further_costs_.size()};
  std::vector<study::Quantity<study::StageTotals>> further_quantities_ =
      study::further_stage_quantities(case_.system);
  study::EnergyMeter meter_{case_.system};
  study::StageSpread spread_{case_.system};
  study::ExtremeSequences extremes_;
  PlantSummaries plants_{case_};
  AuditSummary audit_;
};

/// Those tables as CSV files, which replace an earlier simulation's together at `commit`.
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

  void add(const study::SimulatedSequence& sequence) { tables_.add(sequence); }
  void commit(std::span<const study::SequenceTotals> totals, const study::FailedSequences& failed,
              const Origin& origin);
  const AuditSummary& audit() const { return tables_.audit(); }

 private:
  StagedFolder folder_;
  SimulationTables tables_;
};

}  // namespace drsddp::io
