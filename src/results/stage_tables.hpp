#pragma once

#include <string>

#include "results/table.hpp"
#include "study/simulation.hpp"

/// The rows that one simulated stage adds to each table.
namespace drsddp::io {

/// One step of one sequence.
struct SequenceStep {
  std::string sequence;
  int step = 0;
  hydro::Date date;

  /// With the columns that say where its rows belong.
  ResultTable table(std::string name, int rows) const;
};

ResultTable totals_table(std::string name, const SequenceStep& at, const study::StageTotals& totals,
                         std::span<const study::Quantity<study::StageTotals>> further);

/// Nothing, if no limit was missed.
void tabulate_missed_limits(const hydro::System& system, const SequenceStep& at,
                            const hydro::StageResult& stage, const TableSink& sink);

/// All that the components publish.
void tabulate_details(const hydro::System& system, const SequenceStep& at,
                      const hydro::StageResult& stage, const TableSink& sink);

}  // namespace drsddp::io
