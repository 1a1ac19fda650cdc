#include "components/small_system.hpp"

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <utility>

#include "base/count.hpp"
#include "checks/checks.hpp"
#include "drsddp/sddp/simulate.hpp"
#include "drsddp/sddp/train.hpp"
#include "study/case.hpp"
#include "system/inflows.hpp"

namespace drsddp::hydro {
namespace {

constexpr double kBalanceTolerance = 1e-6;

/// By place: inflow + arrivals - departures, in cumecs.
std::map<std::string, double> water_gained(const System& system, const StageResult& week, int b) {
  std::map<std::string, double> gained;
  for (int c = 0; c < base::count(system.catchments); ++c) {
    gained[system.catchments[c].name] += week.inflows[c];
  }
  const auto move = [&](const auto& way, double cumecs) {
    EXPECT_GE(cumecs, -kBalanceTolerance);
    gained[way.from] -= cumecs;
    gained[way.to] += cumecs;
  };
  for (int a = 0; a < base::count(system.arcs); ++a) move(system.arcs[a], week.moved[a][b]);
  for (int s = 0; s < base::count(system.hydro_stations); ++s) {
    move(system.hydro_stations[s], week.hydro_stations[s][b].release);
    move(system.hydro_stations[s], week.hydro_stations[s][b].spill);
  }
  gained.erase(kSea);
  return gained;
}

/// By node: generation + net imports, in MW.
std::map<std::string, double> power_gained(const System& system, const StageResult& week, int b) {
  std::map<std::string, double> gained;
  for (int s = 0; s < base::count(system.hydro_stations); ++s) {
    gained[system.hydro_stations[s].node] +=
        week.hydro_stations[s][b].release * system.hydro_stations[s].specific_power.at(week.date);
  }
  for (int s = 0; s < base::count(system.thermal_stations); ++s) {
    gained[system.thermal_stations[s].node] +=
        week.injected_mw[system.hydro_stations.size() + s][b];
  }
  const std::vector<Link> links = map_grid(system);
  for (int l = 0; l < base::count(links); ++l) {
    gained[system.nodes[links[l].from].name] -= week.lines[l].sent_mw[b];
    gained[system.nodes[links[l].to].name] += week.lines[l].received_mw[b];
  }
  return gained;
}

}  // namespace

SmallCase::SmallCase() {
  system.blocks = {"all"};
  system.hours = Series::constant(100);
  system.nodes = {{"Town", Series::constant(100)}};
  system.reservoirs = {{"Lake", 36, Series::constant(360)}};
  system.hydro_stations = {
      {"Dam", "Lake", kSea, "Town", Series::constant(60), Series::constant(1)}};
  system.thermal_stations = {{"Gas", "Town", "", Series::constant(200), 0, Series::constant(50)}};
  system.shedding = {
      {"blackout", "Town", "homes", true, Series::constant(1), Series::constant(1000)}};
  system.catchments = {{"Lake", Series::constant(0)}};
  horizon.start = {2020, 1};
  horizon.stages = 1;
  inflows.years = {2000};
}

Formulation SmallCase::formulation() const {
  return study::make_case(system, {horizon, inflows}).formulation;
}

void SmallCase::record_years(const std::vector<double>& cumecs) {
  Series record{Series::Kind::dated, {2000, 1}, 1, {}};
  inflows.years.clear();
  for (const double value : cumecs) {
    inflows.years.push_back(2000 + base::count(inflows.years));
    record.values.insert(record.values.end(), kWeekly.seasons, value);
  }
  system.catchments[0].inflow = record;
}

void SmallCase::split_blocks(double peak_mw, double night_mw) {
  system.blocks = {"peak", "night"};
  system.hours = by_block({40, 60});
  system.nodes[0].demand_mw = by_block({peak_mw, night_mw});
}

Series by_block(std::vector<double> values) {
  const int width = base::count(values);
  return {Series::Kind::constant, {}, width, std::move(values)};
}

Series by_week(std::vector<double> values) {
  return {Series::Kind::dated, {2020, 1}, 1, std::move(values)};
}

void expect_balances_close(const System& system, const StageResult& week) {
  std::map<std::string, double> unexplained_mm3;
  for (int r = 0; r < base::count(system.reservoirs); ++r) {
    unexplained_mm3[system.reservoirs[r].name] =
        week.reservoirs[r].end_storage - week.reservoirs[r].start_storage;
  }
  for (int b = 0; b < base::count(week.hours); ++b) {
    if (week.hours[b] == 0) continue;
    for (const auto& [place, cumecs] : water_gained(system, week, b)) {
      if (unexplained_mm3.contains(place)) {
        unexplained_mm3[place] -= cumecs * week.hours[b] * 3600e-6;
      } else {
        EXPECT_NEAR(cumecs, 0, kBalanceTolerance) << place;
      }
    }
    std::map<std::string, double> power = power_gained(system, week, b);
    for (int n = 0; n < base::count(system.nodes); ++n) {
      const NodeResult& node = week.nodes[n][b];
      EXPECT_GE(node.surplus_mw, 0);
      EXPECT_NEAR(power[system.nodes[n].name] + node.fixed_mw + node.shed_mw,
                  node.demand_mw + node.surplus_mw, kBalanceTolerance);
    }
  }
  for (const auto& [name, mm3] : unexplained_mm3) EXPECT_NEAR(mm3, 0, kBalanceTolerance) << name;
}

Solved train_and_simulate(const SmallCase& small, int iterations) {
  base::Diagnostics diagnostics;
  check_system(small.system, diagnostics);
  check_horizon(small.system, small.horizon, small.inflows, diagnostics);
  diagnostics.throw_if_errors();
  const Formulation formulation = small.formulation();
  const sddp::SolverOptions solver{.threads = 1};
  const sddp::TrainingResult trained = sddp::train(
      formulation.problem, {.stop = {.iterations = iterations}, .gap_paths = 0, .solver = solver});
  const std::vector<Inflows> sequence = recorded_sequence(
      small.system, small.horizon, small.inflows, small.inflows.years[0], small.horizon.stages);
  Solved solved{trained.lower_bound};
  sddp::simulate(formulation.problem, trained.state.policy,
                 {.noise = [&](int, int step) { return sequence[step]; }, .solver = solver},
                 [&](int, std::span<const model::StageSolution> path) {
                   for (const model::StageSolution& solution : path) {
                     const StageResult week =
                         read_stage(small.system, formulation.stages[solution.stage], solution);
                     EXPECT_CLOSE(week.operating_cost() + week.costs.of(Cost::terminal),
                                  solution.cost);
                     solved.stages.push_back(week);
                   }
                 });
  return solved;
}

Solved solve(const SmallCase& small, int iterations) {
  Solved solved = train_and_simulate(small, iterations);
  for (const StageResult& week : solved.stages) expect_balances_close(small.system, week);
  return solved;
}

}  // namespace drsddp::hydro
