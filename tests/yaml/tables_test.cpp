#include <algorithm>
#include <cmath>

#include "ambiguity/measures.hpp"
#include "store/record_parts.hpp"
#include "support/same_values.hpp"
#include "yaml/support.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::testing {
namespace {

struct AnyMember {
  template <typename Member>
  operator Member() const {
    throw std::logic_error("only its type is used");
  }
};

/// The most initialisers that the struct takes.
template <typename Struct, typename... Members>
constexpr int member_count() {
  if constexpr (requires { Struct{Members{}..., AnyMember{}}; }) {
    return member_count<Struct, Members..., AnyMember>();
  } else {
    return sizeof...(Members);
  }
}

/// By key, how many members the table of each kind of thing reaches.
void count_reached(const std::string& key, const hydro::Thing& thing, bool is_named,
                   std::map<std::string, int>& counts) {
  int members =
      (is_named ? 1 : 0) + (thing.origin != nullptr ? 1 : 0) + (thing.into_energy ? 1 : 0);
  for (const hydro::Property& property : thing.properties) {
    const auto* varying = std::get_if<hydro::Varying>(&property.value);
    members += varying != nullptr && varying->is_share != nullptr ? 2 : 1;
    if (const auto* things = std::get_if<hydro::Things>(&property.value)) {
      count_reached(property.key, things->add ? things->add() : things->all.front(),
                    things->form == hydro::Things::Form::by_name, counts);
    }
  }
  counts[key] = members;
}

TEST(SystemTable, HasARowForEveryMemberOfEveryStruct) {
  using namespace hydro;
  System blank;
  std::map<std::string, int> reached;
  count_reached("system", describe(blank), false, reached);
  const std::map<std::string, int> members{
      {"system", member_count<System>() + 1},  // Two keys share the catchments.
      {"nodes", member_count<Node>()},
      {"lines", member_count<Line>()},
      {"losses", member_count<LossTranche>()},
      {"reservoirs", member_count<Reservoir>()},
      {"contingent", member_count<ContingentTranche>()},
      {"levels", member_count<LevelPoint>()},
      {"head_planes", member_count<HeadPlane>()},
      {"tailwater_rise", member_count<RisePoint>()},
      {"junctions", member_count<Junction>()},
      {"fillings", member_count<Filling>()},
      {"reservoir_groups", member_count<ReservoirGroup>()},
      {"members", member_count<GroupMember>()},
      {"commitments", member_count<Commitment>()},
      {"pumps", member_count<Pump>()},
      {"withdrawals", member_count<Withdrawal>()},
      {"constraints", member_count<UserConstraint>()},
      {"terms", member_count<ConstraintTerm>()},
      {"arcs", member_count<Arc>()},
      {"hydro_stations", member_count<HydroStation>() + member_count<Flexibility>() - 1},
      {"stock", member_count<FuelStock>()},
      {"offers", member_count<FuelOffer>()},
      {"contracts", member_count<Contract>()},
      {"fuels", member_count<Fuel>()},
      {"thermal_stations", member_count<ThermalStation>() + member_count<Flexibility>() - 1},
      {"renewable_stations", member_count<RenewableStation>()},
      {"batteries", member_count<Battery>()},
      {"reserves", member_count<Reserve>()},
      {"blocks_from_hours", member_count<BlocksFromHours>()},
      {"fixed_stations", member_count<FixedStation>()},
      {"shedding", member_count<SheddingTranche>()},
      {"energy_limits", member_count<EnergyTranche>()},
      {"decision_rules", member_count<DecisionRule>()},
      {"terminal_value", member_count<TerminalTranche>()},
      {"penalties", member_count<FlowPenalties>()}};
  EXPECT_EQ(reached, members);
}

// A JADE folder leaves the struct's default, and a system file the table's.
void expect_usual_values(const hydro::Thing& thing) {
  for (const hydro::Property& property : thing.properties) {
    const std::string key = property.key;
    if (const auto* number = std::get_if<hydro::Number>(&property.value)) {
      EXPECT_EQ(number->value().value_or(0), property.use.usual) << key;
    } else if (const auto* choice = std::get_if<hydro::Choice>(&property.value)) {
      EXPECT_EQ(choice->chosen, property.use.usual) << key;
    } else if (const auto* things = std::get_if<hydro::Things>(&property.value)) {
      expect_usual_values(things->add ? things->add() : things->all.front());
    } else if (const auto* varying = std::get_if<hydro::Varying>(&property.value)) {
      if (key == "hours_per_block" || key == "max_share") continue;  // A folder always has these.
      EXPECT_EQ(varying->series->values, std::vector{property.use.usual}) << key;
    }
  }
}

TEST(SystemTable, HasTheDefaultsOfTheStructs) {
  hydro::System blank;
  expect_usual_values(describe(blank));
}

/// Gives a property another value, which shows in the first three weeks of 2025.
struct Alter {
  void operator()(const hydro::Number& number) const {
    std::visit([&](auto* member) { *member = number.value().value_or(0) + 0.25; }, number.member);
  }
  void operator()(const hydro::Varying& varying) const {
    for (double& value : varying.series->values) value = std::isinf(value) ? 1 : value + 0.25;
  }
  void operator()(const hydro::Name& name) const { *name.text += "2"; }
  void operator()(const hydro::Choice& choice) const { choice.choose(choice.chosen == 0 ? 1 : 0); }
  void operator()(const hydro::Things& /*things*/) const {}
  void operator()(std::vector<std::string>* blocks) const { blocks->front() += "2"; }
  void operator()(std::vector<int>* seasons) const { *seasons = {3}; }
  void operator()(const hydro::ServiceEnd& end) const {
    end.date() = hydro::Date{2025, end.is_first ? 3 : 2};
  }
  void operator()(const hydro::InflowRecord& record) const { record.all->clear(); }
};

/// The keys whose change leaves the system's parts as they were.
std::set<std::string> unseen_changes(const std::string& sample_name) {
  base::Diagnostics found;
  const hydro::System sample = io::read_system_file(yaml_sample(sample_name), found);
  hydro::check_system(sample, found);
  EXPECT_TRUE(says(found.errors, {}));
  const hydro::Horizon horizon{{2025, 1}, 3, true};
  const io::Parts before = io::system_parts(sample, horizon);
  const auto rows_of = [](const hydro::Thing& whole) {
    std::vector<const hydro::Property*> rows;
    for_each_property(whole, [&](auto&, const hydro::Property& row, auto&) {
      if (!std::holds_alternative<hydro::Things>(row.value)) rows.push_back(&row);
    });
    return rows;
  };
  std::set<std::string> unseen;
  const std::size_t row_count = rows_of(describe(sample)).size();
  for (std::size_t i = 0; i < row_count; ++i) {
    hydro::System changed = sample;
    const hydro::Thing whole = describe(changed);
    const hydro::Property& row = *rows_of(whole)[i];
    std::visit(Alter{}, row.value);
    EXPECT_FALSE(changed == sample) << row.key;
    if (io::system_parts(changed, horizon) == before) unseen.insert(row.key);
  }
  return unseen;
}

TEST(SystemTable, ThePolicysRecordSeesAChangeToAnyRow) {
  std::set<std::string> unseen = unseen_changes("system.yaml");
  unseen.merge(unseen_changes("physics.yaml"));
  unseen.merge(unseen_changes("fuel.yaml"));
  unseen.merge(unseen_changes("cascade.yaml"));
  // Without a reactance the base does nothing, and a wind farm's kind and capacity are only labels.
  EXPECT_EQ(unseen.erase("base_mva"), 1U);
  std::set<std::string> in_grid = unseen_changes("grid.yaml");
  EXPECT_EQ(in_grid.erase("kind") + in_grid.erase("capacity_mw"), 2U);
  unseen.merge(in_grid);
  // Two are only labels, and energy_content's first two choices give one model.
  // The record's own tests cover the rest, in the horizon or at later levels.
  EXPECT_EQ(unseen,
            (std::set<std::string>{"currency", "name", "calendar", "demand_factor",
                                   "energy_content", "flow_before_cumecs", "inflows_cumecs",
                                   "inflows_mw", "initial_gwh", "initial_mm3", "output_factor",
                                   "initial_gj", "taken_gj", "so_far", "owner", "committed_mw"}));
}

TEST(ConfigTable, HasARowForEveryMember) {
  io::Config blank;
  int rows = 0;
  for (const io::yaml::KeyGroup& group : io::yaml::config_table(blank)) {
    for (const io::yaml::Key& key : group.keys) {
      if (!std::holds_alternative<std::monostate>(key.member)) ++rows;
    }
  }
  using namespace study;
  // Less each origin and each member that is itself counted. The start has a year and a week.
  // Four members of the inflow model and one of the horizon hold what the files of five keys do.
  // One of the config says whether any stopping rule was given.
  EXPECT_EQ(rows,
            (member_count<io::Config>() - 2 - 1) + member_count<io::FolderOptions>() +
                (member_count<Settings>() - 6) + (member_count<hydro::Horizon>() - 2 + 1) +
                (member_count<hydro::InflowModel>() - 1 - 4) + (member_count<RiskSettings>() - 1) +
                (member_count<TrainingSettings>() - 1) + member_count<sddp::StoppingRules>() +
                (member_count<SimulationSettings>() - 1) + member_count<sddp::SolverOptions>());
}

// These are the keys of release 1.0.0. Any other would make its policies misfit.
TEST(ConfigTable, OnlyTheFirstKeysAreRecordedAtTheirDefaults) {
  std::vector<std::string> recorded;
  for (const io::yaml::Setting& setting : io::yaml::settings_of({})) {
    if (setting.fit) recorded.push_back(setting.key);
  }
  EXPECT_EQ(base::join(recorded, " "),
            "start_year start_week weeks terminal_value steady_state annual_discount "
            "first_week_known iterations seed forward_paths chains gap_paths kernel");
}

TEST(ConfigTable, AnOptionalKeyIsWrittenOnlyAwayFromItsDefault) {
  io::Config config;
  EXPECT_EQ(io::config_text(config, "").find("jade"), std::string::npos);
  config.folder.loss_model = io::FolderOptions::LossModel::none;
  EXPECT_TRUE(io::config_text(config, "").ends_with("jade:\n  loss_model: none\n"));
}

TEST(ConfigTable, TheManualListsEveryMeasure) {
  const std::string manual = read_bytes(source_dir() / "docs/config.md");
  for (const std::string& name : ambiguity::measure_names()) {
    EXPECT_NE(manual.find(base::concat("| `", name, "` |")), std::string::npos) << name;
  }
}

}  // namespace
}  // namespace drsddp::testing
