#include "text/csv_file.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "text/dates.hpp"
#include "text/files.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

constexpr std::string_view kSeparators = ",;\t|";

// Excel's first line `sep=;`.
std::optional<char> declared_separator(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(1);
  if (text.size() < 5 || name_key(text.substr(0, 4)) != "sep=") return std::nullopt;
  if (kSeparators.find(text[4]) == std::string_view::npos) return std::nullopt;
  return text[4];
}

// Counting marks would not do: selectors hold semicolons, and numbers may hold commas.
char detected_separator(std::string_view text, std::span<const std::string> keywords) {
  char best = ',';
  std::pair<std::size_t, int> best_score{0, 0};
  for (const char separator : kSeparators) {
    std::set<std::string> unseen;
    for (const std::string& keyword : keywords) unseen.insert(keyword_key(keyword));
    std::pair<std::size_t, int> score{0, 0};  // Keywords found, then rows split.
    CsvScanner scanner(text, separator);
    CsvRow row;
    for (std::size_t i = 0; i < kHeadingSearchRows && scanner.next(row); ++i) {
      for (const std::string& cell : row.cells) score.first += unseen.erase(keyword_key(cell));
      score.second += row.cells.size() > 1 ? 1 : 0;
    }
    if (score > best_score) {
      best_score = score;
      best = separator;
    }
  }
  return best;
}

}  // namespace

std::optional<CsvFile> parse_csv_file(std::string_view text, const std::string& name,
                                      std::span<const std::string> keywords,
                                      base::Diagnostics& diagnostics) {
  const std::optional<char> declared = declared_separator(text);
  if (declared) text.remove_prefix(std::min(text.find('\n'), text.size()));
  const char separator = declared ? *declared : detected_separator(text, keywords);

  CsvFile file{name};
  file.style.comma_separated = separator == ',';
  // Cells take many times the memory of their text, so none is kept until all are counted.
  CsvScanner survey(text, separator);
  CsvRow row;
  std::size_t rows = 0;
  for (std::size_t cells = 0; survey.next(row); ++rows) {
    cells += row.cells.size();
    if (cells > kMaxCsvCells) {
      diagnostics.error(
          file.where(row),
          base::concat("the file has more than the limit of ", kMaxCsvCells, " cells"),
          "Check that this is the right file");
      return std::nullopt;
    }
  }
  if (!survey.fault().empty()) {
    diagnostics.error(file.where(row), survey.fault(), "Correct the row");
    return std::nullopt;
  }
  if (const std::vector<int>& lines = survey.doubtful_comments(); !lines.empty()) {
    diagnostics.warn(
        {name, lines.front()},
        base::concat(
            "% starts a comment, so the rest of this row is not read",
            lines.size() > 1 ? base::concat(" (", lines.size(), " rows are like it)") : ""),
        "If the % is part of a name, put the name in quotes, and if they are there already, an "
        "apostrophe before it: \"'%5 driest\"");
  }
  file.rows.reserve(rows);
  for (CsvScanner scanner(text, separator); scanner.next(row);) {
    for (const std::string& cell : row.cells) file.style.observe(cell);
    file.rows.push_back(row);
  }
  return file;
}

std::optional<CsvFile> read_csv_file(const std::filesystem::path& file,
                                     std::span<const std::string> keywords,
                                     base::Diagnostics& diagnostics) {
  const std::optional<std::string> text = read_text(file, diagnostics);
  if (!text) return std::nullopt;
  return parse_csv_file(*text, file.string(), keywords, diagnostics);
}

void add_file_error(base::Diagnostics& diagnostics, base::Location where, std::string problem,
                    std::string remedy) {
  constexpr int kMostErrorsPerFile = 25;
  const auto& errors = diagnostics.errors;
  const auto other_file = std::find_if(errors.rbegin(), errors.rend(), [&](const auto& error) {
    return error.where.file != where.file;
  });
  const auto so_far = other_file - errors.rbegin();
  if (so_far < kMostErrorsPerFile) {
    diagnostics.error(std::move(where), std::move(problem), std::move(remedy));
  } else if (so_far == kMostErrorsPerFile) {
    diagnostics.error(std::move(where), "the file has more errors, which are not listed",
                      "Correct those above first");
  }
}

std::optional<double> cell_number(const CsvFile& file, const CsvRow& row, int column,
                                  std::string_view label, base::Diagnostics& diagnostics) {
  const std::string_view text = row.cell(column);
  NumberReading reading = read_number(text, file.style);
  if (!reading.value) {
    add_file_error(
        diagnostics, file.where(row),
        base::concat(label, ' ', text.empty() ? "" : in_quotes(text) + ' ', reading.problem),
        std::move(reading.remedy));
  }
  return reading.value;
}

std::optional<int> cell_integer(const CsvFile& file, const CsvRow& row, int column,
                                std::string_view label, int low, int high,
                                base::Diagnostics& diagnostics) {
  if (!read_number(row.cell(column), file.style).value && keyword_key(label) == "month") {
    const std::optional<int> month = month_named(row.cell(column));
    if (month) return month;
    add_file_error(diagnostics, file.where(row),
                   base::concat(label, " cannot be ", in_quotes(row.cell(column))),
                   "Give a whole number from 1 to 12, or a name such as Jan or January");
    return std::nullopt;
  }
  const std::optional<double> value = cell_number(file, row, column, label, diagnostics);
  if (!value) return std::nullopt;
  const std::optional<int> whole = whole_number(*value);
  if (whole && *whole >= low && *whole <= high) return whole;
  const bool is_week_53 = whole == 53 && keyword_key(label) == "week";
  add_file_error(
      diagnostics, file.where(row), base::concat(label, " cannot be ", in_quotes(row.cell(column))),
      is_week_53 ? kWeek53Remedy : base::concat("Give a whole number from ", low, " to ", high));
  return std::nullopt;
}

}  // namespace drsddp::io
