#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "results/table.hpp"
#include "study/simulation.hpp"

namespace drsddp::io {

/// Revenues, mean prices and the values of capacity over all sequences, in memory that does not
/// grow with their number.
class MoneySummary {
 public:
  MoneySummary(const study::Case& study_case, int steps);

  void add(const study::SimulatedSequence& sequence);
  /// At least one sequence must have been added.
  void tabulate(const TableSink& sink) const;

 private:
  /// Whatever sells or buys power at the nodes' prices. What it buys counts as negative.
  struct Trader {
    std::string kind;
    std::string name;
    std::string owner;
    std::string node;
    double mwh = 0;
    double discounted_mwh = 0;
    double revenue = 0;
  };
  /// Months that follow each other, within a year.
  struct Period {
    const char* span;
    int year = 0;
    int number = 0;                                ///< In its year, from 1.
    std::map<int, double> hours;                   ///< By step.
    std::vector<study::RunningMean> prices;        ///< The system's, and then each node's.
    std::vector<study::RunningMean> block_prices;  ///< By node, then block.
  };

  void add_trades(const hydro::StageResult& stage, double discount_factor);
  void add_block_prices(const study::SimulatedSequence& sequence, Period& period) const;
  void add_prices(const study::SimulatedSequence& sequence);
  void tabulate_revenues(const TableSink& sink) const;
  void tabulate_prices(const TableSink& sink) const;

  const hydro::System& system_;
  std::shared_ptr<const hydro::StageLayout> layout_;
  std::vector<Trader> traders_;
  std::vector<Period> periods_;
  std::vector<study::RunningMean> capacity_values_;
  int sequences_ = 0;
};

}  // namespace drsddp::io
