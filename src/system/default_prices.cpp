#include "system/default_prices.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/properties.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

/// Of the places that `counts`. Names break ties, so that the order of a list changes no message.
template <typename Counts>
PricedWater richest_of(const Rivers& rivers, const std::vector<double>& content, Counts counts) {
  PricedWater richest;
  for (const auto& [name, place] : rivers.place) {
    if (counts(place) && content[place] > richest.mwh_per_mm3) richest = {content[place], place};
  }
  return richest;
}

/// Adds up what a unit of water could save at each place itself, before it flows on.
class WaterUses {
 public:
  WaterUses(const System& system, const Horizon& horizon, const Rivers& rivers)
      : system_(system), horizon_(horizon), rivers_(rivers) {
    for (int r = 0; rivers.is_reservoir(r); ++r) add_storage(r);
    for (int s = 0; s < base::count(rivers.stations); ++s) add_station(s);
    for (int a = 0; a < base::count(rivers.arcs); ++a) {
      const Arc& arc = system.arcs[a];
      add_minimum(rivers.arcs[a].from, arc.min_cumecs, arc.below_min_penalty_per_1000m3);
    }
    for (const Withdrawal& each : system.withdrawals) {
      add_minimum(rivers.place.at(each.from), each.cumecs, each.below_min_penalty_per_1000m3);
    }
    for (const Filling& each : system.fillings) {
      add_minimum(rivers.place.at(each.place), Series::constant(each.dead_mm3),
                  each.below_min_penalty_per_1000m3);
    }
    for (const ReservoirGroup& group : system.reservoir_groups) {
      for (const GroupMember& member : group.members) {
        const int r = rivers.place.at(member.reservoir);
        worth_[r] +=
            group.below_min_penalty_per_mwh.value_or(0) * mwh_per_stored_[r] * stages_of_storage();
      }
    }
    for (const UserConstraint& constraint : system.constraints) {
      for (const ConstraintTerm& term : constraint.terms) {
        add_term(term, constraint.penalty_per_unit.value_or(0) * std::abs(term.times));
      }
    }
  }

  const std::vector<double>& worth_per_mm3() const { return worth_; }
  const std::vector<double>& dearest_per_mwh() const { return dearest_per_mwh_; }

 private:
  template <typename Value>
  double most_in_horizon(const Value& value_at) const {
    double most = 0;
    for (int t = 0; t < horizon_.stages; ++t) {
      for (int b = 0; b < base::count(system_.blocks); ++b) {
        most = std::max(most, value_at(horizon_.start + t, b));
      }
    }
    return most;
  }
  double most_of(const Series& series) const {
    return most_in_horizon([&](Date date, int b) { return series.at(date, b); });
  }

  /// A penalty on storage is saved again in each stage.
  double stages_of_storage() const {
    return horizon_.stages / (horizon_.steady_state ? 1 - horizon_.annual_discount : 1);
  }

  std::vector<double> dearest_by_node() const {
    std::vector<int> island(system_.nodes.size());
    std::iota(island.begin(), island.end(), 0);
    const auto island_of = [&](const std::string& node) {
      return island[index_named(system_.nodes, node)];
    };
    for (const Line& line : system_.lines) {
      std::ranges::replace(island, island_of(line.from), island_of(line.to));
    }
    std::vector<double> shedding(island.size()), limits(island.size()), thermal(island.size());
    const auto raise = [&](std::vector<double>& prices, const std::string& node, double price) {
      prices[island_of(node)] = std::max(prices[island_of(node)], price);
    };
    for (const auto& each : system_.shedding)
      raise(shedding, each.node, most_of(each.price_per_mwh));
    for (const auto& each : system_.energy_limits) {
      raise(limits, each.node, most_of(each.price_per_mwh));
    }
    for (const ThermalStation& station : system_.thermal_stations) {
      raise(thermal, station.node, most_in_horizon([&](Date date, int b) {
              return running_cost_per_mwh(system_, station, date, b);
            }));
    }
    std::vector<double> dearest;
    dearest.reserve(island.size());
    for (const int own : island) {
      dearest.push_back(shedding[own] > 0 ? shedding[own] + limits[own] : thermal[own]);
    }
    return dearest;
  }

  void add_storage(int r) {
    const Reservoir& lake = system_.reservoirs[r];
    double per_stage = most_of(lake.min_storage) > 0 ? lake.below_min_penalty.value_or(0) : 0;
    for (const ContingentTranche& tranche : lake.contingent) {
      per_stage += most_of(tranche.penalty_per_mm3_stage);
    }
    worth_[r] += per_stage * stages_of_storage();
    if (!horizon_.terminal_value) return;
    worth_[r] += system_.terminal_value.front().value_per_mwh * mwh_per_stored_[r];
  }

  double mwh_per_mm3(int s) const {
    const HydroStation& station = system_.hydro_stations[s];
    return most_of(station.specific_power) / stored_per_flow_hour(station.in_energy);
  }

  void add_station(int s) {
    const HydroStation& station = system_.hydro_stations[s];
    const int place = rivers_.stations[s].from;
    double per_mwh = dearest_per_mwh_[index_named(system_.nodes, station.node)];
    if (most_of(station.min_mw) > 0) {
      per_mwh +=
          station.below_min_penalty_per_mwh.value_or(system_.flow_penalties.below_min_per_mwh);
    }
    worth_[place] += per_mwh * mwh_per_mm3(s);
    add_minimum(place, station.min_outflow_cumecs, station.below_min_penalty_per_1000m3);
    add_minimum(place, station.min_release_cumecs, station.below_min_penalty_per_1000m3);
  }

  void add_minimum(int place, const Series& cumecs, std::optional<double> own_per_1000m3) {
    if (most_of(cumecs) <= 0) return;
    worth_[place] += own_per_1000m3
                         ? *own_per_1000m3 * k1000M3PerMm3
                         : system_.flow_penalties.below_min_per_mwh * priced_[place].mwh_per_mm3;
  }

  void add_term(const ConstraintTerm& term, double per_unit) {
    const Countable& quantity = term.quantity;
    const double per_mm3 = quantity.per_hour == 0 ? per_unit / kMm3PerCumecHour : per_unit;
    const int s = index_named(system_.hydro_stations, term.of);
    if (quantity.counted() == "storage") {
      worth_[rivers_.place.at(term.of)] += per_unit * stages_of_storage();
    } else if (quantity.counted() == "generation" && s >= 0) {
      worth_[rivers_.stations[s].from] += per_unit * mwh_per_mm3(s);
    } else if (quantity.counted() == "release" || quantity.counted() == "spill") {
      worth_[rivers_.stations[s].from] += per_mm3;
    }
    for (const Arc& arc : system_.arcs) {
      if (quantity.counted() != "arc" || way_name(arc.from, arc.to) != term.of) continue;
      worth_[rivers_.place.at(arc.from)] += per_mm3;
    }
  }

  const System& system_;
  const Horizon& horizon_;
  const Rivers& rivers_;
  std::vector<PricedWater> priced_ =
      priced_water(system_, rivers_, system_.flow_penalties.energy_content);
  std::vector<double> mwh_per_stored_ = mwh_per_stored(system_);
  std::vector<double> dearest_per_mwh_ = dearest_by_node();
  std::vector<double> worth_ = std::vector<double>(rivers_.names.size());
};

}  // namespace

PricedWater richest_water(const System& system, const Rivers& rivers) {
  const bool has_lake = !names_measured(system.reservoirs, false).empty();
  return richest_of(rivers, energy_by_place_mwh_per_mm3(system, rivers), [&](int place) {
    return rivers.is_reservoir(place) ? !system.reservoirs[place].in_energy : !has_lake;
  });
}

std::vector<PricedWater> priced_water(const System& system, const Rivers& rivers,
                                      PenaltyContent content) {
  if (const std::optional<double> stated = system.flow_penalties.energy_mwh_per_mm3)
    return std::vector(rivers.names.size(), PricedWater{*stated});
  std::vector priced(rivers.names.size(), richest_water(system, rivers));
  if (content != PenaltyContent::own_river && priced.front().mwh_per_mm3 > 0) return priced;
  const std::vector<double> mwh_per_mm3 = energy_by_place_mwh_per_mm3(system, rivers);
  const std::vector<int> river = river_of_place(rivers);
  for (int place = 0; place < base::count(priced); ++place) {
    PricedWater& own = priced[place] = richest_of(rivers, mwh_per_mm3, [&](int other) {
      return river[other] == river[place] && rivers.is_reservoir(other);
    });
    if (own.place < 0) {
      own =
          richest_of(rivers, mwh_per_mm3, [&](int other) { return river[other] == river[place]; });
    }
    if (own.place < 0) own.mwh_per_mm3 = 1 / kMm3PerCumecHour;
  }
  return priced;
}

std::vector<UnpricedLimit> unpriced_limits(const System& system, const Rivers& rivers) {
  std::vector<UnpricedLimit> limits;
  const auto add = [&](bool is_unpriced, std::string name, const auto& way) {
    if (is_unpriced) limits.push_back({std::move(name), rivers.place.at(way.from), way.origin});
  };
  for (const Arc& arc : system.arcs) {
    add(!arc.min_cumecs.is_always(0) && !arc.below_min_penalty_per_1000m3,
        "the minimum flow of " + label_of(arc), arc);
    add(!arc.max_cumecs.is_always(kNoLimit) && !arc.above_max_penalty_per_1000m3,
        "the maximum flow of " + label_of(arc), arc);
  }
  for (const HydroStation& station : system.hydro_stations) {
    add(!(station.min_outflow_cumecs.is_always(0) && station.min_release_cumecs.is_always(0)) &&
            !station.below_min_penalty_per_1000m3,
        "the minimum flow of " + station.name, station);
    add(station.spillway_max_cumecs && !station.overspill_penalty_per_1000m3,
        "the spillway limit of " + station.name, station);
  }
  for (const Withdrawal& each : system.withdrawals) {
    add(each.cumecs.greatest() > 0 && !each.below_min_penalty_per_1000m3,
        "the withdrawal " + each.name, each);
  }
  return limits;
}

std::vector<double> content_of_unpriced_limits(const System& system, PenaltyContent content) {
  const Rivers rivers = map_rivers(system);
  const std::vector<PricedWater> priced = priced_water(system, rivers, content);
  std::vector<double> mwh_per_mm3;
  for (const UnpricedLimit& limit : unpriced_limits(system, rivers))
    mwh_per_mm3.push_back(priced[limit.place].mwh_per_mm3);
  return mwh_per_mm3;
}

std::vector<double> dearest_power_per_mwh(const System& system, const Horizon& horizon,
                                          const Rivers& rivers) {
  return WaterUses(system, horizon, rivers).dearest_per_mwh();
}

std::vector<double> dry_prices(const System& system, const Horizon& horizon, const Rivers& rivers) {
  constexpr double kMargin = 2;
  const WaterUses uses(system, horizon, rivers);
  std::vector<double> prices(rivers.names.size());
  for (int source = 0; source < base::count(prices); ++source) {
    const std::vector<bool> reached = places_reached(rivers, source);
    for (const auto& [name, place] : rivers.place) {
      if (reached[place]) prices[source] += kMargin * uses.worth_per_mm3()[place];
    }
    prices[source] = std::min(prices[source], kLargestNumber);
  }
  return prices;
}

}  // namespace drsddp::hydro
