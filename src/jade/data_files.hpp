#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "jade/table_row.hpp"

namespace drsddp::io::jade {

/// The CSV files of a data folder, found as JADE finds them: in data_files/<scenario>, then in
/// data_files, or in the folder itself if it has no data_files. Letter case does not matter.
class DataFiles {
 public:
  DataFiles(const std::filesystem::path& folder, const std::string& scenario,
            base::Diagnostics& diagnostics);

  bool has(const std::string& name) const { return files_.contains(name); }
  /// Whether to read the newer of two files that hold the same thing.
  bool prefers(const std::string& newer, const std::string& older);

  /// The file's rows; or nothing, with an error.
  std::optional<CsvFile> rows(const std::string& name, const std::vector<std::string>& keywords);
  std::optional<DataTable> table(const std::string& name, const CsvColumns& columns);
  /// A table whose columns JADE knows by position, so that its headings may differ or be absent.
  /// It has the layout `other` instead, if more of its rows are of that width.
  std::optional<DataTable> positional_table(const std::string& name,
                                            std::vector<std::string> headings,
                                            const std::vector<std::string>& other = {});
  /// The table of a file whose columns are named in the row that has the cell `keyword`, and whose
  /// YEAR and WEEK are marked in a row of their own. A plain one-row header is read too.
  std::optional<DataTable> stacked_table(CsvFile file, const std::string& keyword,
                                         const CsvColumns& columns);

  /// Names each file that was not read.
  void note_unread();

 private:
  struct Entry {
    std::filesystem::path path;
    bool accounted_for = false;
  };

  void add_folder(const std::filesystem::path& folder);
  std::optional<DataTable> table_of(CsvFile file, const CsvColumns& columns);

  std::filesystem::path folder_;
  base::Diagnostics& diagnostics_;
  std::map<std::string, Entry> files_;  ///< By name in lower case.
};

/// For a header of several rows: removes the first row that has a cell `keyword`, and returns it.
std::optional<CsvRow> take_header_row(CsvFile& file, const std::string& keyword);

}  // namespace drsddp::io::jade
