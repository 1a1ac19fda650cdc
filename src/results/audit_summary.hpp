#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "results/table.hpp"
#include "study/simulation.hpp"

namespace drsddp::io {

inline constexpr const char* kAuditFile = "audit.csv";

/// What the audit found over all sequences, in memory that does not grow with their number.
class AuditSummary {
 public:
  void add(const study::SimulatedSequence& sequence);
  /// It has no rows if all is well.
  ResultTable table() const;
  /// A sentence for each kind of finding, with its worst place.
  std::vector<std::string> sentences() const;

 private:
  struct Row {
    study::StepFinding worst;
    std::string worst_sequence;
    int sequences = 0;
    int steps = 0;
    std::optional<double> cost;
    int latest_sequence = -1;
  };

  std::map<std::tuple<bool, std::string, std::string>, Row>
      rows_;  ///< By is_corrected, kind, name.
  int sequences_ = 0;
};

}  // namespace drsddp::io
