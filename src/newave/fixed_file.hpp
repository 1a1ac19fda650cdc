#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/calendar.hpp"

namespace drsddp::io::newave {

/// Counted in bytes from 1, inclusive.
struct Columns {
  int first = 0;
  int last = 0;
  const char* holds = "";  ///< For messages: "the capacity".

  /// The field so many places on, in a row of them that are `step` apart.
  Columns nth(int index, int step) const {
    return {first + index * step, last + index * step, holds};
  }
};

/// The year of a row that is for the years after the study.
inline constexpr int kPostStudy = 9999;
/// The year of one that is for those before it.
inline constexpr int kPreStudy = 1;

/// Whatever cannot be read throws base::InputError, with the line and the columns.
struct Line {
  std::string bytes;
  base::Location where;
  bool has_line_end = true;

  /// As UTF-8, without the spaces around it.
  std::string text(Columns columns) const;
  bool is_blank(Columns columns) const { return text(columns).empty(); }
  /// A blank is 0.
  double number(Columns columns) const;
  int integer(Columns columns) const;
  /// It may not be blank.
  double required(Columns columns) const;
  int integer_from(int low, int high, Columns columns) const;
  /// Also POS or PRE.
  int year(Columns columns) const;
  hydro::Date date(Columns month, Columns of_year) const;
  [[noreturn]] void refuse(Columns columns, const std::string& problem,
                           const std::string& remedy) const;
};

/// Where a record's first and last months stand.
struct SpanColumns {
  Columns first_month, first_year, last_month, last_year;
};

/// A blank end is that of the horizon.
struct Span {
  Span(const Line& line, const SpanColumns& columns);
  bool holds(hydro::Date date) const { return date >= first && date <= last.value_or(date); }

  hydro::Date first;
  std::optional<hydro::Date> last;
};

/// A text file, read from the top down.
class FixedFile {
 public:
  explicit FixedFile(const std::filesystem::path& path);

  const std::vector<Line>& lines() const { return lines_; }
  /// From 1.
  const Line& line(int number) const;
  void skip(int lines) { next_ += lines; }
  bool has_more() const;
  /// After so many lines of headings, those up to the one that starts with `end`. None is blank.
  std::vector<Line> section(int headings, const char* end);
  /// The same, up to the end of the file or a line of nines.
  std::vector<Line> rest(int headings);

 private:
  [[noreturn]] void refuse_end(const std::string& missing) const;

  std::string name_;
  std::vector<Line> lines_;
  std::size_t next_ = 0;
};

/// Throws base::InputError.
std::string bytes_of(const std::filesystem::path& path);

}  // namespace drsddp::io::newave
