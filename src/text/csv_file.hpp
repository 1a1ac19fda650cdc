#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "text/csv_syntax.hpp"
#include "text/numbers.hpp"

namespace drsddp::io {

inline constexpr std::size_t kMaxCsvCells = 20'000'000;
/// Headings are looked for in this many rows, not counting comments and empty rows.
inline constexpr std::size_t kHeadingSearchRows = 100;

inline constexpr const char* kWeek53Remedy =
    "Every year has 52 weeks here: leave week 53 out, or fold its values into week 52";

/// A user's CSV file as rows of cells, before any row is taken for the header.
struct CsvFile {
  std::string name;
  std::vector<CsvRow> rows;
  NumberStyle style;

  base::Location where(const CsvRow& row) const { return {name, row.line}; }
};

/// Splits decoded text. The separator (comma, semicolon, tab or bar) is the one that a `sep=` line
/// names, or else the one that sets apart most of `keywords`, the headings that are expected.
std::optional<CsvFile> parse_csv_file(std::string_view text, const std::string& name,
                                      std::span<const std::string> keywords,
                                      base::Diagnostics& diagnostics);

std::optional<CsvFile> read_csv_file(const std::filesystem::path& file,
                                     std::span<const std::string> keywords,
                                     base::Diagnostics& diagnostics);

/// Adds an error, unless its file has just had so many that more would only bury the rest.
void add_file_error(base::Diagnostics& diagnostics, base::Location where, std::string problem,
                    std::string remedy);

/// The cell as a finite number; or nothing, with an error that calls the cell `label`.
std::optional<double> cell_number(const CsvFile& file, const CsvRow& row, int column,
                                  std::string_view label, base::Diagnostics& diagnostics);

/// The same for a whole number from `low` to `high`.
std::optional<int> cell_integer(const CsvFile& file, const CsvRow& row, int column,
                                std::string_view label, int low, int high,
                                base::Diagnostics& diagnostics);

}  // namespace drsddp::io
