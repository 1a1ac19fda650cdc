// Every operation of each kind of tableau against the basis inverted in full, over seeded pivots.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "base/random.hpp"
#include "lp/dense.hpp"
#include "lp/factored_tableau.hpp"
#include "lp/scaled_program.hpp"
#include "lp/stored_tableau.hpp"

namespace drsddp::lp {
namespace {

// Ten short rows and two long ones, of which every other is an equation.
Program short_and_long_rows(base::Random& random) {
  constexpr int kColumns = 48;
  Program program{.columns = std::vector<Column>(kColumns, {{0, 4}}), .state_columns = {0, 1}};
  for (int i = 0; i < 12; ++i) {
    Row& row = program.rows.emplace_back(Row{{0, i % 2 == 0 ? 0 : kInfinity}});
    const int first = random.below(kColumns);
    for (int k = 0; k < (i < 10 ? 4 : kColumns); ++k) {
      const double sign = random.below(2) == 0 ? 1 : -1;
      row.columns.push_back({(first + 5 * k) % kColumns, sign * random.uniform(0.5, 2)});
    }
  }
  return program;
}

class TableauAgainstDense : public ::testing::TestWithParam<int> {
 protected:
  static constexpr double kTolerance = 1e-8;

  void SetUp() override {
    rows.reset(program.bundles, cuts, 5);
    ASSERT_EQ(program.bundles.short_rows + 2, rows.size());
    std::vector<char> wanted(rows.own_variable(rows.capacity()));
    for (int k = 0; k < rows.size(); ++k) {
      const int variable = random.below(rows.own_variable(rows.size()));
      // As the kernel asks: a fixed variable is basic only if it is a row's own.
      wanted[variable] =
          variable >= rows.own_variable(0) || !program.bundles.is_fixed(variable) ? 1 : 0;
    }
    tableau.factorise(rows, wanted);
  }

  dense::Vector column_of(int variable) const {
    dense::Vector column(rows.size());
    for (int row = 0; row < rows.size(); ++row) {
      column[row] = variable == rows.own_variable(row) ? 1 : 0;
      rows.for_each_entry(row, [&](int own, double value) {
        if (own == variable) column[row] = value;
      });
    }
    return column;
  }

  dense::Vector in_basis(const dense::Vector& column) const {
    std::vector<dense::Vector> basis(rows.size());
    for (int i = 0; i < rows.size(); ++i) basis[i] = column_of(tableau.basic(i));
    return dense::solve(basis, column);
  }

  AlignedVector random_by_row() {
    AlignedVector values(rows.capacity());
    for (int i = 0; i < rows.size(); ++i) values[i] = random.uniform(-1, 1);
    return values;
  }

  void expect_true_rows_columns_and_prices() {
    const AlignedVector costs = random_by_row();
    AlignedVector prices(tableau.places());
    tableau.price(costs.data(), prices.data());
    const int position = random.below(rows.size());
    const int leaving = tableau.basic(position);
    const BlockRow row = tableau.take_pivot_row(position);
    EXPECT_FALSE(tableau.is_consistent());
    ASSERT_EQ(tableau.update_basis(tableau.place(leaving)), position);
    for (int column = 0; column < tableau.width(); ++column) {
      if (tableau.variable_in(column) < 0) continue;
      const dense::Vector expected = in_basis(column_of(tableau.variable_in(column)));
      AlignedVector twice(rows.capacity());
      tableau.ftran(std::array{Entry{column, 2}}, twice.data());
      for (int i = 0; i < rows.size(); ++i) EXPECT_NEAR(twice[i], 2 * expected[i], kTolerance);
      EXPECT_NEAR(row[column], expected[position], kTolerance);
      EXPECT_NEAR(prices[column],
                  std::inner_product(expected.begin(), expected.end(), costs.begin(), 0.0),
                  kTolerance);
    }
  }

  void expect_true_duals() {
    const AlignedVector costs = random_by_row();
    AlignedVector expected(rows.capacity());
    for (int row = 0; row < rows.size(); ++row) {
      const dense::Vector column = in_basis(dense::unit(rows.size(), row));
      expected[row] = std::inner_product(column.begin(), column.end(), costs.begin(), 0.0);
    }
    AlignedVector duals = expected;
    std::fill_n(duals.begin(), program.bundles.short_rows, 0.0);
    tableau.complete_duals(costs.data(), duals.data());
    for (int row = 0; row < rows.size(); ++row) EXPECT_NEAR(duals[row], expected[row], kTolerance);
  }

  void expect_residuals_cancelled() {
    AlignedVector residuals = random_by_row();
    const dense::Vector expected = in_basis({residuals.begin(), residuals.begin() + rows.size()});
    AlignedVector moves(rows.capacity());
    tableau.absorb(residuals.data(), moves.data());
    for (int i = 0; i < rows.size(); ++i) EXPECT_NEAR(moves[i], -expected[i], kTolerance);
  }

  // On the row's largest entry, which keeps the basis well conditioned.
  void pivot_in_random_row() {
    const BlockRow& row = tableau.take_pivot_row(random.below(rows.size()));
    const double* entries = row.data();
    const double* largest = std::ranges::max_element(entries, entries + tableau.width(), {},
                                                     [](double value) { return std::abs(value); });
    const int column = static_cast<int>(largest - entries);
    const int entering = tableau.variable_in(column);
    EXPECT_EQ(tableau.basic(tableau.update_basis(column)), entering);
  }

  // Over a slack one, if there is any.
  void load_random_cut() {
    cuts.add_optimality_cut(1, std::array{random.uniform(-2, 2), random.uniform(-2, 2)});
    int row = rows.first_cut_row();
    while (row < rows.size() && tableau.position(rows.own_variable(row)) < 0) ++row;
    rows.set_cut(row, cuts.size() - 1);
    tableau.load_row(row);
  }

  base::Random random = base::Random::keyed(12, GetParam());
  ScaledProgram program = scale(short_and_long_rows(random));
  CutPool cuts{program};
  KernelRows rows;
  StoredTableau stored;
  FactoredTableau factored;
  Tableau& tableau = GetParam() % 2 == 0 ? static_cast<Tableau&>(stored) : factored;
};

TEST_P(TableauAgainstDense, AgreesAfterEachPivotAndEachNewCut) {
  for (int step = 0; step < 30 && !HasFailure(); ++step) {
    SCOPED_TRACE(step);
    ASSERT_TRUE(tableau.is_consistent());
    expect_true_rows_columns_and_prices();
    expect_true_duals();
    expect_residuals_cancelled();
    if (step % 6 == 5) {
      load_random_cut();
    } else {
      pivot_in_random_row();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, TableauAgainstDense, ::testing::Range(0, 12));

}  // namespace
}  // namespace drsddp::lp
