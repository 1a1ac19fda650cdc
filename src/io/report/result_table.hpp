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

  const std::string& cell(int row, const std::string& column) const;
};

/// Nothing if there is no such file. Throws base::InputError if it is damaged, or states
/// a format newer than this release's.
std::optional<ResultTable> read_result_table(const std::filesystem::path& file,
                                             const Columns& wanted);

/// Keeps at most `most` rows, evenly spaced, with the first and the last among them.
void thin_rows(ResultTable& table, int most);

}  // namespace drsddp::io::report
