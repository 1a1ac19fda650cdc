#pragma once

#include <filesystem>
#include <string>

#include "text/csv_syntax.hpp"
#include "text/names.hpp"

/// Reading back the files that drsddp wrote. Every fault throws base::InputError.
namespace drsddp::io {

/// What to do about a damaged file in a policy's folder.
inline constexpr const char* kRestoreRemedy =
    "Restore the file as `drsddp train` wrote it, or train again with --force";

/// There is no limit on size: what a run held in memory is not too large to read.
std::string read_own_text(const std::filesystem::path& file, const char* remedy = kRestoreRemedy);

/// Reads a table a row at a time, because it may have millions.
class OwnCsvReader {
 public:
  /// Each refusal starts with `preface` and ends with `remedy`.
  explicit OwnCsvReader(const std::filesystem::path& file, const char* preface = "",
                        const char* remedy = kRestoreRemedy);
  OwnCsvReader(const OwnCsvReader&) = delete;
  OwnCsvReader& operator=(const OwnCsvReader&) = delete;

  const NameIndex& headings() const { return headings_; }
  int column(const std::string& heading) const;
  /// Moves to the next row, if there is one.
  bool next();
  const CsvRow& row() const { return row_; }
  double number(int column) const;
  int integer(int column, int low, int high) const;
  bool ends_in_a_row() const { return !text_.ends_with('\n'); }
  [[noreturn]] void refuse(const std::string& problem) const;

 private:
  std::string name_;
  const char* preface_;
  const char* remedy_;
  std::string text_;
  CsvScanner scanner_{text_};
  CsvRow row_;
  NameIndex headings_;
};

}  // namespace drsddp::io
