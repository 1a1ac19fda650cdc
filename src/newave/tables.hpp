#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "newave/deck.hpp"

namespace drsddp::io::newave {

/// Where a row of twelve months stands.
struct MonthColumns {
  Columns year;
  Columns january;
  int step = 0;
  int rows_per_year = 1;  ///< Only the first of them has the year.
};

/// The rows under one heading.
struct MonthlyTable {
  /// A year after the study that has no row takes the last of the study.
  double at(const Deck& deck, Date date, int block = 0) const;

  Line heading;
  MonthColumns columns;
  std::map<int, std::vector<Line>> rows;  ///< By year.
};

/// A new table starts at each heading, and where the years start again.
std::vector<MonthlyTable> monthly_tables(const std::vector<Line>& lines,
                                         const MonthColumns& columns);

/// Values that each hold from their date until the next.
struct Steps {
  /// Nothing before the first. After the study the POS steps apply, or else its last year if
  /// `is_seasonal`, or else its last month.
  std::optional<double> at(const Deck& deck, Date date, bool is_seasonal = false) const;

  std::map<Date, double> values;
};

using Limit = std::function<std::optional<double>(Date, int block)>;

/// Adds a copy of the constraint for each run of months in which it has a limit.
void add_dated_constraint(
    Deck& deck, const hydro::UserConstraint& constraint, const Limit& limit,
    hydro::Series hydro::UserConstraint::*side = &hydro::UserConstraint::at_most);

hydro::ConstraintTerm term_of(std::string_view quantity, std::string of, double times = 1);

}  // namespace drsddp::io::newave
