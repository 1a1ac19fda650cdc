#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

/// The cells of CSV text, in both directions.
namespace drsddp::io {

inline constexpr std::size_t kMaxCsvColumns = 20'000;

struct CsvRow {
  int line = 0;
  std::vector<std::string> cells;  ///< Trimmed and unquoted. The last is not empty.

  /// Empty beyond the end of the row, and for column -1.
  std::string_view cell(int column) const;
};

/// Splits decoded text into rows, one at a time, leaving out % comments and empty rows. It undoes
/// `csv_cell`.
class CsvScanner {
 public:
  explicit CsvScanner(std::string_view text, char separator = ',');

  /// False at the end of the text, or at a fault on `row.line`.
  bool next(CsvRow& row);
  /// Why `next` stopped early; empty if it did not.
  const std::string& fault() const { return fault_; }
  /// The lines so far on which a % may have been meant as part of a name, and hid the row's data.
  const std::vector<int>& doubtful_comments() const { return doubtful_comments_; }

 private:
  void scan_row(CsvRow& row);
  bool scan_quoted(std::string& cell, const CsvRow& row);
  void scan_plain(std::string& cell);
  std::size_t after_spaces(std::size_t position) const;
  bool ends_cell(std::size_t position) const;
  bool number_follows() const;
  void skip_comment(const CsvRow& row);

  std::string_view text_;
  char separator_;
  std::size_t position_ = 0;
  int line_ = 1;
  std::size_t row_start_ = 0;
  std::size_t widest_row_ = 0;
  /// Only in a table of sequences whose header has no quotes. In a system's table, a row that was
  /// commented out must never come back because a spreadsheet put quotes round it.
  bool quotes_mark_names_ = false;
  std::string fault_;
  std::vector<int> doubtful_comments_;
};

/// Text as one cell: quoted where needed, and behind an apostrophe if a spreadsheet would take it
/// for a formula or `CsvScanner` for a comment.
std::string csv_cell(std::string_view text);

}  // namespace drsddp::io
