#include "audit/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "system/lookup.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

double total_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// What the table takes off the final cost when the energy rises from one amount to another.
double worth_in_table(const System& system, double from_gwh, double to_gwh) {
  double worth = 0;
  for (const TerminalTranche& tranche : system.terminal_value) {
    const double end_gwh = std::clamp(tranche.up_to_gwh, from_gwh, std::max(from_gwh, to_gwh));
    worth += (end_gwh - from_gwh) * kMwhPerGwh * tranche.value_per_mwh;
    from_gwh = end_gwh;
  }
  return worth;
}

void audit_final_transit(const AuditedSystem& audited, const StageResult& stage,
                         const std::vector<double>& on_its_way_mm3,
                         std::vector<Finding>& findings) {
  const System& system = audited.system;
  const std::vector<double> content = energy_by_place_mwh_per_mm3(system, audited.rivers);
  const double gwh =
      std::inner_product(content.begin(), content.end(), on_its_way_mm3.begin(), 0.0) / kMwhPerGwh;
  const double due =
      worth_in_table(system, stage.stored_energy_gwh + gwh, system.terminal_value.back().up_to_gwh);
  const double dearest_gwh = system.terminal_value.front().value_per_mwh * kMwhPerGwh;
  if (!is_beyond_rounding(stage.costs.of(Cost::terminal) - due, due + dearest_gwh)) return;
  findings.push_back({"water in transit has no final value", "the system", "GWh", gwh,
                      due - stage.costs.of(Cost::terminal)});
}

}  // namespace

AuditedSystem::AuditedSystem(const System& audited, const Horizon& of_horizon)
    : system(audited), horizon(of_horizon), sources_of_place(rivers.names.size()) {
  for (int source = 0; source < base::count(rivers.names); ++source) {
    catchment_of_place.push_back(index_named(system.catchments, rivers.names[source]));
    junction_of_place.push_back(index_named(system.junctions, rivers.names[source]));
    const std::vector<bool> reached = places_reached(rivers, source);
    for (int place = 0; place < base::count(reached); ++place) {
      if (reached[place]) sources_of_place[place].push_back(source);
    }
  }
  for (const HydroStation& station : system.hydro_stations) {
    node_of_station.push_back(index_named(system.nodes, station.node));
  }
}

double downhill_cumecs(const StageResult& stage, int reach, int block) {
  const int arcs = base::count(stage.layout->network->rivers.arcs);
  if (reach < arcs) return stage.moved[reach][block];
  const HydroResult& station = stage.hydro_stations[reach - arcs][block];
  return station.release + station.spill;
}

double overflow_in_sequence(const std::vector<Run>& runs, double start, const ByBlock<double>& gain,
                            double lowest, double highest) {
  double overflow = 0;
  for (const auto& [blocks, repeats] : runs) {
    double run_gain = 0;
    for (const int b : blocks) run_gain += gain[b];
    for (double level : {start, start + run_gain - run_gain / repeats}) {
      for (const int b : blocks) {
        level += gain[b] / repeats;
        overflow = std::max({overflow, level - highest, lowest - level});
      }
    }
    start += run_gain;
  }
  return overflow;
}

double Audit::Parcel::mm3_by(double hour) const {
  return mm3 * std::clamp((hour - first_arrival) / (last_arrival - first_arrival), 0.0, 1.0);
}

std::vector<Audit::Parcel> Audit::parcels_with(const StageResult& stage) const {
  std::vector<Parcel> parcels = parcels_;
  for (int k = 0; k < base::count(audited_.downhill); ++k) {
    const Reach& reach = audited_.downhill[k];
    const double delay = reach.travel_hours;
    if (delay == 0) continue;
    if (steps_ == 0) {
      parcels.push_back({reach.to, 0, delay, reach.flow_before_cumecs * delay * kMm3PerCumecHour});
    }
    Parcel& own = parcels.emplace_back(
        Parcel{reach.to, hours_ + delay, hours_ + stage.total_hours() + delay});
    for (int b = 0; b < base::count(stage.hours); ++b) {
      own.mm3 += downhill_cumecs(stage, k, b) * stage.hours[b] * kMm3PerCumecHour;
    }
  }
  return parcels;
}

std::vector<Finding> Audit::check(const StageResult& stage) const {
  const double end_hour = hours_ + stage.total_hours();
  std::vector<double> delayed_mm3(audited_.rivers.names.size());
  std::vector<double> on_its_way_mm3(delayed_mm3.size());
  for (const Parcel& parcel : parcels_with(stage)) {
    delayed_mm3[parcel.place] += parcel.mm3_by(end_hour) - parcel.mm3_by(hours_);
    on_its_way_mm3[parcel.place] += parcel.mm3 - parcel.mm3_by(end_hour);
  }
  std::vector<Finding> findings;
  audit_water(audited_, stage, delayed_mm3, findings);
  audit_power(audited_, stage, findings);
  audit_grid(audited_, stage, findings);
  audit_flexibility(audited_, stage, findings);
  const double error_mm3 = std::abs(total_of(on_its_way_mm3) - stage.in_transit_mm3);
  if (is_beyond_rounding(error_mm3, stage.in_transit_mm3)) {
    findings.push_back({"water in transit is miscounted", "the system", "Mm3", error_mm3});
  }
  const Horizon& horizon = audited_.horizon;
  if (horizon.terminal_value && steps_ == horizon.stages - 1 && stage.in_transit_mm3 > 0) {
    audit_final_transit(audited_, stage, on_its_way_mm3, findings);
  }
  for (const OwnBound& bound : stage.layout->own_bounds) {
    constexpr double kAllButRounding = 1 - 1e-7;
    if (bound.value.at(stage.variables) < kAllButRounding * bound.upper) continue;
    findings.push_back({"a bound of the solver's own is met", bound.name, bound.unit, bound.upper});
  }
  return findings;
}

void Audit::move_past(const StageResult& stage) {
  parcels_ = parcels_with(stage);
  hours_ += stage.total_hours();
  ++steps_;
  std::erase_if(parcels_, [&](const Parcel& parcel) { return parcel.last_arrival <= hours_; });
}

}  // namespace drsddp::hydro
