#pragma once

#include <vector>

#include "results/stage_tables.hpp"

namespace drsddp::io {

/// The whole system in each block of a stage whose blocks are in sequence. Only the first few
/// sequences are written, as a year by the hour is over a megabyte.
void tabulate_hours(const hydro::System& system, int sequence, const SequenceStep& at,
                    const hydro::StageResult& stage, const TableSink& sink);

/// How often each line is full, and what that is worth.
class Congestion {
 public:
  explicit Congestion(const hydro::System& system) : system_(system), lines_(system.lines.size()) {}

  void add(const hydro::StageResult& stage, double discount_factor);
  /// The means of so many sequences, with the line that is most worth widening first.
  ResultTable table(double sequences) const;

 private:
  struct Sums {
    int line = 0;
    double full_hours = 0;
    double carried_mwh = 0;
    double rent = 0;
    double value_per_mw = 0;
  };

  const hydro::System& system_;
  std::vector<Sums> lines_;
  double hours_ = 0;
};

}  // namespace drsddp::io
