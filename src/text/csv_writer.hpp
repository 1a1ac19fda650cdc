#pragma once

#include <concepts>
#include <filesystem>
#include <ranges>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/text.hpp"
#include "text/csv_syntax.hpp"
#include "text/files.hpp"

namespace drsddp::io {

/// Appends each value and a comma. Text goes through `csv_cell`, numbers read back exactly, an
/// unset optional is an empty cell, and a range is a cell for each of its elements.
template <typename Value>
void append_csv_cells(std::string& text, const Value& value) {
  if constexpr (std::convertible_to<Value, std::string_view>) {
    text += csv_cell(value);
    text += ',';
  } else if constexpr (std::is_arithmetic_v<Value>) {
    base::append(text, value);
    text += ',';
  } else if constexpr (std::ranges::range<Value>) {
    for (const auto& element : value) append_csv_cells(text, element);
  } else if (value) {
    append_csv_cells(text, *value);
  } else {
    text += ',';
  }
}

/// One row, with its line end.
template <typename... Values>
std::string csv_line(const Values&... values) {
  std::string text;
  (append_csv_cells(text, values), ...);
  if (!text.empty()) text.pop_back();
  text += '\n';
  return text;
}

/// A CSV file that appears whole at `commit`. Throws base::WriteError.
class CsvWriter {
 public:
  CsvWriter(const std::filesystem::path& target, const std::vector<std::string>& header)
      : file_(target) {
    row(header);
  }

  template <typename... Values>
  void row(const Values&... values) {
    file_.write(csv_line(values...));
  }

  void commit() { file_.commit(); }

 private:
  AtomicFile file_;
};

}  // namespace drsddp::io
