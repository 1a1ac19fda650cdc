#include <gmock/gmock.h>

#include <algorithm>

#include "support/written_case.hpp"

namespace drsddp::testing {
namespace {

constexpr const char* kTwoYears =
    "horizon: {start_year: 2025, weeks: 3}\ninflows: {years: 2001-2002}";

struct PlantFault {
  std::string right;
  std::string wrong;
  std::string message;
  std::string on_line_of;  ///< Text of the line that the error must name.
};

std::vector<base::Diagnostic> errors_in(const std::string& system) {
  try {
    WrittenCase(system, kTwoYears).study().validate();
  } catch (const base::InputError& error) {
    return error.errors();
  }
  return {};
}

std::string physics_sample() {
  return read_bytes(source_dir() / "tests/yaml/samples/physics.yaml");
}

TEST(PlantFaults, AFactorThatCutsTheRecordShortIsNamed) {
  std::string system = physics_sample();
  const std::string second_year = ", 2002: 0.9";
  const std::vector<base::Diagnostic> errors =
      errors_in(system.erase(system.find(second_year), second_year.size()));
  ASSERT_EQ(errors.size(), 1);
  EXPECT_THAT(errors[0].problem, ::testing::HasSubstr("factor on the demand at North"));
}

void expect_each_error(const std::string& sample, const std::vector<PlantFault>& faults) {
  ASSERT_TRUE(errors_in(sample).empty());
  for (const auto& [right, wrong, message, on_line_of] : faults) {
    SCOPED_TRACE(base::concat(right, " as ", wrong));
    std::string system = sample;
    system.replace(system.find(right), right.size(), wrong);
    const std::vector<base::Diagnostic> errors = errors_in(system);
    EXPECT_EQ(errors.size(), 1);
    const std::string before = system.substr(0, system.find(on_line_of));
    for (const base::Diagnostic& error : errors) {
      EXPECT_THAT(
          base::describe(error),
          ::testing::AllOf(::testing::HasSubstr(message),
                           ::testing::HasSubstr(base::concat(
                               "system.yaml:", std::ranges::count(before, '\n') + 1, ':'))));
      EXPECT_FALSE(error.remedy.empty());
    }
  }
}

TEST(PlantFaults, EachGetsOneErrorWithItsLineAndARemedy) {
  expect_each_error(
      physics_sample(),
      {{"    below_min_penalty_per_mm3: 9000\n", "", "the minimum is 0", "Upper:"},
       {"{1-10: 40}", "{1-10: 400}", "above its maximum in 2025 week 1", "Upper:"},
       {"    area_km2: 5\n    area_km2_per_mm3: 0.02\n", "", "but no area", "Upper:"},
       {"area_km2_per_mm3: 0.02", "area_km2_per_mm3: 80", "more than all its", "Upper:"},
       {"level_m: 330", "level_m: 290", "out of order", "Upper:"},
       {"storage_mm3: 300", "storage_mm3: 200", "only part of its storage", "Upper:"},
       {"    max_release_cumecs: 90\n", "", "Add max_release_cumecs", "High:"},
       {"tailwater_m: 200", "tailwater_m: 300", "no head left", "High:"},
       {"    tailwater_m: 200\n", "", "Add tailwater_m", "High:"},
       {"head_loss_share: 0.01", "head_loss_share: 2", "from 0 to 1", "High:"},
       {"    travel_hours: 200\n", "", "Add travel_hours", "High:"},
       {"travel_hours: 20}", "travel_hours: -1}", "from 0 to 8736", "travel_hours: -1"},
       {"{mw: 1, ", "{mw: -1, ", "could never stop", "Low:"},
       {"[8, 4]", "[800, 4]", "above its turbines' limit", "Low:"},
       {"min_mw: 20", "min_mw: 200", "from 0 to the capacity", "Steam:"},
       {"name: New", "name: Old", "Old", "capacity_mw: 200"},
       {"from: Region, to: SEA", "from: Region, to: Lower", "measured in energy", "Pool:"},
       {"Lift: {from: Lower", "Lift: {from: Upper", "to itself", "Lift:"},
       {"Lift: {from: Lower", "Lift: {from: Lowr", "did you mean Lower", "Lift:"},
       {"Farms: {from: Lower", "Farms: {from: Lowr", "Did you mean Lower", "Farms:"},
       {"2001: 0.5, 2002: 1.5", "2001: 50, 2002: 1.5", "from 0 to 10", "Wind:"},
       {"of: Low, ", "of: Lo, ", "Did you mean Low?", "Corridor:"},
       {"of: South to North", "of: South to East", "Did you mean South to North?", "Corridor:"},
       {"quantity: co2_tonnes", "quantity: co2", "co2_tonnes", "Carbon:"},
       {", at_most: 6000", "", "has no limit", "Carbon:"},
       {"at_most: 6000", "at_most: [1, 2]", "cannot differ by block", "Carbon:"},
       {"at_most: 6000", "at_most: 6000, at_least: 7000", "above its maximum", "Carbon:"},
       {"currency: BRL", "calendar: days", "months", "calendar:"}});
}

TEST(PlantFaults, SoDoesEachOfAStockAContractOrABudget) {
  expect_each_error(
      read_bytes(source_dir() / "tests/yaml/samples/fuel.yaml"),
      {{"initial_gj: 100000", "initial_gj: 500000", "above its maximum of 400000", "stock:"},
       {"      max_gj: 400000\n", "", "max_gj", "stock:"},
       {"end_value_per_gj: 3", "end_value_per_gj: -3", "0 or more", "stock:"},
       {"    fuel: Gas\n", "    fuel: Gass\n", "Did you mean Gas?", "Field:"},
       {"min_gj: 60000", "min_gj: 99000", "above its maximum", "Field:"},
       {"taken_gj: 20000", "taken_gj: 95000", "more than its maximum", "Field:"},
       {"first_week: 2024-3", "first_week: 2025-2", "belongs to none", "Field:"},
       {"max_gj: 90000", "max_gj: {weeks: {1: 80000}, otherwise: 90000}",
        "changes between 2025 week 1 and", "Field:"},
       {"over: horizon", "over: ever", "horizon", "Carbon:"},
       {"over: horizon, ", "", "holds in each stage alone", "Carbon:"},
       {"co2_tonnes}]", "generation_mw, of: Dam}]", "adds up a rate", "Carbon:"}});
}

}  // namespace
}  // namespace drsddp::testing
