#include <algorithm>
#include <map>

#include "audit/audit.hpp"
#include "base/count.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

/// The injections of one source, which are in the order of the system's list.
std::vector<int> injections_of(const StageResult& stage, std::string_view source) {
  std::vector<int> found;
  for (int i = 0; i < base::count(stage.injected_mw); ++i) {
    if (stage.layout->injections[i].source == source) found.push_back(i);
  }
  return found;
}

void audit_battery(const System& system, const Battery& battery, const StageResult& stage,
                   const ByBlock<double>& charge_mw, const ByBlock<double>& discharge_mw,
                   std::vector<Finding>& findings) {
  ByBlock<double> gain_mwh(stage.hours.size());
  double at_once_mw = 0;
  for (int b = 0; b < base::count(gain_mwh); ++b) {
    gain_mwh[b] = stage.hours[b] * (battery.round_trip_efficiency * charge_mw[b] - discharge_mw[b]);
    // It may charge for part of a block and discharge for the rest, but no more.
    at_once_mw =
        std::max(at_once_mw, charge_mw[b] + discharge_mw[b] - available_mw(battery, stage.date, b));
  }
  const double moved_mwh = stage.over_hours(discharge_mw);
  const auto report = [&](const char* kind, const char* unit, double size) {
    report_beyond_rounding({kind, battery.name, unit, size}, battery.energy_mwh + moved_mwh,
                           findings);
  };
  report("a battery charges and discharges at once", "MW", at_once_mw);
  report("a battery ends lower than it began", "MWh",
         moved_mwh - battery.round_trip_efficiency * stage.over_hours(charge_mw));
  report("a battery leaves its limits within a stage", "MWh",
         overflow_in_sequence(runs_of(system, stage.date), battery.start_mwh(), gain_mwh, 0,
                              battery.energy_mwh));
  if (const std::optional<double> cycles = cycles_per_day(system, battery)) {
    report("a battery cycles more than it may", "MWh",
           moved_mwh - *cycles * days_in(stage.total_hours()) * battery.energy_mwh);
  }
}

double firm_least_mw(const ThermalStation& station, Date date, int block) {
  return least_mw(station, date, block);
}
double firm_least_mw(const HydroStation& /*station*/, Date /*date*/, int /*block*/) { return 0; }

template <typename Station>
void audit_ramps(const Station& station, const StageResult& stage, const ByBlock<double>& mw,
                 const std::vector<Succession>& steps, std::vector<Finding>& findings) {
  const std::optional<double> mw_per_hour = station.flexibility.ramp_mw_per_hour;
  if (!mw_per_hour) return;
  const auto range_in = [&](int b) {
    return std::pair(firm_least_mw(station, stage.date, b), available_mw(station, stage.date, b));
  };
  double excess_mw = 0;
  for (const auto& [before, after, hours] : steps) {
    const auto [down_mw, up_mw] =
        ramp_range_mw(*mw_per_hour * hours, range_in(before), range_in(after));
    const double rise_mw = mw[after] - mw[before];
    excess_mw = std::max({excess_mw, rise_mw - up_mw, -rise_mw - down_mw});
  }
  report_beyond_rounding({"a station ramps faster than it can", station.name, "MW", excess_mw},
                         station.capacity_mw.greatest(), findings);
}

/// `held_mw` is what the area's stations could hold at their outputs.
void audit_reserve(const System& system, const Reserve& reserve, const StageResult& stage,
                   ByBlock<double> held_mw, std::vector<Finding>& findings) {
  held_mw.resize(stage.hours.size());
  for (const MissedLimit& missed : stage.missed_limits) {
    if (missed.kind == kReserveNotHeld && missed.name == reserve.name)
      held_mw[missed.block] += missed.value;
  }
  double lacking_mw = 0;
  for (int b = 0; b < base::count(held_mw); ++b) {
    if (stage.hours[b] == 0) continue;
    double needed_mw = reserve.mw.at(stage.date, b);
    for (int n = 0; n < base::count(system.nodes); ++n) {
      if (system.nodes[n].reserve_area == reserve.name)
        needed_mw += reserve.share_of_demand * stage.nodes[n][b].demand_mw;
    }
    lacking_mw = std::max(lacking_mw, needed_mw - held_mw[b]);
  }
  report_beyond_rounding({"reserve is neither held nor paid for", reserve.name, "MW", lacking_mw},
                         std::ranges::max(held_mw), findings);
}

}  // namespace

void audit_flexibility(const AuditedSystem& audited, const StageResult& stage,
                       std::vector<Finding>& findings) {
  const System& system = audited.system;
  if (!system.is_chronological && system.batteries.empty() && system.reserves.empty()) return;
  const std::vector<int> charging = injections_of(stage, "charging");
  const std::vector<int> discharging = injections_of(stage, "battery");
  for (int k = 0; k < base::count(system.batteries); ++k) {
    audit_battery(system, system.batteries[k], stage, stage.injected_mw[charging[k]],
                  stage.injected_mw[discharging[k]], findings);
  }
  const std::vector<Succession> steps = successions(runs_of(system, stage.date), stage.hours);
  std::map<std::string, ByBlock<double>> held_mw;
  const auto audit_stations = [&](const auto& stations, std::string_view source) {
    auto station = stations.begin();
    for (const int i : injections_of(stage, source)) {
      const ByBlock<double>& mw = stage.injected_mw[i];
      audit_ramps(*station, stage, mw, steps, findings);
      ByBlock<double>& held = held_mw[system.nodes[stage.layout->injections[i].node].reserve_area];
      held.resize(mw.size());
      for (int b = 0; b < base::count(mw) && station->flexibility.max_reserve_mw > 0; ++b)
        held[b] +=
            most_reserve_mw(station->flexibility, mw[b], available_mw(*station, stage.date, b));
      ++station;
    }
  };
  audit_stations(system.hydro_stations, "hydro");
  audit_stations(system.thermal_stations, "thermal");
  for (const Reserve& reserve : system.reserves)
    audit_reserve(system, reserve, stage, held_mw[reserve.name], findings);
}

}  // namespace drsddp::hydro
