#include "study/sequences.hpp"

#include <gtest/gtest.h>

#include <map>

#include "support/valley.hpp"

namespace drsddp::study {
namespace {

class InflowSequences : public ::testing::Test {
 protected:
  Sequences make(std::vector<hydro::UserSequence> own = {}) const {
    return make_sequences(make_case(system, settings), std::move(own));
  }
  hydro::Inflows record(int year, int week) const {
    return {system.catchments[0].inflow.at({year, week}),
            system.catchments[1].inflow.at({year, week})};
  }
  void expect_refusal(const std::string& words, std::vector<hydro::UserSequence> own = {}) const {
    try {
      make(std::move(own));
      ADD_FAILURE() << "accepted";
    } catch (const base::InputError& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  }

  hydro::System system = testing::valley_system();
  Settings settings = testing::valley_settings();
};

TEST_F(InflowSequences, ARecordFromWeek45RunsOnIntoTheNextYearUnadjusted) {
  settings.horizon.start.season = 45;
  settings.horizon.stages = 20;
  settings.inflows.dia_window = 4;
  settings.inflows.years = {2001, 2005};
  const Sequences sequences = make();
  EXPECT_EQ(sequences.name(1), "2004");
  EXPECT_EQ(sequences.inflows(1)[0], record(2004, 45));
  EXPECT_EQ(sequences.inflows(1)[19], record(2005, 12));
  EXPECT_EQ(sequences.held_out, 1);
}

TEST_F(InflowSequences, RunningOffTheRecordIsAnError) {
  settings.horizon.start.season = 51;
  settings.simulation.years = {2011};
  expect_refusal("2011 runs off the inflow record");
}

TEST_F(InflowSequences, AKnownFirstWeekIsSharedAndNeverScaled) {
  settings.inflows.first_stage_known = true;
  settings.simulation.inflow_scale = {{"all", 0.5}};
  const hydro::UserSequence own{"own", {{1, 2}, {3, 4}, {5, 6}}};
  EXPECT_EQ(make().inflows(1)[0], record(2010, 20));
  EXPECT_EQ(make({own}).inflows(0)[0], record(2010, 20));
  EXPECT_EQ(make({own}).inflows(0)[1], (hydro::Inflows{1.5, 2}));
  settings.simulation.samples = 5;
  EXPECT_EQ(make().inflows(4)[0], record(2010, 20));
}

TEST_F(InflowSequences, ACatchmentsOwnScaleReplacesThatOfAll) {
  settings.simulation.inflow_scale = {{"all", 0.5}, {"Lower", 0.25}};
  const hydro::Inflows recorded = record(2003, 21);
  EXPECT_EQ(make().inflows(0)[1], (hydro::Inflows{recorded[0] / 2, recorded[1] / 4}));
  EXPECT_TRUE(make().scaled);
  settings.simulation.inflow_scale = {{"Lowr", 0.5}};
  expect_refusal("Did you mean 'Lower'");
}

TEST_F(InflowSequences, SamplesDrawWholeWeeksIndependently) {
  settings.horizon.start.season = 52;
  settings.simulation.samples = 4000;
  const Sequences sequences = make();
  using Pair = std::pair<hydro::Inflows, hydro::Inflows>;
  std::map<Pair, int> drawn;
  for (int s = 0; s < sequences.count; ++s) {
    ++drawn[{sequences.inflows(s)[0], sequences.inflows(s)[1]}];
  }
  for (const int first : {2003, 2004}) {
    for (const int second : {2003, 2004}) {
      // Four standard deviations of a binomial count.
      EXPECT_NEAR((drawn[{record(first, 52), record(second, 1)}]), 1000, 110);
    }
  }
  EXPECT_EQ(drawn.size(), 4U);
}

TEST_F(InflowSequences, SamplesOfTheTrainingYearsFollowTheNominalDistribution) {
  settings.inflows.year_weights = {{2000, 0}, {2001, 3}};
  settings.inflows.dia_window = 3;
  settings.simulation.years = settings.inflows.years;
  settings.simulation.samples = 4000;
  const Sequences sequences = make();
  const auto outcomes = hydro::outcomes_by_season(system, settings.inflows)[20];
  std::map<hydro::Inflows, int> drawn;
  for (int s = 0; s < sequences.count; ++s) ++drawn[sequences.inflows(s)[1]];
  EXPECT_EQ(drawn.size(), 2U);
  EXPECT_NEAR(drawn[outcomes[1].noise], 3000, 110);
  EXPECT_EQ(sequences.held_out, 0);
}

TEST_F(InflowSequences, SettingsThatContradictEachOtherAreRefused) {
  settings.simulation.cycles = 2;
  expect_refusal("needs a steady-state policy");
  settings.simulation.cycles = 1;
  settings.simulation.worst_case = true;
  expect_refusal("none can be sampled", {{"own", {{1, 2}, {3, 4}, {5, 6}}}});
  settings.simulation.inflow_scale = {{"all", 0.5}};
  expect_refusal("unscaled");
}

}  // namespace
}  // namespace drsddp::study
