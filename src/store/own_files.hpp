#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "text/csv_syntax.hpp"
#include "text/names.hpp"

/// Reading back the files that `train` wrote. Every fault throws base::InputError.
namespace drsddp::io {

/// There is no limit on size: what training held in memory is not too large to read.
std::string read_own_text(const std::filesystem::path& file);

/// Reads a table of numbers a row at a time, because it may have millions.
class OwnCsvReader {
 public:
  explicit OwnCsvReader(const std::filesystem::path& file);
  OwnCsvReader(const OwnCsvReader&) = delete;
  OwnCsvReader& operator=(const OwnCsvReader&) = delete;

  int column(const std::string& heading) const;
  /// Moves to the next row, if there is one.
  bool next();
  bool is_blank(int column) const { return row_.cell(column).empty(); }
  double number(int column) const;
  int integer(int column, int low, int high) const;

 private:
  [[noreturn]] void refuse(const std::string& problem) const;

  std::string name_;
  std::string text_;
  CsvScanner scanner_;
  CsvRow row_;
  NameIndex headings_;
};

/// What to do about a damaged file in a policy's folder.
inline constexpr const char* kRestoreRemedy =
    "Restore the file as `drsddp train` wrote it, or train again with --force";

}  // namespace drsddp::io
