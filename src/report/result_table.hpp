#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace drsddp::io::report {

struct Columns {
  std::vector<std::string> numbers;  ///< Each cell is a number, or empty.
  std::vector<std::string> texts;
};

/// Some columns of one of our own CSV files, with every cell as it was written.
struct ResultTable {
  std::vector<std::string> columns;  ///< The numbers, then the texts.
  std::vector<std::vector<std::string>> rows;
  std::filesystem::path file;
  int columns_in_file = 0;

  const std::string& cell(int row, const std::string& column) const;
  /// The cell as a count; 0 if it is none.
  int count_in(int row, const std::string& column) const;

  /// Both throw base::InputError, as for a file that was cut short.
  void require_rows(int expected, const std::string& counted_by) const;
  /// The rows must be as many for each step, and reach the last.
  void require_steps(int last) const;
};

/// Nothing if there is no such file. Throws base::InputError if it is damaged, or states
/// a format newer than this release's.
std::optional<ResultTable> read_result_table(const std::filesystem::path& file,
                                             const Columns& wanted);

/// Keeps at most `most` rows, evenly spaced, with the first and the last among them.
void thin_rows(ResultTable& table, int most);

}  // namespace drsddp::io::report
