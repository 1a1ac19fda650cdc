#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "synthetic/synthetic.hpp"
#include "system/rivers.hpp"
#include "system/units.hpp"

namespace drsddp::synthetic {
namespace {

using hydro::Series;

/// A system being drawn, valley by valley.
struct SystemDraft {
  base::Random random;
  hydro::System system;
  std::vector<Climate> climates;
  std::vector<double> mean_hydro_mw;  ///< By node.

  /// Uniform, to two decimals, so that the system file reads well.
  double draw(double low, double high) { return std::round(100 * random.uniform(low, high)) / 100; }
};

std::string synthetic_node_name(int node) { return base::concat("Node_", node + 1); }

void add_synthetic_catchment(SystemDraft& draft, const std::string& place, int node,
                             double mean_cumecs) {
  // Neighbouring nodes share their weather; regions take turns to be fed by snow and by rain.
  const int region = node / 2;
  draft.climates.push_back({place, region, mean_cumecs, draft.draw(0.2, 0.5),
                            (region % 2 == 0 ? 46 : 32) + draft.random.below(7),
                            draft.draw(0.35, 0.6), draft.draw(0.15, 0.4)});
}

/// A reservoir and the stations below it. Returns the mean flow that leaves them.
double add_cascade(SystemDraft& draft, int node, double arriving_cumecs, const std::string& tail) {
  constexpr double kMm3PerCumecWeek = hydro::kWeekly.usual_hours * hydro::kMm3PerCumecHour;
  const int number = base::count(draft.system.reservoirs) + 1;
  std::string head = base::concat("Lake_", number);
  const double own_cumecs = draft.draw(40, 160);
  add_synthetic_catchment(draft, head, node, own_cumecs);
  const double max_storage = std::round(own_cumecs * kMm3PerCumecWeek * draft.draw(6, 28));
  draft.system.reservoirs.push_back(
      {head, std::round(0.6 * max_storage), Series::constant(max_storage)});
  double cumecs = arriving_cumecs + own_cumecs;
  const int stations = 3 + number % 2;
  for (int s = 1; s <= stations; ++s) {
    const std::string below = s == stations ? tail : base::concat("Pond_", number, '_', s);
    const double mw_per_cumec = draft.draw(0.2, 0.9);
    hydro::HydroStation station{
        base::concat("Hydro_", number, '_', s),
        head,
        below,
        synthetic_node_name(node),
        Series::constant(std::round(cumecs * mw_per_cumec * draft.draw(1.5, 2.1))),
        hydro::Series::constant(mw_per_cumec)};
    if (s == 2) station.spillway_max_cumecs = std::round(4 * cumecs);
    draft.system.hydro_stations.push_back(station);
    draft.mean_hydro_mw[node] += cumecs * mw_per_cumec;
    if (s == 1) {
      const double tributary_cumecs = draft.draw(5, 40);
      add_synthetic_catchment(draft, below, node, tributary_cumecs);
      cumecs += tributary_cumecs;
    }
    head = below;
  }
  return cumecs;
}

/// Valleys of one to three cascades in series, each with a minimum flow to the sea.
void add_valleys(SystemDraft& draft, int reservoirs) {
  for (int valley = 0; base::count(draft.system.reservoirs) < reservoirs; ++valley) {
    const int node = valley % base::count(draft.mean_hydro_mw);
    const int first = base::count(draft.system.reservoirs) + 1;
    const int last = std::min(reservoirs, first + draft.random.below(3));
    const std::string mouth = base::concat("Mouth_", valley + 1);
    double cumecs = 0;
    for (int lake = first; lake <= last; ++lake) {
      cumecs =
          add_cascade(draft, node, cumecs, lake == last ? mouth : base::concat("Lake_", lake + 1));
    }
    draft.system.arcs.push_back(
        {mouth, hydro::kSea, hydro::Series::constant(std::round(0.25 * cumecs))});
  }
}

/// Hydro meets about three quarters of demand. Half of the demand is spread evenly, and half lies
/// beside the rivers, so that the lines have work to do.
std::vector<LoadShape> add_synthetic_loads(SystemDraft& draft) {
  const std::vector<double>& hydro_mw = draft.mean_hydro_mw;
  const double even_mw = std::accumulate(hydro_mw.begin(), hydro_mw.end(), 0.0) / hydro_mw.size();
  std::vector<LoadShape> shapes;
  for (int n = 0; n < base::count(hydro_mw); ++n) {
    const std::string node = synthetic_node_name(n);
    shapes.push_back(
        {node, 0.65 * (hydro_mw[n] + even_mw), draft.draw(0.05, 0.15), draft.draw(0.12, 0.26)});
    const auto add_tranche = [&](const char* name, double share, double price_per_mwh) {
      draft.system.shedding.push_back(
          {name, node, "all", true, Series::constant(share), Series::constant(price_per_mwh)});
    };
    add_tranche("voluntary", 0.05, 800);
    add_tranche("rationing", 0.1, 3000);
    add_tranche("blackout", 0.85, 10'000);
  }
  return shapes;
}

void add_synthetic_thermals(SystemDraft& draft, const std::vector<LoadShape>& loads) {
  draft.system.fuels = {{"gas", Series::constant(9), 0.053},
                        {"coal", Series::constant(6), 0.092},
                        {"diesel", Series::constant(35), 0.069}};
  draft.system.carbon_price_per_tonne = Series::constant(40);
  struct Kind {
    const char* fuel;
    double share_of_demand;
    double heat_rate_gj_per_mwh;
  };
  constexpr std::array<Kind, 4> kKinds{
      {{"gas", 0.2, 7.4}, {"coal", 0.18, 10.8}, {"gas", 0.12, 11}, {"diesel", 0.06, 11}}};
  for (const LoadShape& load : loads) {
    for (const Kind& kind : kKinds) {
      draft.system.thermal_stations.push_back(
          {base::concat("Thermal_", draft.system.thermal_stations.size() + 1), load.name, kind.fuel,
           Series::constant(std::round(kind.share_of_demand * load.mean_mw)),
           draft.draw(0.95 * kind.heat_rate_gj_per_mwh, 1.05 * kind.heat_rate_gj_per_mwh),
           Series::constant(draft.draw(4, 10))});
    }
  }
}

/// A chain through all the nodes, with a line that skips ahead from every fifth.
void add_synthetic_lines(SystemDraft& draft, const std::vector<LoadShape>& loads) {
  const auto add_line = [&](int from, int to) {
    if (to >= base::count(loads)) return;
    const double half_mw = std::round(0.2 * (loads[from].mean_mw + loads[to].mean_mw));
    draft.system.lines.push_back({loads[from].name,
                                  loads[to].name,
                                  Series::constant(2 * half_mw),
                                  {{half_mw, 0.02}, {2 * half_mw, 0.06}}});
  };
  for (int n = 0; n < base::count(loads); ++n) {
    add_line(n, n + 1);
    if (n % 5 == 0) add_line(n, n + 5);
  }
}

void add_synthetic_terminal_value(hydro::System& system) {
  const std::vector<double> content = hydro::mwh_per_stored(system);
  double full_gwh = 0;
  for (int r = 0; r < base::count(content); ++r) {
    full_gwh += content[r] * system.reservoirs[r].max_storage.values[0] / hydro::kMwhPerGwh;
  }
  constexpr std::array<double, 4> kValuePerMwh{200, 120, 80, 30};
  for (int k = 0; k < base::count(kValuePerMwh); ++k) {
    system.terminal_value.push_back({std::ceil(full_gwh * 0.22 * (k + 1)), kValuePerMwh[k]});
  }
}

}  // namespace

hydro::System synthetic_system(int reservoirs, const SyntheticRecord& record) {
  SystemDraft draft{base::Random::keyed(record.seed)};
  draft.mean_hydro_mw.resize(std::max(1, 3 * reservoirs / 7));
  draft.system.blocks = synthetic_blocks();
  draft.system.hours = synthetic_hours();
  draft.system.flow_penalties.energy_content = hydro::PenaltyContent::richest_lake;
  add_valleys(draft, reservoirs);
  const std::vector<LoadShape> loads = add_synthetic_loads(draft);
  add_synthetic_thermals(draft, loads);
  add_synthetic_lines(draft, loads);
  add_synthetic_terminal_value(draft.system);
  draft.system.nodes = synthetic_demand(loads, record.seed);
  draft.system.catchments = synthetic_inflows(draft.climates, record);
  return std::move(draft.system);
}

}  // namespace drsddp::synthetic
