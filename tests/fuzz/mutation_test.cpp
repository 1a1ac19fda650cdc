// A short, seeded run of the fuzz targets. DRSDDP_FUZZ_ROUNDS makes it longer.

#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <string_view>

#include "base/count.hpp"
#include "base/random.hpp"
#include "fuzz/targets.hpp"

namespace drsddp::fuzz {
namespace {

using namespace std::string_view_literals;

constexpr std::array kAwkwardTokens{
    ","sv,  ";"sv,   "\t"sv,   "\n"sv,         "\r"sv,   "\""sv,       "'"sv,      "%"sv,
    "!"sv,  "-"sv,   "."sv,    " "sv,          "\0"sv,   "\xFF\xFE"sv, "\xE9"sv,   "ū"sv,
    "0"sv,  "53"sv,  "9999"sv, "2147483647"sv, "1e11"sv, "1e308"sv,    "1e-320"sv, "nan"sv,
    "na"sv, "all"sv, "SEA"sv,  "YEAR"sv,       "["sv,    "]"sv,        "{"sv,      "}"sv,
    ": "sv, "&a "sv, "*a"sv,   "#"sv,          "null"sv};

void mutate(std::string& bytes, base::Random& random) {
  const int at = random.below(base::count(bytes) + 1);
  const std::string_view token = kAwkwardTokens[random.below(base::count(kAwkwardTokens))];
  const std::size_t cell_start = bytes.find_last_of(",\n :", at) + 1;
  switch (random.below(6)) {
    case 0:
      bytes.insert(at, token);
      break;
    case 1:
      bytes.erase(at, 1 + random.below(40));
      break;
    case 2:
      bytes.resize(at);
      break;
    case 3:
      bytes.insert(at, bytes.substr(random.below(at + 1), random.below(60)));
      break;
    default:
      bytes.replace(cell_start, bytes.find_first_of(",\n}]", cell_start) - cell_start, token);
  }
}

TEST(Fuzz, MutatedInputsAreAcceptedOrExplained) {
  const char* asked = std::getenv("DRSDDP_FUZZ_ROUNDS");
  const int rounds = asked != nullptr ? std::stoi(asked) : 40;
  const std::vector<Target> targets = all_targets();
  for (int t = 0; t < base::count(targets); ++t) {
    const Target& target = targets[t];
    ASSERT_TRUE(target.run(target.sample)) << target.name;
    int refused = 0;
    for (int round = 0; round < rounds; ++round) {
      base::Random random = base::Random::keyed(t, round);
      std::string bytes = target.sample;
      for (int changes = 1 + random.below(3); changes > 0; --changes) mutate(bytes, random);
      ASSERT_NO_THROW(refused += target.run(bytes) ? 0 : 1)
          << target.name << ": " << ::testing::PrintToString(bytes);
    }
    EXPECT_GT(refused, 0) << target.name << " is not being read";
  }
}

}  // namespace
}  // namespace drsddp::fuzz
