#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"

/// MATPOWER case files. They are programs, of which only assignments of plain values are read.
namespace drsddp::io::matpower {

struct Row {
  base::Location where;
  std::vector<double> numbers;

  /// Columns count from 1, as in MATPOWER's manual. One that is left off the end is 0.
  double operator[](std::size_t column) const {
    return column <= numbers.size() ? numbers[column - 1] : 0;
  }
};

/// A number is a matrix of one row, and text has none.
struct Matrix {
  base::Location where;
  std::vector<Row> rows;
};

/// By the name of the field. It stops at the first fault.
std::map<std::string, Matrix> read_case_file(const std::filesystem::path& file,
                                             base::Diagnostics& diagnostics);

}  // namespace drsddp::io::matpower
