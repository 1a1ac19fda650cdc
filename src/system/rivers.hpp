#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "system/system.hpp"

namespace drsddp::hydro {

/// A way from one place in the rivers to another.
struct Reach {
  int from = 0;
  int to = 0;
  base::Location origin;
  double travel_hours = 0;  ///< 0 on the way to the sea, where it changes nothing.
  double flow_before_cumecs = 0;
  double most_cumecs = 0;  ///< Of a way uphill, since no conservation limits that.
};

/// The river network by index. Its places are the reservoirs in the System's order, then the sea,
/// then the junctions in the order of their first mention.
struct Rivers {
  std::vector<std::string> names;
  std::map<std::string, int> place;
  int sea = 0;
  std::vector<Reach> arcs;      ///< Follows System::arcs.
  std::vector<Reach> stations;  ///< Follows System::hydro_stations.
  std::vector<Reach> uphill;    ///< The ways that take power, and so may lead anywhere.
  /// By place, the places one arc or station below it. There is no cycle.
  std::vector<std::vector<int>> flows_into;

  /// The arcs, then the stations.
  std::vector<Reach> downhill() const;
  bool is_reservoir(int index) const { return index < sea; }
  bool is_junction(int index) const { return index > sea; }
};

Rivers map_rivers(const System& system);

/// By place, whether water can get there from `source`. The source counts.
std::vector<bool> places_below(const Rivers& rivers, int source);

/// The same, where the ways uphill count too.
std::vector<bool> places_reached(const Rivers& rivers, int source);

/// By place, a number that it shares with all that it is joined to, other than through the sea.
std::vector<int> river_of_place(const Rivers& rivers);

/// The places, each before all that it flows into. Those in or below a cycle are left out.
std::vector<int> upstream_first(const Rivers& rivers);

/// By place, what one Mm3 there makes on its best single path to the sea, or its reservoir's own
/// figure. Energy counts as water that makes 1 MW per cumec.
std::vector<double> energy_by_place_mwh_per_mm3(const System& system, const Rivers& rivers);

/// By reservoir, the MWh in a unit of its storage.
std::vector<double> mwh_per_stored(const System& system);

/// The sum over every station that the reservoir's water can reach, where that is more than its
/// best path gives. JADE counts so, as did release 1.0.0, though water that splits takes one way.
std::optional<double> overcounted_energy_mwh_per_mm3(const System& system, int reservoir);

}  // namespace drsddp::hydro
