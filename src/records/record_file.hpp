#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "system/calendar.hpp"
#include "text/csv_table.hpp"

/// CSV files of series, in the forms that their publishers give them.
namespace drsddp::io {

/// How a table says when its values are for.
enum class Layout {
  pattern,  ///< A row for each stage of any year.
  stages,   ///< Columns for the year and the stage.
  dated,    ///< A column of dates, or columns for the year, the month and the day.
  hours,    ///< Columns for the week and its hour, and perhaps the year.
  years,    ///< A row for each year.
  wide      ///< One series, with a row for each year and a column for each month or week.
};

/// Its columns of time have their English headings: date, time, year, month, week, day and hour.
struct RecordFile {
  CsvTable table;
  Layout layout = Layout::stages;
  std::string preamble;         ///< What the publisher says round the header.
  bool dates_are_ends = false;  ///< As under "Week ending".

  /// Whether it holds one year, which stands for every year.
  bool is_pattern() const {
    return layout == Layout::pattern || (layout == Layout::hours && table.column("year") < 0);
  }
};

/// The season that heads a column of a wide table: a month's name, or a number up to 53.
std::optional<int> season_in_heading(const std::string& heading);

/// Nothing, with errors, unless it has a header and values.
std::optional<RecordFile> read_record_file(const std::filesystem::path& file,
                                           const hydro::Calendar& calendar,
                                           base::Diagnostics& diagnostics);

}  // namespace drsddp::io
