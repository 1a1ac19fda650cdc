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
  struct StationSums {
    double generation_mwh = 0;
    double spill_mwh = 0;
  };
  struct ReservoirSums {
    double max_mm3 = 0;
    double lowest_mm3 = hydro::kNoLimit;
    double over_steps_mm3 = 0;
    double at_end_mm3 = 0;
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
  std::vector<StationSums> hydro_;
  std::vector<StationSums> thermal_;
  std::vector<ReservoirSums> reservoirs_;
  std::map<std::tuple<std::string, std::string, std::string>, Misses>
      misses_;  ///< By kind, name and unit.
  int sequences_ = 0;
  double steps_ = 0;
  double hours_ = 0;
};

}  // namespace drsddp::io
