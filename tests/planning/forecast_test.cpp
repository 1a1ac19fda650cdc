#include "base/random.hpp"
#include "study/inflow_memory.hpp"
#include "study/sequences.hpp"
#include "support/small_town.hpp"
#include "support/whole_tree.hpp"

namespace drsddp::testing {
namespace {

using ::testing::HasSubstr;

const io::Override kForecast{"inflows.forecast", "forecast.csv", "file"};

/// Two rivers whose dry spells last, over four weeks from week 10.
class Forecasts : public ::testing::Test {
 protected:
  Forecasts() {
    base::Random random = base::Random::keyed(7);
    std::string record = "year,week,Upper,Lower\n";
    double wetness = 0;
    for (int week = 0; week < 4 * 52; ++week) {
      wetness = 0.85 * wetness + 0.25 * random.normal();
      record += base::concat(2001 + week / 52, ',', week % 52 + 1, ',', 60 * std::exp(wetness), ',',
                             20 * std::exp(wetness + 0.2 * random.normal()), '\n');
    }
    written.write("record.csv", record);
  }

  static constexpr const char* kEnsemble = R"(member,weight,year,week,Lower,Upper
dry,1,2025,10,8,25
dry,1,2025,11,6,20
dry,1,2025,12,5,15
mean,2,2025,10,20,60
mean,2,2025,11,22,55
mean,2,2025,12,18,65
wet,1,2025,10,30,110
wet,1,2025,11,45,140
wet,1,2025,12,35,120
)";

  WrittenCase written{R"(
nodes: {Town: {demand_mw: 160}}
reservoirs: {Upper: {initial_mm3: 30, max_mm3: 90}, Lower: {initial_mm3: 10, max_mm3: 30}}
hydro_stations:
  Top: {from: Upper, to: Lower, capacity_mw: 110, mw_per_cumec: 1}
  Bottom: {from: Lower, to: SEA, capacity_mw: 70, mw_per_cumec: 0.5}
thermal_stations: {Gas: {capacity_mw: 40, om_cost_per_mwh: 80}, Oil: {capacity_mw: 30, om_cost_per_mwh: 200}}
shedding: [{price_per_mwh: 2000}]
inflows_cumecs: record.csv
)",
                      "horizon: {start_year: 2025, start_week: 10, weeks: 4}\ninflows: {years: "
                      "2001-2004, model: memory}\n"};
};

TEST(WorkedForecast, TheAmbiguitySetIsOverItsWeightedMembers) {
  WrittenCase written(kSmallTown, kTwoWeeks);
  written.write("forecast.csv",
                "member,year,week,Lake,weight\na,2025,1,30,1\na,2025,2,30,1\nb,2025,1,30,3\nb,2025,"
                "2,180,3\n");
  for (const double radius : {0.0, 0.2, 0.6}) {
    EXPECT_NEAR(written.lower_bound(20, {kForecast, {"risk.radius", base::concat(radius)}}),
                small_town_cost(0.25 + radius / std::sqrt(2)), 0.01);
  }
  EXPECT_THAT(words_of(written.warnings()), HasSubstr("drawn afresh each week"));
}

TEST_F(Forecasts, OneMemberOverTheWholeHorizonCostsWhatForesightDoes) {
  const std::vector<std::string> steps{"30,10", "20,6", "150,40", "10,3"};
  std::string forecast = "year,week,Upper,Lower\n";
  std::string sequence = "sequence,step,Upper,Lower\n";
  for (int t = 0; t < 4; ++t) {
    forecast += base::concat("2025,", 10 + t, ',', steps[t], '\n');
    sequence += base::concat("it,", t + 1, ',', steps[t], '\n');
  }
  written.write("forecast.csv", forecast);
  written.write("sequence.csv", sequence);
  written.lower_bound(5);
  written.simulated_cost(
      {{"simulation.sequences", "sequence.csv", "file"}, {"simulation.foresight", "true"}});
  const double foresight = written.results("simulation/costs.csv").at(0)["foresight_cost"];
  for (const char* model : {"independent", "memory", "par"}) {
    EXPECT_NEAR(
        written.lower_bound(60, {kForecast, {"inflows.model", model}, {"risk.radius", "0.3"}}),
        foresight, 1e-7 * foresight)
        << model;
  }
}

TEST_F(Forecasts, AnEnsembleMatchesTheWholeTree) {
  written.write("forecast.csv", kEnsemble);
  for (const double radius : {0.0, 0.15, 0.5}) {
    const workflow::Study study = written.study({kForecast, {"risk.radius", base::concat(radius)}});
    const model::MultistageProblem problem = study.load().study_case.formulation.problem;
    ASSERT_EQ(problem.stages[2].outcomes.size(), 3U);
    ASSERT_EQ(problem.stages[3].outcomes.size(), 4U);
    const double optimum =
        WholeTree::solve(problem, {.radius = radius}, 0, problem.initial_state).value_or(0);
    EXPECT_NEAR(train_up_to(study, optimum * (1 - 1e-7), 3200), optimum, 1e-6 * optimum) << radius;
  }
}

TEST_F(Forecasts, APathThatKeepsToAMemberIsThatMemberAndADryStartLasts) {
  written.write("forecast.csv", kEnsemble);
  const study::Case study_case = written.study({kForecast}).load().study_case;
  const inflows::Process process = study::process_of(study_case);
  const auto upper_along = [&](const std::vector<int>& outcomes) {
    inflows::Memory memory = study_case.initial_memory();
    std::vector<double> upper;
    for (const int outcome : outcomes) {
      const hydro::Date date{2025, 10 + base::count(upper)};
      const hydro::Inflows cumecs = model::noise_of(process.outcomes_at(date)[outcome], memory);
      EXPECT_GE(std::ranges::min(cumecs), 0);
      upper.push_back(cumecs[0]);
      memory = process.after(date, memory, cumecs);
    }
    return upper;
  };
  const auto is_near = ::testing::DoubleNear(1e-9);
  EXPECT_THAT(upper_along({0, 0, 0}), ::testing::Pointwise(is_near, {25, 20, 15}));
  EXPECT_THAT(upper_along({2, 2, 2}), ::testing::Pointwise(is_near, {110, 140, 120}));
  EXPECT_LT(upper_along({0, 0, 2}).back(), 120);
  EXPECT_LT(upper_along({0, 0, 0, 1}).back(), upper_along({2, 2, 2, 1}).back());
}

TEST_F(Forecasts, AFactorScalesItsOwnWeeksAndNoOthers) {
  written.write("factors.csv", "year,week,Upper,all\n2025,10,0.5,\n2025,11,,0.8\n");
  const auto drawn = [&](std::vector<io::Override> overrides) {
    overrides.push_back({"simulation.samples", "5"});
    return study::make_sequences(written.study(overrides).load().study_case);
  };
  const study::Sequences usual = drawn({});
  const study::Sequences scaled = drawn({{"inflows.factors", "factors.csv", "file"}});
  const std::vector<std::vector<double>> factors{{0.5, 1}, {0.8, 0.8}, {1, 1}, {1, 1}};
  for (int sequence = 0; sequence < usual.count; ++sequence) {
    for (int t = 0; t < 4; ++t) {
      for (const int c : {0, 1})
        EXPECT_NEAR(scaled.inflows(sequence)[t][c], factors[t][c] * usual.inflows(sequence)[t][c],
                    1e-9);
    }
  }
  const workflow::Study study = written.study({{"inflows.factors", "factors.csv", "file"}});
  const model::MultistageProblem problem = study.load().study_case.formulation.problem;
  const double optimum = WholeTree::solve(problem, {}, 0, problem.initial_state).value_or(0);
  EXPECT_NEAR(train_up_to(study, optimum * (1 - 1e-7), 3200), optimum, 1e-6 * optimum);
}

TEST_F(Forecasts, APolicyKnowsItsForecastAndRecordedYearsDoNotFollowIt) {
  written.write("forecast.csv", kEnsemble);
  written.lower_bound(5, {kForecast});
  written.simulated_cost({kForecast});
  EXPECT_THAT(words_of(written.warnings()), HasSubstr("the simulated sequences do not follow it"));
  written.study({kForecast}).water_values({}, {.levels = 2});
  EXPECT_EQ(written.results("water-values/weights.csv").size(), 4U);
  EXPECT_THAT([&] { written.study().water_values(); },
              ::testing::ThrowsMessage<base::InputError>(HasSubstr("its forecast")));
}

TEST_F(Forecasts, EachFaultIsNamedWithItsLine) {
  const std::string head = "member,year,week,Upper,Lower\na,2025,10,50,20\n";
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {head + "a,2025,11,50,20\nb,2025,10,40,20\n",
            "forecast.csv:4: member 'b' has no row for 2025 week 11"},
           {head + "a,2025,12,50,20\n", "forecast.csv:2: member 'a' has no row for 2025 week 11"},
           {head + ",2025,11,50,20\n", "forecast.csv:3: the row has no member"},
           {head + "a,2025,10,51,20\n", "forecast.csv:3: 2025 week 10 is already on line 2"},
           {head + "a,2025,11,,20\n", "forecast.csv:3: "},
           {"year,week,Upper,Lower\n2025,9,50,20\n", "the forecast has no row for 2025 week 10"},
           {"year,week,Uper,Lower\n2025,10,50,20\n", "Did you mean 'Upper'"},
           {"year,week,Upper\n2025,10,50\n", "no column is headed 'Lower'"},
           {"year,week,Upper,Lower,weight\n2025,10,50,20,1\n2025,11,50,20,2\n",
            "forecast.csv:3: the weight"}}) {
    written.write("forecast.csv", text);
    EXPECT_THAT(words_of(written.errors({kForecast})), HasSubstr(words));
  }
  written.write("forecast.csv", head + "a,2025,9,50,20\na,2025,11,50000,20\n");
  EXPECT_EQ(words_of(written.errors({kForecast})), "");
  EXPECT_THAT(words_of(written.warnings()),
              ::testing::AllOf(HasSubstr(":3: the rows outside"),
                               HasSubstr(":4: 50000 cumecs is far above")));
  written.write("factors.csv", "year,week,Upper\n2025,10,\n");
  EXPECT_THAT(words_of(written.errors({{"inflows.factors", "factors.csv", "file"}})),
              HasSubstr("there are no factors"));
  written.write("factors.csv", "year,week,Upper\n2025,10,80\n");
  EXPECT_THAT(words_of(written.errors({{"inflows.factors", "factors.csv", "file"}})),
              HasSubstr("such as 0.8 for 80%"));
}

}  // namespace
}  // namespace drsddp::testing
