#include "lp/sparse_inverse.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "base/random.hpp"
#include "lp/dense.hpp"

namespace drsddp::lp {
namespace {

using Entries = std::vector<Entry>;
using ::testing::DoubleNear;
using ::testing::Pointwise;

dense::Vector in_full(std::span<const Entry> entries, int size) {
  dense::Vector vector(size);
  for (const Entry& entry : entries) vector[entry.index] += entry.value;
  return vector;
}

SparseInverse inverse_of_identity(int rows, int further_columns) {
  SparseInverse inverse;
  inverse.reset(rows, rows + further_columns);
  for (int k = 0; k < rows; ++k) inverse.set_column(k, Entries{{k, 1}});
  return inverse;
}

// Flow k leaves place k and arrives at k + 1, and the last counts double. So a unit of water at
// place 0 passes through every flow.
TEST(SparseInverse, OfARiverIsEachPlacesPathToTheSea) {
  SparseInverse inverse;
  inverse.reset(3, 3);
  inverse.extend_triangle(2, Entries{{2, 2}});
  inverse.extend_triangle(1, Entries{{1, 1}, {2, -1}});
  inverse.extend_triangle(0, Entries{{0, 1}, {1, -1}});
  EXPECT_EQ(in_full(inverse.column(0), 3), (dense::Vector{1, 1, 0.5}));
  EXPECT_EQ(in_full(inverse.column(1), 3), (dense::Vector{0, 1, 0.5}));
  EXPECT_EQ(in_full(inverse.select_row(1), 3), (dense::Vector{1, 1, 0}));
}

TEST(SparseInverse, KeepsNoEntryForTermsThatCancel) {
  SparseInverse inverse = inverse_of_identity(3, 0);
  for (const Entries& column : {Entries{{0, 0.3}, {1, 0.7}, {2, 0.1}}, Entries{{0, 1}}}) {
    inverse.solve(column);
    inverse.select_row(0);
    inverse.pivot();
  }
  EXPECT_EQ(inverse.column(0).size(), 1U);
  EXPECT_EQ(inverse.select_row(1).size(), 1U);
}

// More than 64 columns, so that a row's pattern takes two words.
TEST(SparseInverse, MatchesADenseInverseThroughSeededPivots) {
  constexpr int kRows = 66;
  base::Random random({11});
  const auto random_column = [&] {
    Entries entries(3);
    const int first = random.below(kRows);
    for (int k = 0; k < 3; ++k) entries[k] = {(first + 7 * k) % kRows, random.uniform(-2, 2)};
    return entries;
  };
  SparseInverse inverse = inverse_of_identity(kRows, 1);
  std::vector<dense::Vector> basis(kRows);
  for (int k = 0; k < kRows; ++k) basis[k] = dense::unit(kRows, k);
  Entries further = random_column();
  inverse.set_column(kRows, further);
  for (int pivot = 1; pivot <= 150; ++pivot) {
    const bool on_further = pivot % 5 == 0;
    const Entries entering = on_further ? further : random_column();
    const int position = std::ranges::max(inverse.solve(entering), {}, [](Entry entry) {
                           return std::abs(entry.value);
                         }).index;
    const dense::Vector row = in_full(inverse.select_row(position), kRows + 1);
    for (int k = 0; k <= kRows; ++k) ASSERT_EQ(row[k], in_full(inverse.column(k), kRows)[position]);
    basis[position] = in_full(entering, kRows);
    if (on_further) {
      inverse.pivot_on_column(kRows);
      further = random_column();
      inverse.set_column(kRows, inverse.solve(further));
    } else {
      inverse.pivot();
    }
    const int k = random.below(kRows);
    ASSERT_THAT(in_full(inverse.column(k), kRows),
                Pointwise(DoubleNear(1e-9), dense::solve(basis, dense::unit(kRows, k))));
    ASSERT_THAT(in_full(inverse.column(kRows), kRows),
                Pointwise(DoubleNear(1e-9), dense::solve(basis, in_full(further, kRows))));
  }
}

}  // namespace
}  // namespace drsddp::lp
