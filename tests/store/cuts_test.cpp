#include "store/cuts.hpp"

#include <bit>
#include <cmath>
#include <limits>

#include "policy_test_support.hpp"
#include "store/fingerprint.hpp"

namespace drsddp::testing {
namespace {

const std::vector<std::string> kAwkwardNames{"Manapōuri", "=cmd", "a, \"b\" % c"};

double any_finite_double(base::Random& random) {
  while (true) {
    const auto value = std::bit_cast<double>(random.bits());
    if (std::isfinite(value)) return value;
  }
}

TEST(CutsFile, ReadsBackEveryBitOfEveryKindOfCut) {
  base::Random random({1});
  const auto numbers = [&] {
    return std::vector{any_finite_double(random), any_finite_double(random), random.normal()};
  };
  const double tiniest = std::numeric_limits<double>::denorm_min();
  sddp::Policy policy{{{{.plane = {1e-12, {tiniest, 0, -1e20}}}}, {}, {}, {}}};
  for (int i = 0; i < 300; ++i) {
    policy.cuts[i % 2 * 2].push_back(
        {{random.normal(), numbers()}, numbers(), 1 + i / 4, i % 7 == 0});
  }
  const ScratchDir folder;
  io::write_cuts(folder.path() / "cuts.csv", policy, kAwkwardNames);
  EXPECT_TRUE(io::read_cuts(folder.path() / "cuts.csv", kAwkwardNames, 4) == policy);
}

TEST(CutsFile, MatchesColumnsByNameInAnyOrderAndCase) {
  const ScratchDir folder;
  const auto file = folder.write("cuts.csv",
                                 "trial_mm3_B,slope_per_mm3_b,intercept,SLOPE_PER_MM3_A,stage,"
                                 "trial_mm3_A,feasibility,iteration\r\n20,-2,100,-1,1,10,0,3\r\n");
  const sddp::Policy policy = io::read_cuts(file, std::vector<std::string>{"mm3_A", "mm3_B"}, 2);
  EXPECT_TRUE(policy == (sddp::Policy{{{{{100, {-1, -2}}, {10, 20}, 3}}, {}}}));
}

TEST(CutsFile, NamesTheLineOfAFault) {
  const ScratchDir folder;
  const auto read = [&](const std::string& rows, const std::string& reservoir = "A") {
    const std::string header =
        "stage,iteration,feasibility,intercept,slope_per_mm3_A,trial_mm3_A\n";
    io::read_cuts(folder.write("cuts.csv", header + rows), std::vector{"mm3_" + reservoir}, 2);
  };
  expect_refusal([&] { read("1,1,0,5,1,1\n1,1,0,nan,1,1\n"); }, "cuts.csv:3: intercept 'nan'");
  expect_refusal([&] { read("3,1,0,5,1,1\n"); }, "cuts.csv:2: stage must be");
  expect_refusal([&] { read("1,1,0,5\n"); }, "slope_per_mm3_A '' is not a number");
  expect_refusal([&] { read("", "B"); }, "no column 'slope_per_mm3_B'");
}

TEST(CutsFingerprint, IgnoresOrderButNotMeaning) {
  const std::vector<std::string> ab{"A", "B"};
  const std::vector<std::string> ba{"b", "a"};
  const sddp::Cut one{{5, {1, 2}}, {7, 8}};
  const sddp::Cut two{{6, {3, 4}}};
  const sddp::Policy policy{{{one, two}, {}}};
  const std::string fingerprint = io::fingerprint_of(policy, ab);

  const sddp::Policy swapped = io::reordered(policy, ab, ba);
  EXPECT_TRUE(swapped == (sddp::Policy{{{{{5, {2, 1}}, {8, 7}}, {{6, {4, 3}}}}, {}}}));
  EXPECT_EQ(io::fingerprint_of(swapped, ba), fingerprint);
  EXPECT_EQ(io::fingerprint_of({{{two, one}, {}}}, ab), fingerprint);
  EXPECT_NE(io::fingerprint_of(swapped, ab), fingerprint);
  EXPECT_NE(io::fingerprint_of({{{one}, {two}}}, ab), fingerprint);
}

TEST(Fingerprint, SeesEveryFlippedBitAndTrailingZeros) {
  const std::string bytes = "nineteen bytes long";
  const std::uint64_t whole = io::Fingerprint().add(bytes).value();
  for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
    std::string changed = bytes;
    changed[bit / 8] = static_cast<char>(changed[bit / 8] ^ (1 << bit % 8));
    EXPECT_NE(io::Fingerprint().add(changed).value(), whole);
  }
  EXPECT_NE(io::Fingerprint().add(bytes + '\0').value(), whole);
  EXPECT_EQ(io::Fingerprint().add(-0.0).value(), io::Fingerprint().add(0.0).value());
}

}  // namespace
}  // namespace drsddp::testing
