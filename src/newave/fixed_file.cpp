#include "newave/fixed_file.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/encoding.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"

namespace drsddp::io::newave {
namespace {

constexpr const char* kRestoreWhole = "If the file was cut short, restore it";

std::string_view first_word(const Line& line) {
  const std::string_view text = trimmed(line.bytes);
  return text.substr(0, text.find(' '));
}

}  // namespace

std::string bytes_of(const std::filesystem::path& path) {
  base::Diagnostics diagnostics;
  std::optional<std::string> bytes = read_file(path, diagnostics);
  diagnostics.throw_if_errors();
  return std::move(bytes).value_or("");
}

std::string Line::text(Columns columns) const {
  if (columns.first > base::count(bytes)) return "";
  std::string field = bytes.substr(columns.first - 1, columns.last - columns.first + 1);
  // Millions of fields are read, and most are plain numbers.
  field.erase(field.find_last_not_of(' ') + 1).erase(0, field.find_first_not_of(' '));
  const auto is_plain = [](char letter) { return letter >= ' ' && letter <= '~'; };
  return std::ranges::all_of(field, is_plain) ? field : std::string(trimmed(repaired_utf8(field)));
}

void Line::refuse(Columns columns, const std::string& problem, const std::string& remedy) const {
  const std::string held = is_blank(columns) ? "blank" : in_quotes(text(columns));
  throw base::InputError(where,
                         base::concat(columns.holds, ", in columns ", columns.first, '-',
                                      columns.last, ", is ", held, problem),
                         remedy);
}

double Line::number(Columns columns) const {
  if (is_blank(columns)) return 0;
  const std::optional<double> value = parse_number(text(columns));
  if (!has_line_end && base::count(bytes) < columns.last + (value ? 0 : 1))
    refuse(columns, ", and the file ends there",
           base::concat(kRestoreWhole, ". Otherwise end the line"));
  if (!value)
    refuse(columns, ", which is not a number",
           "Keep each field in its columns, with spaces and a decimal point");
  return *value;
}

double Line::required(Columns columns) const {
  if (is_blank(columns)) refuse(columns, "", base::concat("Fill it in. ", kRestoreWhole));
  return number(columns);
}

int Line::integer(Columns columns) const {
  const std::optional<int> value = whole_number(number(columns));
  if (!value) refuse(columns, ", which is not a whole number", "Keep each field in its columns");
  return *value;
}

int Line::integer_from(int low, int high, Columns columns) const {
  const int value = integer(columns);
  if (value < low || value > high)
    refuse(columns, "", base::concat("Give from ", low, " to ", high));
  return value;
}

int Line::year(Columns columns) const {
  const std::string word = upper_case(text(columns));
  return word == "POS"   ? kPostStudy
         : word == "PRE" ? kPreStudy
                         : integer_from(1000, kPostStudy, columns);
}

hydro::Date Line::date(Columns month, Columns of_year) const {
  const int season = integer_from(1, hydro::kMonthly.seasons, month);
  return {year(of_year), season, &hydro::kMonthly};
}

Span::Span(const Line& line, const SpanColumns& columns)
    : first(line.date(columns.first_month, columns.first_year)) {
  if (line.is_blank(columns.last_month) && line.is_blank(columns.last_year)) return;
  last = line.date(columns.last_month, columns.last_year);
  if (*last < first)
    line.refuse(columns.last_year, ", so the record ends before it starts", "Correct its dates");
}

FixedFile::FixedFile(const std::filesystem::path& path) : name_(path.string()) {
  std::string bytes = bytes_of(path);
  // Any other encoding stays as it is, since columns count bytes.
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
      bytes.starts_with("\xEF\xBB\xBF")) {
    base::Diagnostics diagnostics;
    bytes = decode_text(std::move(bytes), name_, diagnostics).value_or("");
    diagnostics.throw_if_errors();
  }
  if (bytes.ends_with('\x1A')) bytes.pop_back();
  bytes = replaced(replaced(bytes, "\r\n", "\n"), "\r", "\n");
  for (std::size_t start = 0; start < bytes.size();) {
    const std::size_t end = std::min(bytes.find('\n', start), bytes.size());
    lines_.push_back(
        {bytes.substr(start, end - start), {name_, base::count(lines_) + 1}, end < bytes.size()});
    start = end + 1;
  }
}

void FixedFile::refuse_end(const std::string& missing) const {
  throw base::InputError({name_, base::count(lines_)}, "the file ends here, before " + missing,
                         kRestoreWhole);
}

const Line& FixedFile::line(int number) const {
  if (number > base::count(lines_)) refuse_end(base::concat("line ", number));
  return lines_[number - 1];
}

bool FixedFile::has_more() const {
  return std::any_of(lines_.begin() + std::min(next_, lines_.size()), lines_.end(),
                     [](const Line& own) { return !first_word(own).empty(); });
}

std::vector<Line> FixedFile::section(int headings, const char* end) {
  std::vector<Line> found;
  for (skip(headings); next_ < lines_.size();) {
    const Line& own = lines_[next_++];
    if (first_word(own) == end) return found;
    if (!first_word(own).empty()) found.push_back(own);
  }
  refuse_end(base::concat("the line of ", end, " that closes a section"));
}

std::vector<Line> FixedFile::rest(int headings) {
  std::vector<Line> found;
  for (skip(headings); next_ < lines_.size();) {
    const Line& own = lines_[next_++];
    const std::string_view text = trimmed(own.bytes);
    if (text == "999" || text == "9999") break;
    if (!text.empty()) found.push_back(own);
  }
  return found;
}

}  // namespace drsddp::io::newave
