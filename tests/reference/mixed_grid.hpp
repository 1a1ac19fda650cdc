#pragma once

#include <array>
#include <string>
#include <vector>

/// Seeded, made-up grids that mix the voltage law, sequences, stores, ramps and reserve, over two
/// weeks of two inflow years.
///
///     Pond <--Lift-- Lake --Dam--> SEA        Pond --Peak--> Lake
namespace drsddp::reference {

struct MixedGrid {
  static constexpr int kNodes = 5;
  static constexpr int kBlocks = 6;
  /// As typical days they are one that comes five times, and one that comes twice.
  static constexpr std::array<double, kBlocks> kHours{40, 30, 50, 16, 12, 20};
  using ByBlock = std::array<double, kBlocks>;
  enum class Order { none, in_sequence, typical_days };

  /// A reactance of 0 makes it a DC link.
  struct Line {
    int from = 0, to = 0;
    double mw = 0, reactance = 0, tap = 1, shift_deg = 0, most_deg = 0, per_mwh = 0;
    bool closes_in_week_2 = false;
  };
  struct Station {
    int node = 0;
    double mw = 0, per_mwh = 0, least_mw = 0, ramp_mw = 0, reserve_mw = 0, stable_mw = 0;
  };

  explicit MixedGrid(int seed);
  std::string system_yaml() const;
  /// The whole tree as one LP, with angles, a variable for each reserve, and every day spelt out.
  double whole_tree_cost() const;

  Order order = Order::none;
  std::array<ByBlock, kNodes> demand_mw{};
  std::vector<Line> lines;
  std::vector<Station> thermal;
  Station dam;  ///< 1 MW per cumec. Lake starts with 20 of 40 Mm3.
  double surplus_per_mwh = 0;
  double pond_mm3 = 0;  ///< It starts half full. Lift and Peak are at node 2.
  double pond_cycles = 0;
  double battery_mwh = 0;  ///< At node 3, with 30 MW and an efficiency of 0.8.
  ByBlock wind_mw{};       ///< At node 4.
  std::array<double, 2> wind_factor{}, inflow_cumecs{};  ///< By year.
  double reserve_share = 0;                              ///< Of all but node 0, at $300.
};

}  // namespace drsddp::reference
