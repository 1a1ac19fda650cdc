#include "store/policy_record.hpp"

#include "policy_test_support.hpp"
#include "store/policy_json.hpp"

namespace drsddp::testing {
namespace {

using io::Fit;

/// The differences, a line each, between the case as it is written and as it is after `change`.
std::string differences_after(const std::function<void(const three_lakes::Folder&)>& change,
                              const std::vector<io::Override>& overrides, Fit last) {
  const three_lakes::Folder folder;
  const io::PolicyRecord saved = io::record_of(read_case(folder));
  change(folder);
  return base::join(io::differences(saved, io::record_of(read_case(folder, overrides)), last),
                    "\n");
}

std::string differences_of_edit(const std::string& file, const std::string& from,
                                const std::string& to, Fit last = Fit::system) {
  return differences_after([&](const three_lakes::Folder& folder) { folder.edit(file, from, to); },
                           {}, last);
}

std::string differences_of_setting(const std::string& key, const std::string& value, Fit last) {
  return differences_after([](const three_lakes::Folder&) {}, {{key, value}}, last);
}

TEST(PolicyRecord, IgnoresHowTheSystemIsWritten) {
  const auto reverse = [](const three_lakes::Folder& folder) { folder.write_system(true); };
  EXPECT_EQ(differences_after(reverse, {}, Fit::run), "");
  EXPECT_EQ(differences_of_edit("system.yaml", "Taupo: {", "TAUPO: {", Fit::run), "");
  EXPECT_EQ(differences_of_edit("system.yaml", "max_mm3: 500",
                                "max_mm3: {weeks: {1-5: 9}, otherwise: 500}"),
            "");
  EXPECT_EQ(differences_of_edit("system.yaml",
                                "lines:", "lines:\n  - {from: North, to: South, capacity_mw: 250}"),
            "");
}

TEST(PolicyRecord, IgnoresWhatTrainingNeverReads) {
  EXPECT_EQ(differences_of_edit("inflows.csv", "2014,21,", "2014,21,1", Fit::run), "");
  EXPECT_EQ(differences_of_setting("simulation.years", "2014", Fit::run), "");
  EXPECT_EQ(differences_of_setting("training.threads", "3", Fit::run), "");
}

TEST(PolicyRecord, NamesADifferenceInTheSystem) {
  EXPECT_EQ(differences_of_edit("system.yaml", "capacity_mw: 90", "capacity_mw: 95"),
            "thermal station Gas: capacity_mw is 95 here, and 90 in the policy");
  EXPECT_EQ(differences_of_edit("system.yaml", "night: 300", "night: 301"),
            "node North: demand_mw has other values than the policy was trained on");
  EXPECT_EQ(differences_of_edit("system.yaml", "Coal", "Wood"),
            "thermal station Wood is here, but not in the policy\n"
            "thermal station Coal is in the policy, but not here");
  EXPECT_EQ(differences_of_setting("horizon.weeks", "9", Fit::run),
            "horizon: weeks is 9 here, and 8 in the policy");
}

TEST(PolicyRecord, PutsEachSettingAtItsLevel) {
  const std::vector<std::pair<io::Override, Fit>> levels{
      {{"inflows.years", "2001-2011"}, Fit::inflows},
      {{"inflows.dia_window", "3"}, Fit::inflows},
      {{"inflows.half_life_years", "5"}, Fit::inflows},
      {{"risk.radius", "0.2"}, Fit::risk},
      {{"risk.radius_by_week", "{22: 0.2}"}, Fit::risk},
      {{"risk.measure", "wasserstein"}, Fit::risk},
      {{"training.seed", "2"}, Fit::method},
      {{"training.forward_paths", "2"}, Fit::method},
      {{"training.iterations", "21"}, Fit::run},
      {{"solver.kernel", "false"}, Fit::run}};
  for (const auto& [setting, level] : levels) {
    const auto below = static_cast<Fit>(static_cast<int>(level) - 1);
    EXPECT_NE(differences_of_setting(setting.key, setting.value, level), "") << setting.key;
    EXPECT_EQ(differences_of_setting(setting.key, setting.value, below), "") << setting.key;
  }
  EXPECT_NE(differences_of_edit("inflows.csv", "2003,21,", "2003,21,1", Fit::inflows), "");
  EXPECT_EQ(differences_of_edit("system.yaml", "initial_mm3: 40", "initial_mm3: 41", Fit::inflows),
            "");
  EXPECT_NE(differences_of_edit("system.yaml", "initial_mm3: 40", "initial_mm3: 41", Fit::start),
            "");
}

hydro::System with_every_feature(hydro::System system) {
  const auto constant = hydro::Series::constant;
  system.reservoirs[0].contingent = {{constant(-10), constant(900)}};
  system.arcs = {{"Taupo", "SEA", constant(2), constant(50), 3, 4}};
  system.hydro_stations[0].spillway_max_cumecs = 30;
  system.fuels = {{"gas", constant(6), 0.05}};
  system.thermal_stations[0].fuel = "gas";
  system.thermal_stations[0].heat_rate_gj_per_mwh = 8;
  system.fixed_stations = {{"Wind", "North", constant(20)}};
  system.lines[0].losses = {{100, 0.01}, {250, 0.04}};
  system.energy_limits = {{"cap", "North", "all", {"peak"}, false, constant(5), constant(1)}};
  system.decision_rules = {
      {.station = "Dam", .reservoir = "Taupo", .intercept_mwh = 9e4, .seasons = {21}}};
  system.terminal_value = {{100, 80}};
  return system;
}

// The formulation is the judge: whatever changes a weekly LP must change the record.
TEST(PolicyRecord, MissesNoChangeToTheWeeklyProblems) {
  study::Case plain = read_case(three_lakes::Folder());
  plain.settings.horizon.terminal_value = true;
  hydro::System system = with_every_feature(plain.system);
  const study::Case before = study::make_case(system, plain.settings);
  const auto expect_seen = [&](auto& value, auto changed) {
    const auto original = std::exchange(value, changed);
    const study::Case after = study::make_case(system, plain.settings);
    EXPECT_FALSE(after.formulation.problem == before.formulation.problem);
    EXPECT_FALSE(io::differences(io::record_of(before), io::record_of(after), Fit::system).empty());
    value = original;
  };
  hydro::HydroStation& dam = system.hydro_stations[0];
  hydro::ThermalStation& gas = system.thermal_stations[0];
  hydro::Arc& arc = system.arcs[0];
  hydro::Line& line = system.lines[0];
  hydro::EnergyTranche& cap = system.energy_limits[0];
  hydro::DecisionRule& rule = system.decision_rules[0];
  for (hydro::Series* series :
       {&system.hours, &system.nodes[0].demand_mw, &system.reservoirs[0].max_storage,
        &system.reservoirs[0].contingent[0].level_mm3,
        &system.reservoirs[0].contingent[0].penalty_per_mm3_stage, &dam.outage_mw, &gas.outage_mw,
        &line.outage_mw, &system.fuels[0].price_per_gj, &system.fixed_stations[0].output_mw,
        &system.fixed_stations[0].outage_mw, &system.carbon_price_per_tonne,
        &system.shedding[0].limit, &system.shedding[0].price_per_mwh, &cap.limit,
        &cap.price_per_mwh, &dam.specific_power, &arc.min_cumecs, &arc.max_cumecs}) {
    expect_seen(series->values[0], series->values[0] + 0.25);
  }
  for (double* number :
       {dam.capacity_mw.values.data(), &dam.om_cost_per_mwh, gas.capacity_mw.values.data(),
        &gas.heat_rate_gj_per_mwh, gas.om_cost_per_mwh.values.data(), &line.losses[0].up_to_mw,
        &line.losses[0].fraction, &rule.intercept_mwh, &rule.slope_mwh_per_mm3,
        &system.terminal_value[0].up_to_gwh, &system.terminal_value[0].value_per_mwh,
        &system.flow_penalties.above_max_per_mwh}) {
    expect_seen(*number, *number + 0.01);
  }
  for (std::optional<double>* limit :
       {&dam.spillway_max_cumecs, &dam.overspill_penalty_per_1000m3,
        &arc.below_min_penalty_per_1000m3, &arc.above_max_penalty_per_1000m3}) {
    expect_seen(*limit, 7.5);
  }
  expect_seen(line.capacity_mw.values[0], 200.0);
  expect_seen(dam.node, "North");
  expect_seen(dam.to, "SEA");
  expect_seen(gas.node, "South");
  expect_seen(gas.first_stage, hydro::Date{2025, 22});
  expect_seen(gas.last_stage, hydro::Date{2025, 22});
  expect_seen(system.shedding[0].limit_is_share, false);
  expect_seen(system.shedding[0].sector, "homes");
  expect_seen(cap.blocks[0], "night");
  expect_seen(cap.applies.values[0], 0.0);
  expect_seen(rule.sense, hydro::DecisionRule::Sense::at_least);
  expect_seen(rule.flow, hydro::DecisionRule::Flow::spill);
  expect_seen(rule.seasons[0], 22);
}

TEST(PolicyJson, ReadsBackTheSameRecord) {
  io::PolicyRecord record = io::record_of(read_case(
      three_lakes::Folder(),
      {{"risk", "{measure: cvar, weight: 0.5, tail: 0.3}"}, {"horizon.annual_discount", "0.9"}}));
  record.has_foreign_cuts = true;
  record.initial_cuts = "abc";
  const io::PolicyManifest read = io::parse_policy_json(io::policy_json({record, 3, "f"}), "p");
  EXPECT_TRUE(read.record == record);
  EXPECT_EQ(read.cuts, 3);
  EXPECT_EQ(read.cuts_fingerprint, "f");
}

TEST(PolicyJson, RefusesANewerFormatAndDamage) {
  const std::string whole = io::policy_json({io::record_of(read_case(three_lakes::Folder()))});
  const auto parse_with = [&](const std::string& from, const std::string& to) {
    std::string text = whole;
    io::parse_policy_json(text.replace(text.find(from), from.size(), to), "policy.json");
  };
  expect_refusal([&] { parse_with("\"format_version\": 1", "\"format_version\": 5"); },
                 "newer drsddp");
  expect_refusal([&] { parse_with("\"format_version\": 1", "\"format_version\": 2"); },
                 "inflow_model");
  expect_refusal([&] { parse_with("\"stages\"", "\"other\""); },
                 "policy.json: the file is damaged");
  expect_refusal([&] { parse_with("\"Taupo\"", "\"Tekapo\""); }, "damaged");
  expect_refusal([&] { parse_with("\"weeks\": \"8\"", "\"weeks\": \"9\""); }, "damaged");
  expect_refusal([&] { io::parse_policy_json(whole.substr(0, 500), "p"); }, "damaged");
}

}  // namespace
}  // namespace drsddp::testing
