#include "results/simulation_folder.hpp"

#include <gtest/gtest.h>

#include <set>

#include "support/result_table.hpp"
#include "support/valley.hpp"

namespace drsddp::io {
namespace {

using testing::read_results;
using testing::ResultRow;

class SimulationFiles : public ::testing::Test {
 protected:
  void simulate(std::vector<hydro::UserSequence> own = {}, bool finish = true) const {
    const study::Case study_case = study::make_case(testing::valley_system(), settings);
    const study::Sequences sequences = study::make_sequences(study_case, std::move(own));
    SimulationFolder files(folder, study_case, sequences);
    const auto totals = study::simulate(study_case, testing::train_case(study_case).state.policy,
                                        sequences, [&](const auto& each) { files.add(each); });
    if (finish) files.commit(totals, {}, {"version: 1\n", "abc"});
  }

  static std::set<std::string> names_in(const std::filesystem::path& place) {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(place)) {
      names.insert(entry.path().filename());
    }
    return names;
  }

  study::Settings settings = testing::valley_settings();
  testing::ScratchDir scratch;
  std::filesystem::path folder = scratch.path() / "simulation";
};

TEST_F(SimulationFiles, NothingStaysFromAnEarlierSimulationButTheUsersOwnFiles) {
  simulate();
  EXPECT_EQ(names_in(folder).size(), 22U);
  scratch.write("simulation/plots/mine.txt", "keep");
  settings.simulation.detail = study::SimulationSettings::Detail::costs;
  simulate();
  EXPECT_EQ(names_in(folder),
            (std::set<std::string>{"about.csv", "audit.csv", "block_prices.csv", "costs.csv",
                                   "extremes.csv", "plots", "capacity_values.csv", "prices.csv",
                                   "revenues.csv", "shortage.csv", "reservoirs_summary.csv",
                                   "settings.yaml", "stations_summary.csv", "summary.csv",
                                   "weekly_summary.csv"}));
  EXPECT_EQ(testing::read_bytes(folder / "plots/mine.txt"), "keep");
  EXPECT_EQ(names_in(scratch.path()), std::set<std::string>{"simulation"});
}

TEST_F(SimulationFiles, AnUnfinishedSimulationLeavesTheLastOneAsItWas) {
  simulate();
  const std::string before = testing::read_bytes(folder / "weekly.csv");
  settings.simulation.years = {2007};
  simulate({}, false);
  EXPECT_EQ(testing::read_bytes(folder / "weekly.csv"), before);
  EXPECT_EQ(names_in(scratch.path()), std::set<std::string>{"simulation"});
}

TEST_F(SimulationFiles, AKillBetweenTheRenamesLosesNoneOfTheUsersFiles) {
  scratch.write(".simulation.replaced/mine.txt", "keep");
  scratch.write(".simulation.partial/half.tmp", "");
  simulate();
  EXPECT_EQ(testing::read_bytes(folder / "mine.txt"), "keep");
  EXPECT_FALSE(exists(folder / "half.tmp"));
}

TEST_F(SimulationFiles, OneSequenceHasAnEmptySpreadAndItsNameStaysText) {
  simulate({{"=1+1", {{1, 2}, {3, 4}, {5, 6}}}});
  const ResultRow total = read_results(folder / "summary.csv").front();
  EXPECT_EQ(total.text("quantity"), "total_cost");
  EXPECT_EQ(total.text("standard_deviation"), "");
  EXPECT_EQ(total.text("standard_error"), "");
  EXPECT_EQ(total["mean"], read_results(folder / "costs.csv").front()["total_cost"]);
  EXPECT_NE(testing::read_bytes(folder / "costs.csv").find("'=1+1"), std::string::npos);
}

TEST_F(SimulationFiles, DiscountedWeeksAddUpToTheCosts) {
  settings.horizon.annual_discount = 0.05;
  simulate();
  std::map<std::string, double> sums;
  for (const ResultRow& week : read_results(folder / "weekly.csv")) {
    sums[week.text("sequence")] +=
        week["discount_factor"] * (week["operating_cost"] + week["terminal_cost"]);
  }
  ASSERT_EQ(sums.size(), 2U);
  for (const ResultRow& row : read_results(folder / "costs.csv")) {
    EXPECT_NEAR(sums.at(row.text("sequence")), row["total_cost"], 1e-6);
    EXPECT_EQ(row["total_cost"], row["operating_cost"] + row["terminal_cost"]);
  }
}

TEST_F(SimulationFiles, TheWeeklySummaryAgreesWithTheDetail) {
  simulate();
  std::map<std::string, double> expected;
  const auto add = [&](const ResultRow& row, const std::string& label, double amount) {
    expected[row.text("step") + label] += amount / 2;
  };
  for (const ResultRow& row : read_results(folder / "reservoirs.csv")) {
    add(row, "storage_mm3" + row.text("reservoir"), row["end_mm3"]);
    add(row, "stored_gwh", row["end_mm3"] * (row.text("reservoir") == "Upper" ? 0.35 : 0.1));
  }
  for (const ResultRow& row : read_results(folder / "thermal_stations.csv")) {
    add(row, "fuel_generation_mwhGas", row["hours"] * row["generation_mw"]);
  }
  for (const ResultRow& row : read_results(folder / "nodes.csv")) {
    add(row, "node_price_per_mwhTown", row["hours"] * row["price_per_mwh"] / 168);
  }
  std::map<std::string, double> means;
  for (const ResultRow& row : read_results(folder / "weekly_summary.csv")) {
    means[row.text("step") + row.text("quantity") + row.text("name")] = row["mean"];
  }
  ASSERT_EQ(expected.size(), 3U * 5);
  for (const auto& [label, mean] : expected) EXPECT_NEAR(means.at(label), mean, 1e-8) << label;
}

}  // namespace
}  // namespace drsddp::io
