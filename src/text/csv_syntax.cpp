#include "text/csv_syntax.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"

namespace drsddp::io {
namespace {

// Spreadsheets put quotes round a comment, and round a value and its comment together. Any other
// % between quotes is part of a name.
std::size_t quoted_comment_start(std::string_view cell) {
  const std::size_t mark = cell.find('%');
  if (mark == std::string_view::npos) return mark;
  const std::string before = name_key(cell.substr(0, mark));
  if (before.empty()) return mark;
  const bool is_value = before == "na" || before == "default" || read_number(before).value;
  const bool has_words = !trimmed(cell.substr(mark + 1)).empty();
  return is_value && has_words && cell[mark - 1] == ' ' ? mark : std::string_view::npos;
}

// Most names are of these alone, and need no further thought.
bool is_word_letter(char letter) {
  const int lower = letter | ' ';
  return (lower >= 'a' && lower <= 'z') || (letter >= '0' && letter <= '9') || letter == '_';
}

// Apostrophes in front change nothing, so that adding one can always be undone.
bool needs_apostrophe(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  const std::string_view bare = trimmed(text);
  if (bare.empty()) return false;
  return bare.data() != text.data() || text.find_first_of("=+-@") == 0 ||
         quoted_comment_start(text) != std::string::npos;
}

}  // namespace

std::string_view CsvRow::cell(int column) const {
  return column >= 0 && column < base::count(cells) ? cells[column] : std::string_view();
}

CsvScanner::CsvScanner(std::string_view text, char separator) : text_(text), separator_(separator) {
  if (text.find('\0') != std::string_view::npos) fault_ = "a zero byte is not text";
}

bool CsvScanner::next(CsvRow& row) {
  while (position_ < text_.size() && fault_.empty()) {
    scan_row(row);
    if (row.cells.empty() || !fault_.empty()) continue;
    if (widest_row_ == 0 && text_[row_start_] != '"') {
      quotes_mark_names_ = std::ranges::count(row.cells, "sequence", keyword_key) > 0;
    }
    widest_row_ = std::max(widest_row_, row.cells.size());
    return true;
  }
  return false;
}

void CsvScanner::scan_row(CsvRow& row) {
  row.line = line_;
  row.cells.clear();
  row_start_ = after_spaces(position_);
  for (bool more = true; more; ++position_) {
    if (row.cells.size() == kMaxCsvColumns) {
      fault_ = base::concat("the row has more than the limit of ", kMaxCsvColumns, " cells");
      return;
    }
    std::string& cell = row.cells.emplace_back();
    if (!scan_quoted(cell, row)) scan_plain(cell);
    if (const std::string_view bare = trimmed(cell); bare.size() < cell.size()) {
      cell = std::string(bare);
    }
    if (cell.starts_with('\'') && needs_apostrophe(cell)) cell.erase(0, 1);
    more = position_ < text_.size() && text_[position_] == separator_;
    if (!more) skip_comment(row);
  }
  ++line_;
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
}

// False, with nothing consumed, unless the whole cell is in quotes.
bool CsvScanner::scan_quoted(std::string& cell, const CsvRow& row) {
  std::size_t quote = after_spaces(position_);
  if (quote >= text_.size() || text_[quote] != '"') return false;
  for (;;) {
    const std::size_t start = quote + 1;
    quote = text_.find('"', start);
    if (quote == std::string_view::npos) {
      fault_ = "a quotation mark opens a cell and never closes";
      return false;
    }
    cell += text_.substr(start, quote - start);
    if (!text_.substr(quote).starts_with("\"\"")) break;
    cell += text_[++quote];
  }
  const std::size_t end = after_spaces(quote + 1);
  if (!ends_cell(end) && text_[end] != '%') return false;
  position_ = end;
  line_ += static_cast<int>(std::ranges::count(cell, '\n'));
  const std::size_t comment = quoted_comment_start(cell);
  if (comment == std::string::npos) return true;
  const bool by_hand = quotes_mark_names_ && cell.find_first_of(",;\t\"\n") == std::string::npos;
  if (by_hand && number_follows()) return true;
  cell.resize(comment);
  skip_comment(row);
  return true;
}

void CsvScanner::scan_plain(std::string& cell) {
  const std::size_t start = position_;
  while (!ends_cell(position_) && text_[position_] != '%') ++position_;
  cell = text_.substr(start, position_ - start);
  // Dropping the sign of 5% as an empty comment would make the value a hundred times too large.
  if (!ends_cell(position_) && ends_cell(after_spaces(position_ + 1))) {
    const std::string_view value = trimmed(cell);
    if (!value.empty() && value.back() >= '0' && value.back() <= '9') {
      cell += '%';
      position_ = after_spaces(position_ + 1);
    }
  }
}

std::size_t CsvScanner::after_spaces(std::size_t position) const {
  while (!ends_cell(position) && (text_[position] == ' ' || text_[position] == '\t')) ++position;
  return position;
}

bool CsvScanner::ends_cell(std::size_t position) const {
  return position >= text_.size() || text_[position] == separator_ || text_[position] == '\n';
}

// Whether a later cell of this line starts with a digit.
bool CsvScanner::number_follows() const {
  bool at_cell_start = false;
  for (const char letter : text_.substr(position_, text_.find('\n', position_) - position_)) {
    if (at_cell_start && letter >= '0' && letter <= '9') return true;
    const bool leads_number = letter == ' ' || letter == '"' || letter == '-';
    at_cell_start = letter == separator_ || (at_cell_start && leads_number);
  }
  return false;
}

void CsvScanner::skip_comment(const CsvRow& row) {
  if (row.cells.size() < widest_row_ && number_follows() && text_[row_start_] != '%') {
    doubtful_comments_.push_back(row.line);
  }
  position_ = std::min(text_.find('\n', position_), text_.size());
}

std::string csv_cell(std::string_view text) {
  if (std::ranges::all_of(text, is_word_letter)) return std::string(text);
  std::string cell = without_zero_bytes(text);
  if (needs_apostrophe(cell)) cell.insert(0, 1, '\'');
  // Semicolons and tabs separate cells in some spreadsheets, so they are quoted too.
  if (cell.find_first_of(",;\t\"%\r\n") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace drsddp::io
