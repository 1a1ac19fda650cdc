#pragma once

#include "results/audit_summary.hpp"
#include "results/grid_tables.hpp"
#include "study/hourly_simulation.hpp"

namespace drsddp::io {

/// Starts the name of each table of a simulation by the hour that one in blocks also has.
inline constexpr const char* kHourlyPrefix = "hourly_";

/// What a simulation by the hour adds to a simulation's folder.
class HourlyTables {
 public:
  HourlyTables(const study::Case& study_case, TableSink sink);

  /// The sequence's latest step.
  void add(const study::HourlySequence& sequence, const hydro::StageResult& stage);
  /// Gives the audit's findings, as sentences.
  std::vector<std::string> finish(std::span<const study::HourlySequence> sequences) const;

 private:
  void write_prefixed(ResultTable table) const;

  const study::Case& case_;
  TableSink sink_;
  Congestion congestion_;
  int visits_ = 0;
};

}  // namespace drsddp::io
