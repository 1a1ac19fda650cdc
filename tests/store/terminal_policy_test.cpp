#include "store/terminal_policy.hpp"

#include <cmath>

#include "policy_test_support.hpp"

namespace drsddp::testing {
namespace {

/// Two years from 2024 week 1, with the reservoirs in another order than the case's. Each stage's
/// one cut has the stage's number as its intercept.
io::SavedPolicy numbered_policy() {
  io::SavedPolicy saved;
  saved.record = {
      .decided_states = {{.label = "mm3_taupo"}, {.label = "mm3_Pūkaki"}, {.label = "mm3_=Ohau"}},
      .start = {2024, 1},
      .discounts = std::vector(104, 1.0)};
  for (int stage = 1; stage < 104; ++stage)
    saved.policy.cuts.push_back({{{1.0 * stage, {-3, -1, -2}}}});
  saved.policy.cuts.emplace_back();
  return saved;
}

std::vector<model::Plane> final_cost_of(const io::SavedPolicy& saved,
                                        const std::vector<io::Override>& overrides = {}) {
  base::Diagnostics diagnostics;
  auto final_cost =
      io::final_cost_from(saved, read_case(three_lakes::Folder(), overrides), {}, diagnostics);
  diagnostics.throw_if_errors();
  return final_cost.planes;
}

// The case ends with 2025 week 27.
TEST(TerminalPolicy, TakesThatVeryWeekOrElseTheSameWeekOfAnotherYear) {
  const std::vector<model::Plane> very_week{{52 + 27, {-1, -2, -3}}};
  EXPECT_TRUE(final_cost_of(numbered_policy()) == very_week);
  EXPECT_EQ(final_cost_of(numbered_policy(), {{"horizon.start_year", "2030"}}).at(0).intercept, 27);
}

TEST(TerminalPolicy, IsDiscountedOnceByThePolicysOwnFactor) {
  io::SavedPolicy saved = numbered_policy();
  const double weekly = std::pow(0.5, 1.0 / 52);
  saved.record.discounts.assign(104, weekly);
  EXPECT_DOUBLE_EQ(final_cost_of(saved).at(0).intercept, 79 * weekly);
  // Here the engine applies the same factor, so the cut must not.
  EXPECT_DOUBLE_EQ(final_cost_of(saved, {{"horizon.annual_discount", "0.5"}}).at(0).intercept, 79);
}

TEST(TerminalPolicy, KeepsTheFloorOfAPolicyWithNoNegativeCost) {
  io::SavedPolicy saved = numbered_policy();
  saved.record.never_negative = true;
  EXPECT_TRUE(final_cost_of(saved).at(0) == (model::Plane{0, {0, 0, 0}}));
}

TEST(TerminalPolicy, RefusesOtherReservoirsAndWeeksWithoutCuts) {
  io::SavedPolicy saved = numbered_policy();
  saved.policy.cuts.resize(26);
  saved.record.discounts.resize(26);
  expect_refusal([&] { final_cost_of(saved); }, "no cuts for the end of week 27");
  saved.record.decided_states[0].label = "mm3_Tekapo";
  expect_refusal([&] { final_cost_of(saved); }, "reservoir Taupo is here, but not in the policy");
}

}  // namespace
}  // namespace drsddp::testing
