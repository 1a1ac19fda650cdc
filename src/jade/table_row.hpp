#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "text/csv_table.hpp"
#include "text/names.hpp"

namespace drsddp::io::jade {

/// A table of a data folder, and where its faults go.
struct DataTable : CsvTable {
  base::Diagnostics* diagnostics = nullptr;

  base::Location origin() const { return where(header); }
  /// About the header, or the table as a whole.
  void error(std::string problem, std::string remedy) const;
};

/// A row of a table, read by heading. A faulty cell is reported and read as zero or empty, so that
/// the rest of the row is still checked.
class Record {
 public:
  Record(const DataTable& table, const CsvRow& row) : table_(table), row_(row) {}

  base::Location where() const { return table_.where(row_); }
  void error(std::string problem, std::string remedy) const;

  /// Empty if the table lacks the column.
  std::string_view text(std::string_view heading) const;
  std::string name(std::string_view heading) const;
  /// One of `names`, in their spelling. No names at all means that their own file was unreadable.
  std::string reference(std::string_view heading, const NameIndex& names) const;
  /// The position of the cell among `words`.
  int choice(std::string_view heading, const std::vector<std::string>& words) const;
  /// The positions in `set` that the cell selects.
  std::vector<int> selection(std::string_view heading, const NameIndex& set) const;

  double number(std::string_view heading) const { return number(table_.column(heading)); }
  double number(int column) const;
  std::optional<int> integer(std::string_view heading, int low, int high) const;
  /// Nothing for `na` or `default`.
  std::optional<double> limit(std::string_view heading) const;
  /// The same, and nothing for an empty cell or an absent column.
  std::optional<double> optional_number(std::string_view heading) const;

 private:
  const DataTable& table_;
  const CsvRow& row_;
};

/// None, if the table could not be read.
std::vector<Record> records(const std::optional<DataTable>& table);

/// The records in the order of these columns' text, so that the order of the rows changes no
/// result. A record that agrees with another in all of them is reported and left out.
std::vector<Record> records_by_key(const std::optional<DataTable>& table,
                                   const std::vector<std::string>& key_headings);

/// The positions of the table's user-named columns, in the order of their names.
std::vector<int> named_columns(const CsvTable& table);

}  // namespace drsddp::io::jade
