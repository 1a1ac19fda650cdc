#pragma once

#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/count.hpp"
#include "support/files.hpp"
#include "text/csv_syntax.hpp"

namespace drsddp::testing {

/// A row of a CSV file of results, by heading.
struct ResultRow {
  std::map<std::string, std::string> cells;

  const std::string& text(const std::string& heading) const { return cells.at(heading); }
  double operator[](const std::string& heading) const { return std::stod(text(heading)); }
};

using ResultTable = std::vector<ResultRow>;

inline ResultTable read_results(const std::filesystem::path& file) {
  const std::string bytes = read_bytes(file);
  io::CsvScanner scanner(bytes);
  io::CsvRow header;
  scanner.next(header);
  ResultTable table;
  for (io::CsvRow row; scanner.next(row);) {
    if (row.cells.size() > header.cells.size()) throw std::runtime_error("a cell has no heading");
    ResultRow& named = table.emplace_back();
    for (int i = 0; i < base::count(header.cells); ++i) named.cells[header.cells[i]] = row.cell(i);
  }
  return table;
}

}  // namespace drsddp::testing
