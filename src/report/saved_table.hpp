#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "results/table.hpp"

namespace drsddp::io::report {

struct Columns {
  std::vector<std::string> numbers;  ///< Each cell is a number, or empty. "week" may be "month".
  std::vector<std::string> texts;
  std::vector<std::string> optional_numbers;  ///< Read if the file has them.
  std::vector<std::string> optional_texts;
};

/// Some columns of one of our own CSV files: the numbers, then the texts. Everything here throws
/// base::InputError if the file is damaged, or states a format newer than this release's.
struct SavedTable : ResultTable {
  SavedTable(const std::filesystem::path& file, const Columns& wanted);

  /// The cell as a count; 0 if it is none.
  int count_in(int row, const std::string& column) const;

  void require_rows(int expected, const std::string& counted_by) const;
  /// The rows must be as many for each step, and reach the last.
  void require_steps(int last) const;

  base::Location where;
  int columns_in_file = 0;
};

/// At most `most` of the rows, evenly spaced, with the first and the last among them.
std::vector<int> thinned_rows(int rows, int most);

}  // namespace drsddp::io::report
