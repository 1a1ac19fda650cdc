#include "newave/tables.hpp"

#include <algorithm>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "components/system_keys.hpp"
#include "text/names.hpp"

namespace drsddp::io::newave {
namespace {

bool starts_a_year(const Line& line, Columns year) {
  const std::string word = upper_case(line.text(year));
  return word == "POS" || word == "PRE" ||
         (word.size() == 4 && word[0] != '0' &&
          word.find_first_not_of("0123456789") == std::string::npos);
}

}  // namespace

double MonthlyTable::at(const Deck& deck, Date date, int block) const {
  const bool has_own = date > deck.study_end && rows.contains(kPostStudy);
  const auto found = rows.find(has_own ? kPostStudy : deck.repeated(date).year);
  if (found == rows.end() || base::count(found->second) != columns.rows_per_year) {
    throw base::InputError(heading.where,
                           base::concat("the table that starts here needs ", columns.rows_per_year,
                                        columns.rows_per_year == 1 ? " row" : " rows", " for ",
                                        deck.repeated(date).year, ", with the year in columns ",
                                        columns.year.first, '-', columns.year.last),
                           "Give every year of the study");
  }
  return found->second[block].number(columns.january.nth(date.season - 1, columns.step));
}

std::vector<MonthlyTable> monthly_tables(const std::vector<Line>& lines,
                                         const MonthColumns& columns) {
  std::vector<MonthlyTable> tables;
  std::vector<Line>* latest = nullptr;
  for (const Line& line : lines) {
    if (starts_a_year(line, columns.year)) {
      const int year = line.year(columns.year);
      if (tables.empty() || tables.back().rows.contains(year)) tables.push_back({line, columns});
      latest = &tables.back().rows[year];
    } else if (latest == nullptr || !line.is_blank({1, columns.year.last}) ||
               columns.rows_per_year == 1) {
      tables.push_back({line, columns});
      latest = nullptr;
    }
    if (latest != nullptr) latest->push_back(line);
  }
  return tables;
}

std::optional<double> Steps::at(const Deck& deck, Date date, bool is_seasonal) const {
  if (values.empty()) return std::nullopt;
  if (date > deck.study_end && values.rbegin()->first.year == kPostStudy) {
    const auto next = values.upper_bound(date.in_year(kPostStudy));
    const bool wraps = next == values.begin() || std::prev(next)->first.year != kPostStudy;
    return std::prev(wraps ? values.end() : next)->second;
  }
  const auto next = values.upper_bound(is_seasonal ? deck.repeated(date) : deck.held(date));
  return next == values.begin() ? std::nullopt : std::optional(std::prev(next)->second);
}

void add_dated_constraint(Deck& deck, const hydro::UserConstraint& constraint, const Limit& limit,
                          hydro::Series hydro::UserConstraint::*side) {
  // For a block that has no limit, in a month when another has.
  const double out_of_reach = side == &hydro::UserConstraint::at_most ? 1e6 : 0;
  const auto applies = [&](Date date) {
    bool has_any = false;
    for (int b = 0; b < base::count(deck.system.blocks); ++b) has_any = has_any || limit(date, b);
    return has_any && date <= deck.end;
  };
  bool is_first_run = true;
  for (Date first = deck.start; first <= deck.end && !constraint.terms.empty(); first = first + 1) {
    if (!applies(first)) continue;
    Date last = first;
    while (applies(last + 1)) last = last + 1;
    hydro::UserConstraint& run = deck.system.constraints.emplace_back(constraint);
    if (!std::exchange(is_first_run, false)) run.name += " from " + to_string(first);
    if (first > deck.start) run.first_stage = first;
    if (last < deck.end) run.last_stage = last;
    run.*side = deck.block_series([&](Date date, int b) {
      return limit(std::clamp(date, first, last), b).value_or(out_of_reach);
    });
    first = last;
  }
}

hydro::ConstraintTerm term_of(std::string_view quantity, std::string of, double times) {
  const std::vector<hydro::Countable> all = hydro::countables();
  return {*std::ranges::find(all, quantity, &hydro::Countable::key), std::move(of), times};
}

}  // namespace drsddp::io::newave
