#include "records/record_file.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/dates.hpp"
#include "text/files.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

const std::map<std::string, std::string> kTimeHeadings{
    {"date", "date"},     {"datetime", "date"}, {"date_time", "date"}, {"timestamp", "date"},
    {"data", "date"},     {"fecha", "date"},    {"year", "year"},      {"ano", "year"},
    {"a\u00F1o", "year"}, {"month", "month"},   {"mes", "month"},      {"m\u00EAs", "month"},
    {"week", "week"},     {"semana", "week"},   {"day", "day"},        {"dia", "day"},
    {"d\u00EDa", "day"},  {"hour", "hour"},     {"hora", "hour"},      {"time", "time"}};

std::string time_heading(std::string_view cell) {
  const auto found = kTimeHeadings.find(keyword_key(cell));
  return found == kTimeHeadings.end() ? "" : found->second;
}

int column_headed(const CsvRow& header, const std::string& english) {
  const auto found = std::ranges::find(header.cells, english, time_heading);
  return found == header.cells.end() ? -1 : static_cast<int>(found - header.cells.begin());
}

/// Empties the first lines that start with #, and gives them. The last stays if it is the header.
std::string take_preamble(std::string& text, const hydro::Calendar& calendar) {
  std::size_t end = 0;
  std::size_t last_line = 0;
  for (std::size_t start = 0;
       (start = text.find_first_not_of("\n\" ,;\t", end)) < text.size() && text[start] == '#';) {
    last_line = text.rfind('\n', start) + 1;
    end = std::min(text.find('\n', start), text.size());
  }
  base::Diagnostics ignored;
  const std::vector<std::string> word{calendar.stage_word};
  const auto last = parse_csv_file(text.substr(last_line, end - last_line), "", word, ignored);
  if (last && !last->rows.empty() &&
      std::ranges::count(last->rows[0].cells, word[0], keyword_key) > 0) {
    end = last_line;
  }
  std::string preamble = text.substr(0, end);
  text.replace(0, end, std::ranges::count(preamble, '\n'), '\n');
  return preamble;
}

/// Finds the header and the layout, and leaves the rows as `make_csv_table` wants them.
class LayoutFinder {
 public:
  LayoutFinder(CsvFile& file, const hydro::Calendar& calendar, RecordFile& record,
               base::Diagnostics& diagnostics)
      : file_(file), calendar_(calendar), record_(record), diagnostics_(diagnostics) {}

  /// False, with the file as it was, for a table by stage or for none that is known.
  bool find() {
    const int by_stage = row_with(calendar_.stage_word);
    if (by_stage >= 0 && !repeats(by_stage, {"year", calendar_.stage_word, "block"})) {
      translate(by_stage, /*only_if_no_english=*/true);
      return false;
    }
    return find_column_of_dates() || find_date_in_parts() || find_hours_of_weeks() ||
           (by_stage < 0 && find_rows_of_years());
  }

 private:
  int searched_rows() const { return std::min(base::count(rows_), int{kHeadingSearchRows}); }

  int row_with(const std::string& english) const {
    for (int row = 0; row < searched_rows(); ++row) {
      if (column_headed(rows_[row], english) >= 0) return row;
    }
    return -1;
  }

  /// Whether two rows that differ have the same cells under these headings.
  bool repeats(int header, const std::vector<std::string>& headings) const {
    std::vector<int> columns;
    for (int column = 0; column < base::count(rows_[header].cells); ++column) {
      const std::string& cell = rows_[header].cells[column];
      if (std::ranges::count(headings, time_heading(cell)) +
              std::ranges::count(headings, keyword_key(cell)) >
          0) {
        columns.push_back(column);
      }
    }
    std::map<std::string, const CsvRow*> seen;
    return std::any_of(rows_.begin() + header + 1, rows_.end(), [&](const CsvRow& row) {
      std::string key;
      for (const int column : columns) key.append(row.cell(column)).push_back('\0');
      return seen.try_emplace(key, &row).first->second->cells != row.cells;
    });
  }

  void translate(int header, bool only_if_no_english = false) {
    std::vector<std::string>& cells = rows_[header].cells;
    if (only_if_no_english && std::ranges::count(cells, calendar_.stage_word, keyword_key) > 0)
      return;
    for (std::string& cell : cells) {
      const std::string english = time_heading(cell);
      if (!english.empty() && std::ranges::count(cells, english, keyword_key) == 0) cell = english;
    }
  }

  /// Notes what lies above the header, and between it and the values.
  void keep_from(int header, int first_values, Layout layout) {
    record_.layout = layout;
    for (int row = 0; row < first_values; ++row) {
      if (row != header) record_.preamble += base::join(rows_[row].cells, " ") + '\n';
    }
    if (first_values > 1) {
      diagnostics_.note(file_.where(rows_[header]),
                        base::concat("this is the header, and the values start on line ",
                                     rows_[std::min(first_values, base::count(rows_) - 1)].line));
    }
    const std::vector<std::string> as_written = rows_[header].cells;
    rows_.erase(rows_.begin() + header + 1, rows_.begin() + first_values);
    rows_.erase(rows_.begin(), rows_.begin() + header);
    const auto is_no_data = [&](const CsvRow& row) {
      return row.cells == as_written || (row.cells.size() == 1 && row.cells[0].starts_with("# "));
    };
    rows_.erase(std::remove_if(rows_.begin() + 1, rows_.end(), is_no_data), rows_.end());
    translate(0);
  }

  bool is_date(int row, int column) const {
    const std::string_view cell = rows_[row].cell(column);
    const std::optional<WrittenDate> date = read_written_date(cell);
    return date && (!parse_number(cell) || (date->month >= 1 && date->month <= 12 &&
                                            date->year >= 1800 && date->year < 2200));
  }

  bool has_number(int row) const {
    return std::ranges::any_of(rows_[row].cells, [&](const std::string& cell) {
      return read_number(cell, file_.style).value.has_value();
    });
  }

  bool take_dates(int header, int first_values, int column) {
    const std::string heading = keyword_key(rows_[header].cell(column));
    record_.dates_are_ends = heading.find("ending") != std::string::npos ||
                             heading.ends_with("_end") || heading.starts_with("end_");
    keep_from(header, first_values, Layout::dated);
    std::vector<std::string>& cells = rows_[0].cells;
    cells.resize(std::max(base::count(cells), column + 1));
    if (std::ranges::count(cells, "date", keyword_key) == 0) cells[column] = "date";
    for (int other = 0; other < base::count(cells) && rows_.size() > 1; ++other) {
      if (!read_clock_time(rows_[1].cell(other)) || column_headed(rows_[0], "time") >= 0) continue;
      cells[other] = "time";
    }
    return true;
  }

  /// By its cells, since publishers head it in every way. Rows of units or widths may follow a
  /// header.
  bool find_column_of_dates() {
    constexpr int kRunOfDates = 3;
    constexpr int kMostRowsOfHeader = 3;
    for (int row = 0; row < searched_rows(); ++row) {
      for (int column = 0; column < base::count(rows_[row].cells); ++column) {
        bool is_run = true;
        for (int next = row; next < std::min(row + kRunOfDates, base::count(rows_)) && is_run;
             ++next) {
          is_run = is_date(next, column);
        }
        if (!is_run) continue;
        for (int header = row - 1; header >= std::max(row - kMostRowsOfHeader, 0); --header) {
          if (column_headed(rows_[header], "date") >= 0) return below_titles(header, row, column);
          if (has_number(header) && header < row - 1) break;
        }
        const bool has_header = row > 0 && !is_date(row - 1, column) && row_with("date") < 0;
        if (has_header && !parse_number(rows_[row].cell(column)))
          return below_titles(row - 1, row, column);
        if (row == 0) return false;
      }
    }
    const int header = row_with("date");
    return header >= 0 && below_titles(header, header + 1, column_headed(rows_[header], "date"));
  }

  /// No row that may be data is dropped: it is left for the reader of dates to refuse.
  bool below_titles(int header, int first_values, int column) {
    for (int row = 0; row < header; ++row) {
      if (is_date(row, column) && has_number(row)) return false;
    }
    for (int row = first_values - 1; row > header; --row) {
      if (has_number(row)) first_values = row;
    }
    return take_dates(header, first_values, column);
  }

  bool has_data_above(int header) const {
    for (int row = 0; row < header; ++row) {
      if (rows_[row].cells.size() >= rows_[header].cells.size() && has_number(row)) return true;
    }
    return false;
  }

  bool find_date_in_parts() {
    const int header = row_with("day");
    if (header < 0 || column_headed(rows_[header], "month") < 0 ||
        column_headed(rows_[header], "year") < 0 || has_data_above(header)) {
      return false;
    }
    keep_from(header, header + 1, Layout::dated);
    return true;
  }

  bool find_hours_of_weeks() {
    const int header = row_with("hour");
    if (header < 0 || column_headed(rows_[header], "week") < 0 ||
        column_headed(rows_[header], "day") >= 0 || has_data_above(header)) {
      return false;
    }
    keep_from(header, header + 1, Layout::hours);
    return true;
  }

  bool find_rows_of_years() {
    constexpr int kLeastSeasons = 6;
    for (int header = 0; header < searched_rows() && !has_data_above(header); ++header) {
      std::vector<std::string>& cells = rows_[header].cells;
      const auto seasons = std::ranges::count_if(
          cells, [](const std::string& cell) { return season_in_heading(cell).has_value(); });
      if (seasons >= kLeastSeasons && cells[0].empty() &&
          column_headed(rows_[header], "year") < 0) {
        cells[0] = "year";
      }
      if (column_headed(rows_[header], "year") < 0) continue;
      const bool has_stages =
          column_headed(rows_[header], "week") >= 0 || column_headed(rows_[header], "month") >= 0;
      if (has_stages || (seasons < kLeastSeasons && repeats(header, {"year", "block"})))
        return false;
      keep_from(header, header + 1, seasons >= kLeastSeasons ? Layout::wide : Layout::years);
      return true;
    }
    return false;
  }

  CsvFile& file_;
  std::vector<CsvRow>& rows_ = file_.rows;
  const hydro::Calendar& calendar_;
  RecordFile& record_;
  base::Diagnostics& diagnostics_;
};

}  // namespace

std::optional<int> season_in_heading(const std::string& heading) {
  constexpr int kMostWeeks = 53;
  const std::optional<int> number = whole_number(parse_number(heading).value_or(0));
  return number && *number >= 1 && *number <= kMostWeeks ? number : month_named(heading);
}

std::optional<RecordFile> read_record_file(const std::filesystem::path& file,
                                           const hydro::Calendar& calendar,
                                           base::Diagnostics& diagnostics) {
  std::optional<std::string> text = read_text(file, diagnostics);
  if (!text) return std::nullopt;
  RecordFile record{.preamble = take_preamble(*text, calendar)};
  std::vector<std::string> keywords{"block", "jan", "january"};
  for (const auto& [heading, english] : kTimeHeadings) keywords.push_back(heading);
  std::optional<CsvFile> rows = parse_csv_file(*text, file.string(), keywords, diagnostics);
  if (!rows) return std::nullopt;

  CsvColumns columns{
      {calendar.stage_word}, {"year", "block"}, /*others=*/true, /*seeks_codes=*/false};
  const bool is_by_stage = !LayoutFinder(*rows, calendar, record, diagnostics).find();
  if (!is_by_stage) {
    columns.required.clear();
    columns.optional = {"date", "time", "year", "month", "week", "day", "hour", "block"};
  }
  const std::size_t errors_before = diagnostics.errors.size();
  std::optional<CsvTable> table = make_csv_table(std::move(*rows), columns, diagnostics);
  if (!table) {
    if (is_by_stage && diagnostics.errors.size() > errors_before) {
      diagnostics.errors.back().remedy += ". Or give a column of dates, or a column for each month";
    }
    return std::nullopt;
  }
  if (table->rows.empty() || table->other_columns.empty()) {
    diagnostics.error(
        table->where(table->header), "the table holds no values",
        base::concat("Give a column for each series and a row for each ", calendar.stage_word));
    return std::nullopt;
  }
  if (is_by_stage) record.layout = table->column("year") < 0 ? Layout::pattern : Layout::stages;
  record.table = std::move(*table);
  return record;
}

}  // namespace drsddp::io
