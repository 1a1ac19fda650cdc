#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "base/bytes.hpp"
#include "base/random.hpp"
#include "base/statistics.hpp"
#include "base/text.hpp"
#include "base/worker_pool.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::base {
namespace {

TEST(Text, NumbersReadBackExactly) {
  Random random({1});
  for (int trial = 0; trial < 2000; ++trial) {
    const double value = random.normal() * std::pow(10, random.uniform(-30, 30));
    EXPECT_EQ(std::strtod(exact_text(value).c_str(), nullptr), value);
  }
  EXPECT_EQ(concat(-0.0, ' ', 1e6, ' ', 0.1, ' ', 7), "0 1000000 0.1 7");
  EXPECT_EQ(rounded_text(1234567.89, 3), "1230000");
}

TEST(Text, SuggestsOnlyNearWords) {
  const std::vector<std::string> keys{"radius", "iterations", "capacity_mw"};
  EXPECT_EQ(nearest_word("raduis", keys), "radius");
  EXPECT_EQ(nearest_word("capacity", keys), "capacity_mw");
  EXPECT_EQ(nearest_word("seed", keys), std::nullopt);
}

TEST(Errors, NameFileLineAndRemedy) {
  EXPECT_STREQ(InputError({"a.csv", 3}, "'x' is no number", "Type a number").what(),
               "a.csv:3: 'x' is no number. Type a number.");
}

TEST(Random, IsSplitMix64) {
  // The generator's published first outputs from state 0.
  Random random({});
  EXPECT_EQ(random.bits(), 0xe220a8397b1dcdafU);
  EXPECT_EQ(random.bits(), 0x6e789e6aa1b965f4U);
}

TEST(Random, PicksByWeightAcrossNeighbouringKeys) {
  const std::vector<double> weights{0, 1, 0, 3, 0};
  std::vector<int> hits(weights.size());
  for (int key = 0; key < 20000; ++key)
    ++hits[Random::keyed(1, key / 100, key % 100).pick(weights)];
  EXPECT_EQ(hits[1] + hits[3], 20000);
  EXPECT_NEAR(hits[1], 5000, 4 * std::sqrt(20000 * 0.25 * 0.75));
}

TEST(StudentT, MatchesTheTables) {
  EXPECT_NEAR(student_t_975(1), 12.7062, 1e-4);
  EXPECT_NEAR(student_t_975(2), 4.3027, 1e-4);
  EXPECT_NEAR(student_t_975(9), 2.2622, 1e-4);
  EXPECT_NEAR(student_t_975(30), 2.0423, 1e-4);
  EXPECT_NEAR(student_t_975(100000), 1.9600, 1e-4);
}

TEST(Moments, MatchATextbookSampleAndAreExactForEqualValues) {
  const std::vector<double> sample{2, 4, 4, 4, 5, 5, 7, 9};
  EXPECT_EQ(mean_of(sample), 5);
  EXPECT_DOUBLE_EQ(variance_about(5, sample), 32.0 / 7);
  EXPECT_EQ(mean_of(std::vector(3, 0.1)), 0.1);  // Their sum over 3 is not.
}

TEST(Bytes, RoundTripAndRefuseTruncation) {
  const std::vector<std::vector<double>> nested{{1.5, -2}, {}, {3}};
  ByteWriter writer;
  writer(7, nested);
  int number = 0;
  std::vector<std::vector<double>> copy;
  ByteReader{writer.bytes()}(number, copy);
  EXPECT_EQ(number, 7);
  EXPECT_EQ(copy, nested);
  const std::string cut = writer.bytes().substr(0, writer.bytes().size() - 1);
  EXPECT_THROW(ByteReader{cut}(number, copy), std::out_of_range);
}

TEST(WorkerPoolThreads, RunEveryTaskOncePerBatch) {
  WorkerPool pool(3);
  std::vector<int> runs(7);
  for (int batch = 0; batch < 800; ++batch) {
    pool.run(batch % 8, [&](int task, int /*worker*/) { ++runs[task]; });
  }
  EXPECT_EQ(runs, (std::vector<int>{700, 600, 500, 400, 300, 200, 100}));
}

TEST(WorkerPoolThreads, RethrowTheEarliestTasksFailure) {
  WorkerPool pool(3);
  try {
    pool.run(50, [](int task, int /*worker*/) {
      if (task >= 20) throw std::runtime_error(concat(task));
    });
    FAIL();
  } catch (const std::runtime_error& error) {
    EXPECT_STREQ(error.what(), "20");
  }
}

}  // namespace
}  // namespace drsddp::base
