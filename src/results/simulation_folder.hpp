#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "results/audit_summary.hpp"
#include "results/grid_tables.hpp"
#include "results/money_summary.hpp"
#include "results/plant_summaries.hpp"
#include "results/staged_folder.hpp"
#include "study/shortage.hpp"
#include "study/stage_spread.hpp"

namespace drsddp::io {

inline constexpr const char* kSimulationFolder = "simulation";

/// Writes a simulation's tables as it runs, in memory that does not grow with its length. They
/// replace an earlier simulation's together at `commit`. Throws base::WriteError.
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
  const TableSink& sink() const { return sink_; }
  const AuditSummary& audit() const { return audit_; }
  study::Shortage& shortage() { return shortage_; }

 private:
  void tabulate_cycles(const study::SimulatedSequence& sequence) const;
  void tabulate_summary(std::span<const study::SequenceTotals> totals) const;

  const study::Case& case_;
  const study::Sequences& sequences_;
  StagedFolder folder_;
  TableSink sink_ = folder_.sink();
  std::vector<study::Quantity<study::SequenceTotals>> sequence_quantities_ =
      study::sequence_quantities(case_);
  std::vector<study::Quantity<study::StageTotals>> further_quantities_ =
      study::further_stage_quantities(*case_.formulation.stages.front());
  std::map<int, std::vector<double>> further_costs_;  ///< By each kind that is charged.
  study::StageSpread spread_{case_.system, *case_.formulation.stages.front()};
  study::ExtremeSequences extremes_;
  PlantSummaries plants_{case_};
  AuditSummary audit_;
  std::optional<Congestion> congestion_;  ///< Unless a simulation by the hour gives it.
  MoneySummary money_{case_, sequences_.steps};
  study::Shortage shortage_{case_, sequences_};
};

}  // namespace drsddp::io
