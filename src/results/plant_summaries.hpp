#pragma once

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "results/table.hpp"
#include "study/simulation.hpp"

namespace drsddp::io {

/// A row for each station, reservoir and missed limit over all sequences, in memory that does not
/// grow with their number.
class PlantSummaries {
 public:
  explicit PlantSummaries(const study::Case& study_case);

  void add(const study::SimulatedSequence& sequence);
  /// At least one sequence must have been added.
  void tabulate(const TableSink& sink) const;

 private:
  struct ReservoirSums {
    double max_storage = 0;
    double lowest = hydro::kNoLimit;
    double over_steps = 0;
    double at_end = 0;
  };
  struct Misses {
    int sequences = 0;
    int steps = 0;
    double worst = 0;
    double cost = 0;
    std::pair<int, int> latest{-1, -1};  ///< Its sequence and step, so that each counts once.
  };

  void add_stage(const hydro::StageResult& stage);
  ResultTable station_rows() const;
  ResultTable reservoir_rows() const;

  const hydro::System& system_;
  std::shared_ptr<const hydro::StageLayout> layout_;
  std::vector<double> injected_mwh_;
  std::vector<std::optional<double>> spill_mwh_;  ///< By injection too.
  std::vector<ReservoirSums> reservoirs_;
  std::map<std::tuple<std::string, std::string, std::string>, Misses>
      misses_;  ///< By kind, name and unit.
  int sequences_ = 0;
  double steps_ = 0;
  double hours_ = 0;
};

}  // namespace drsddp::io
