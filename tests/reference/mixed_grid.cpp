#include "reference/mixed_grid.hpp"

#include <sstream>

#include "base/count.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace drsddp::reference {
namespace {

std::string list_text(const MixedGrid::ByBlock& values) {
  std::vector<std::string> texts;
  for (const double value : values) texts.push_back(base::exact_text(value));
  return base::concat('[', base::join(texts, ", "), ']');
}

void write_station(std::ostream& out, const MixedGrid::Station& station) {
  out << "node: N" << station.node << ", capacity_mw: " << station.mw
      << ", ramp_mw_per_hour: " << station.ramp_mw << ", max_reserve_mw: " << station.reserve_mw
      << ", stable_min_mw: " << station.stable_mw << "}\n";
}

void write_line(std::ostream& out, const MixedGrid::Line& line, int number) {
  out << "  - {from: N" << line.from << ", to: N" << line.to << ", name: L" << number
      << ", capacity_mw: " << line.mw << ", cost_per_mwh: " << line.per_mwh;
  if (line.reactance != 0) {
    out << ", reactance_pu: " << line.reactance << ", tap: " << line.tap
        << ", phase_shift_deg: " << line.shift_deg << ", min_angle_deg: " << -line.most_deg
        << ", max_angle_deg: " << 2 * line.most_deg;
  }
  out << (line.closes_in_week_2 ? ", first_week: 2025-2}\n" : "}\n");
}

}  // namespace

MixedGrid::MixedGrid(int seed) : order(static_cast<Order>(seed % 3)) {
  base::Random random = base::Random::keyed(24, seed);
  const auto sometimes = [&](double value) { return random.below(2) == 0 ? value : 0; };
  for (ByBlock& node : demand_mw) {
    for (double& mw : node) mw = random.uniform(10, 90);
  }
  for (const auto& [from, to] :
       {std::pair{0, 1}, {1, 2}, {3, 2}, {3, 4}, {4, 0}, {1, 3}, {2, 1}, {0, 2}}) {
    lines.push_back({from, to, random.uniform(40, 90), random.uniform(0.1, 0.3),
                     random.uniform(0.9, 1.1), sometimes(random.uniform(-1, 1)),
                     random.uniform(4, 12), sometimes(sometimes(2))});
  }
  lines[5].closes_in_week_2 = random.below(2) == 0;
  lines[6].reactance = random.below(4) == 0 ? -0.6 : lines[6].reactance;
  lines[7].reactance = 0;
  surplus_per_mwh = sometimes(5);
  const auto station_at = [&](int node) {
    return Station{node,
                   random.uniform(60, 160),
                   random.uniform(20, 150),
                   0,
                   random.uniform(0.2, 6),
                   random.uniform(5, 70),
                   sometimes(random.uniform(10, 120))};
  };
  for (const int node : {0, 1, 3, 4}) thermal.push_back(station_at(node));
  thermal[1].least_mw = surplus_per_mwh > 0 ? 30 : 0;
  dam = station_at(1);
  pond_mm3 = random.uniform(0.2, 2);
  pond_cycles = order == Order::none ? sometimes(0.5) : 0;
  battery_mwh = random.uniform(20, 200);
  for (double& mw : wind_mw) mw = sometimes(random.uniform(50, 250));
  wind_factor = {random.uniform(0.5, 1), random.uniform(1, 1.5)};
  inflow_cumecs = {random.uniform(0, 30), random.uniform(30, 120)};
  reserve_share = random.uniform(0.05, 0.6);
}

std::string MixedGrid::system_yaml() const {
  std::ostringstream out;
  out.precision(17);
  out << "blocks: [a, b, c, d, e, f]\nhours_per_block: " << list_text(kHours) << '\n'
      << (order == Order::none ? "" : "chronological: true\n")
      << (order == Order::typical_days ? "blocks_per_day: 3\n" : "") << "nodes:\n";
  for (int n = 0; n < kNodes; ++n) {
    out << "  N" << n << ": {demand_mw: " << list_text(demand_mw[n])
        << ", surplus_cost_per_mwh: " << surplus_per_mwh
        << (n > 0 ? ", reserve_area: Area}\n" : "}\n");
  }
  out << "lines:\n";
  for (int l = 0; l < base::count(lines); ++l) write_line(out, lines[l], l);
  out << "thermal_stations:\n";
  for (const Station& station : thermal) {
    out << "  T" << station.node << ": {om_cost_per_mwh: " << station.per_mwh
        << ", min_mw: " << station.least_mw << ", ";
    write_station(out, station);
  }
  out << "hydro_stations:\n  Dam: {from: Lake, to: SEA, mw_per_cumec: 1, ";
  write_station(out, dam);
  out << "  Peak: {from: Pond, to: Lake, node: N2, capacity_mw: 40, mw_per_cumec: 2}\n"
      << "pumps: {Lift: {from: Lake, to: Pond, node: N2, max_cumecs: 20, mw_per_cumec: 2.5}}\n"
      << "reservoirs:\n  Lake: {initial_mm3: 20, max_mm3: 40}\n  Pond: {initial_mm3: "
      << pond_mm3 / 2 << ", max_mm3: " << pond_mm3
      << (pond_cycles > 0 ? ", max_cycles_per_day: 0.5}\n" : "}\n")
      << "batteries: {Cell: {node: N3, power_mw: 30, round_trip_efficiency: 0.8, energy_mwh: "
      << battery_mwh
      << "}}\nrenewable_stations: {Wind: {node: N4, available_mw: " << list_text(wind_mw)
      << ", output_factor: {years: {2001: " << wind_factor[0] << ", 2002: " << wind_factor[1]
      << "}}}}\nreserves: {Area: {mw: 5, penalty_per_mwh: 300, share_of_demand: " << reserve_share
      << "}}\ninflows_cumecs: {Lake: {years: {2001: " << inflow_cumecs[0]
      << ", 2002: " << inflow_cumecs[1] << "}}}\nshedding:\n";
  for (int n = 0; n < kNodes; ++n) out << "  - {node: N" << n << ", price_per_mwh: 900}\n";
  return out.str();
}

}  // namespace drsddp::reference
