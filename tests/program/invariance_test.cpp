// What must hold whatever the equations, on seeded random systems. A fault in the model passes
// every check that shares the model, but not these.
#include <algorithm>
#include <functional>

#include "base/random.hpp"
#include "base/text.hpp"
#include "study/case.hpp"
#include "support/result_table.hpp"
#include "support/whole_tree.hpp"
#include "training_fixture.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::testing {
namespace {

using hydro::Series;
using hydro::System;
using Change = std::function<void(System&)>;

constexpr int kSystems = 12;

Series series_by_block(std::vector<double> values) {
  const int width = base::count(values);
  return {.width = width, .values = std::move(values)};
}

/// Three lakes on a river that splits, and two nodes, one with more tranches than demand.
System random_system(int seed) {
  base::Random random = base::Random::keyed(seed, 10);
  // Round numbers make ties.
  const auto about = [&](double size) { return size * (2 + random.below(5)) / 4; };
  const auto steady = [&](double size) { return Series::constant(about(size)); };
  System system{.blocks = {"day", "night"}, .hours = series_by_block({100, 68})};
  system.nodes = {{"North", series_by_block({about(160), about(80)})}, {"South", steady(80)}};
  system.lines = {{"South", "North", Series::constant(about(60)), {{20, 0.02}, {200, 0.1}}}};
  for (const char* name : {"Top", "East", "West"}) {
    system.reservoirs.push_back({name, about(20), steady(80)});
    Series record{Series::Kind::dated, {2001, 1}, 1, {}};
    for (int week = 0; week < 3 * 52; ++week) record.values.push_back(5 * random.below(8));
    system.catchments.push_back({name, record});
  }
  system.reservoirs[0].contingent = {{Series::constant(-10), steady(40'000)}};
  system.arcs = {{"Top", "West", Series::constant(about(8))},
                 {"Weir", hydro::kSea, Series::constant(about(12))}};
  system.hydro_stations = {
      {"A", "Top", "East", "South", Series::constant(about(40)), Series::constant(about(1))},
      {"B", "East", "Weir", "South", Series::constant(about(60)), Series::constant(about(1))},
      {"C", "West", "Weir", "North", Series::constant(about(60)), Series::constant(about(1))}};
  system.thermal_stations = {
      {"Gas", "North", "", Series::constant(about(40)), 0, Series::constant(about(60))},
      {"Oil", "South", "", Series::constant(about(20)), 0, Series::constant(about(200))}};
  system.shedding = {{"contract", "South", "mill", false, steady(30), steady(200)},
                     {"blackout", "South", "all", true, Series::constant(1), steady(800)},
                     {"blackout", "North", "all", true, Series::constant(1), steady(4000)}};
  if (seed % 2 == 0) {
    system.energy_limits = {{"cap", "South", "mill", system.blocks, false, steady(2), steady(20)}};
  }
  system.terminal_value = {{about(20), about(200)}, {100, about(40)}};
  return system;
}

study::Case case_of(const System& system, int seed) {
  const study::Settings settings{.horizon = {{2025, 1}, 3, true},
                                 .inflows = {{2001, 2002}},
                                 .risk = {.radius = {0.1 * (seed % 3)}},
                                 .training = {.stop = {.iterations = 60}, .gap_paths = 0},
                                 .solver = {.threads = 1}};
  base::Diagnostics diagnostics;
  study::check_case(system, settings, diagnostics);
  diagnostics.throw_if_errors();
  return study::make_case(system, settings);
}

double optimum_after(const Change& change, int seed) {
  System system = random_system(seed);
  change(system);
  const study::Case study_case = case_of(system, seed);
  const model::MultistageProblem& problem = study_case.formulation.problem;
  return WholeTree::solve(problem, study_case.risk[0], 0, problem.initial_state).value_or(-1);
}

/// Appends a copy of the first thing, under another name, and shares an amount between the two.
template <typename Thing, typename Scale>
void split_first(std::vector<Thing>& things, const Scale& scale) {
  things.push_back(things.front());
  things.back().name += " 2";
  scale(things.front(), 0.25);
  scale(things.back(), 0.75);
}

void split_line(System& system) {
  hydro::Line& line = system.lines[0];
  line.capacity_mw.values[0] /= 2;
  for (hydro::LossTranche& tranche : line.losses) tranche.up_to_mw /= 2;
  hydro::Line second = line;
  second.to = "Junction";
  system.nodes.push_back({"Junction"});
  system.lines.push_back(second);
  system.lines.push_back({"Junction", "North", Series::constant(1000)});
}

void split_block(System& system) {
  system.blocks.emplace_back("evening");
  system.hours = series_by_block({70, 68, 30});
  std::vector<double> demand_mw = system.nodes[0].demand_mw.values;
  system.nodes[0].demand_mw = series_by_block({demand_mw[0], demand_mw[1], demand_mw[0]});
  for (hydro::EnergyTranche& tranche : system.energy_limits) tranche.blocks = system.blocks;
}

void rename_and_reorder(System& system) {
  const auto reverse = [](auto&... lists) { (std::ranges::reverse(lists), ...); };
  reverse(system.nodes, system.reservoirs, system.catchments, system.arcs, system.hydro_stations,
          system.thermal_stations, system.shedding);
  const auto rename = [](auto&... names) {
    ((names = names == hydro::kSea ? names : std::string(names.rbegin(), names.rend())), ...);
  };
  for (hydro::Reservoir& reservoir : system.reservoirs) rename(reservoir.name);
  for (hydro::Catchment& catchment : system.catchments) rename(catchment.name);
  for (hydro::Arc& arc : system.arcs) rename(arc.from, arc.to);
  for (hydro::HydroStation& station : system.hydro_stations) rename(station.from, station.to);
}

TEST(Invariance, SplittingRenamingAndReorderingChangeNoCost) {
  const auto capacity = [](auto& station, double share) { station.capacity_mw.values[0] *= share; };
  const std::map<std::string, Change> changes{
      {"hydro station", [&](System& system) { split_first(system.hydro_stations, capacity); }},
      {"thermal station", [&](System& system) { split_first(system.thermal_stations, capacity); }},
      {"shedding tranche",
       [](System& system) {
         split_first(system.shedding,
                     [](auto& tranche, double share) { tranche.limit.values[0] *= share; });
       }},
      {"terminal tranche",
       [](System& system) {
         system.terminal_value.insert(system.terminal_value.begin(),
                                      {5, system.terminal_value[0].value_per_mwh});
       }},
      {"line", split_line},
      {"block", split_block},
      {"names and order", rename_and_reorder}};
  for (int seed = 0; seed < kSystems; ++seed) {
    const double cost = optimum_after([](System&) {}, seed);
    ASSERT_GT(cost, 0);
    for (const auto& [name, change] : changes) {
      EXPECT_NEAR(optimum_after(change, seed), cost, 1e-7 * cost) << name << ", seed " << seed;
    }
    const study::Case study_case = case_of(random_system(seed), seed);
    EXPECT_NEAR(
        sddp::train(study_case.formulation.problem, training_options(study_case)).lower_bound, cost,
        1e-6 * cost)
        << "seed " << seed;
  }
}

TEST(Invariance, MoreWaterCapacityOrStorageNeverRaisesTheCost) {
  const std::map<std::string, Change> changes{
      {"inflow",
       [](System& system) {
         for (double& flow : system.catchments[0].inflow.values) flow += 10;
       }},
      {"initial storage", [](System& system) { system.reservoirs[1].initial_storage += 10; }},
      {"room", [](System& system) { system.reservoirs[2].max_storage.values[0] += 30; }},
      {"hydro", [](System& system) { system.hydro_stations[1].capacity_mw.values[0] += 30; }},
      {"a second unit",
       [](System& system) { split_first(system.hydro_stations, [](auto&, double) {}); }},
      {"thermal", [](System& system) { system.thermal_stations[0].capacity_mw.values[0] += 30; }},
      {"line", [](System& system) { system.lines[0].capacity_mw.values[0] += 30; }}};
  std::map<std::string, double> savings;
  for (int seed = 0; seed < kSystems; ++seed) {
    const double cost = optimum_after([](System&) {}, seed);
    for (const auto& [name, change] : changes) {
      const double saving = 1 - optimum_after(change, seed) / cost;
      EXPECT_GE(saving, -1e-7) << name << ", seed " << seed;
      EXPECT_LT(saving, 1) << name << ", seed " << seed;
      savings[name] += saving;
    }
  }
  EXPECT_GT(savings["inflow"], 0.01);
}

class WrittenResults : public TrainingFixture {
 protected:
  ResultTable table(const std::string& name) const {
    return read_results(folder.path() / "out/simulation" / (name + ".csv"));
  }

  void run_on(const System& system) const {
    io::write_system_file(system, folder.path() / "system.yaml", "");
    folder.write("config.yaml", R"({system: system.yaml, output: out, inflows: {years: 2001-2002},
      horizon: {start_year: 2025, weeks: 3}, simulation: {years: 2001-2003}, training: {gap_paths: 0}})");
    ASSERT_TRUE(ended_with(train({"--force"}), 0));
    ASSERT_TRUE(ended_with(run({"simulate"}), 0));
  }

  /// Sums that must each come to 0: by week and place in Mm3, and by week, block and node in MW.
  std::map<std::string, double> imbalances() const {
    std::map<std::string, double> sums;
    const auto water = [&](const ResultRow& row, const char* place) -> double& {
      return sums[base::concat(row.text("sequence"), ' ', row.text("step"), ' ', row.text(place))];
    };
    const auto power = [&](const ResultRow& row, const char* node) -> double& {
      return sums[base::concat(row.text("sequence"), ' ', row.text("step"), row.text("block"),
                               row.text(node))];
    };
    const auto pass = [&](const ResultRow& row, double cumecs) {
      water(row, "from") -= cumecs * row["hours"] * 0.0036;
      if (row.text("to") != "SEA") water(row, "to") += cumecs * row["hours"] * 0.0036;
    };
    for (const ResultRow& row : table("reservoirs")) {
      water(row, "reservoir") += row["start_mm3"] + row["inflow_mm3"] - row["end_mm3"];
    }
    for (const ResultRow& row : table("arcs")) pass(row, row["flow_cumecs"]);
    for (const ResultRow& row : table("hydro_stations")) {
      pass(row, row["release_cumecs"] + row["spill_cumecs"]);
      power(row, "node") += row["generation_mw"];
    }
    for (const ResultRow& row : table("thermal_stations"))
      power(row, "node") += row["generation_mw"];
    for (const ResultRow& row : table("lines")) {
      power(row, "from") -= row["sent_mw"];
      power(row, "to") += row["received_mw"];
    }
    for (const ResultRow& row : table("nodes")) {
      power(row, "node") += row["fixed_mw"] + row["shed_mw"] - row["demand_mw"] - row["surplus_mw"];
      EXPECT_LE(row["shed_mw"], row["demand_mw"] + 1e-6);
    }
    return sums;
  }
};

TEST_F(WrittenResults, BalanceWaterAndEnergy) {
  for (int seed = 0; seed < kSystems / 2; ++seed) {
    run_on(random_system(seed));
    const std::map<std::string, double> sums = imbalances();
    EXPECT_EQ(sums.size(), 3U * 3 * (4 + 2 * 2));
    for (const auto& [where, sum] : sums) EXPECT_NEAR(sum, 0, 1e-6) << where << ", seed " << seed;
  }
}

}  // namespace
}  // namespace drsddp::testing
