#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "text/csv_table.hpp"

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
  std::optional<CsvTable> table(const std::string& name, const CsvColumns& columns);
  /// A table whose columns JADE knows by position, so that its headings may differ or be absent.
  /// It has the layout `other` instead, if more of its rows are of that width.
  std::optional<CsvTable> positional_table(const std::string& name,
                                           std::vector<std::string> headings,
                                           const std::vector<std::string>& other = {});

  /// Names each file that was not read.
  void note_unread();

 private:
  struct Entry {
    std::filesystem::path path;
    bool accounted_for = false;
  };

  void add_folder(const std::filesystem::path& folder);

  std::filesystem::path folder_;
  base::Diagnostics& diagnostics_;
  std::map<std::string, Entry> files_;  ///< By name in lower case.
};

}  // namespace drsddp::io::jade
