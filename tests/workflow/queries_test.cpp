#include <gmock/gmock.h>

#include <cmath>

#include "support/three_lakes.hpp"
#include "workflow/policy_queries.hpp"

namespace drsddp::workflow {
namespace {

/// The case is worked by hand in its config. 12.096 Mm3 in Upper makes 30 MW for a week.
class TwoReservoirQueries : public ::testing::Test {
 protected:
  PolicyQueries trained(const std::string& radius) {
    const Study study{testing::source_dir() / "configs/two-reservoirs.yaml",
                      {{"output", (scratch.path() / radius).string()}, {"risk.radius", radius}},
                      observer};
    return {study, study.train().folder};
  }

  static std::vector<double> numbers(const io::ResultTable& table, const std::string& column) {
    std::vector<double> values;
    for (const auto& cell : table.cells<io::ResultColumn::Numbers>(column))
      values.push_back(cell.value_or(NAN));
    return values;
  }

  static std::vector<double> thermal_mw(const PolicyQueries& queries, int step,
                                        const NamedValues& storage, double inflow) {
    std::vector<double> mw;
    queries.decide(step, storage, {"inflow", {{"Upper", inflow}}},
                   [&](const io::ResultTable& table) {
                     if (table.name == "thermal_stations") mw = numbers(table, "generation_mw");
                   });
    return mw;
  }

  static auto are_near(const std::vector<double>& expected) {
    return ::testing::Pointwise(::testing::DoubleNear(1e-6), expected);
  }

  testing::ScratchDir scratch;
  Observer observer;
  NamedValues low{"storage", {{"upper", 12.096}, {"Lower", 0}}};
};

// A dry week 2 adds 30 MW, which leaves 50 MW of gas and 40 of diesel. A wet one costs nothing.
TEST_F(TwoReservoirQueries, ValuesAreThoseOfTheWorstCase) {
  const double dry = 0.5 + 0.2 / std::sqrt(2);
  const PolicyQueries queries = trained("0.2");
  const PolicyQueries::Values values = queries.values(2, low);
  EXPECT_NEAR(values.cost_to_go, dry * 168 * (80 * 50 + 140 * 40), 0.01);
  EXPECT_THAT(numbers(values.reservoirs, "water_value_per_mwh"), are_near({dry * 140, dry * 140}));
  EXPECT_NEAR(queries.values(1, {}).cost_to_go, 168 * (80 * 50 + dry * (80 * 50 + 140 * 40)), 0.01);
}

TEST_F(TwoReservoirQueries, DecisionsFollowTheRadiusTheStorageAndTheInflow) {
  const PolicyQueries neutral = trained("0");
  EXPECT_THAT(thermal_mw(neutral, 1, {}, 20), are_near({20, 0}));
  EXPECT_THAT(thermal_mw(trained("0.2"), 1, {}, 20), are_near({50, 0}));
  EXPECT_THAT(thermal_mw(neutral, 2, low, 10), are_near({50, 55}));
}

TEST_F(TwoReservoirQueries, NothingIsGuessedOrExtrapolated) {
  const PolicyQueries queries = trained("0");
  const auto refusal = [&](int step, const NamedValues& storage) -> std::string {
    try {
      queries.values(step, storage);
    } catch (const base::InputError& error) {
      return error.what();
    }
    return "";
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(refusal(3, low), HasSubstr("from 1 to 2"));
  EXPECT_THAT(refusal(2, {"", {{"Upper", 1}}}), HasSubstr("'Lower' is missing"));
  EXPECT_THAT(refusal(1, {"", {{"Uper", 1}}}), HasSubstr("Did you mean 'Upper'?"));
  EXPECT_THAT(refusal(1, {"", {{"Upper", 1}, {"UPPER", 2}}}), HasSubstr("given twice"));
  EXPECT_THAT(refusal(1, {"", {{"Upper", 121}}}), HasSubstr("from 0 to 120"));
  EXPECT_THAT(refusal(1, {"", {{"Upper", NAN}}}), HasSubstr("not finite"));
}

TEST(Bound, StopsWhileItIsStillChoosingItsPoints) {
  struct Impatient : Observer {
    void on_step(const std::string& /*text*/, int /*done*/, int /*total*/) override { ++steps; }
    bool should_stop() override { return stops; }
    bool stops = false;
    int steps = 0;
  } observer;
  const testing::three_lakes::Folder folder;
  const Study study{folder.path() / "config.yaml", {{"training.iterations", "2"}}, observer};
  study.train();
  observer.stops = true;
  EXPECT_THROW(study.bound(), Interrupted);
  EXPECT_EQ(observer.steps, 0);
}

}  // namespace
}  // namespace drsddp::workflow
