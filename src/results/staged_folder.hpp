#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "results/table.hpp"

namespace drsddp::io {

/// A folder of results that replaces the last one whole at `commit`, or not at all. The caller
/// holds the lock on its parent. Throws base::WriteError.
class StagedFolder {
 public:
  /// `results` names all that any run writes there. Whatever else it holds is the user's, and
  /// stays.
  StagedFolder(const std::filesystem::path& target, std::vector<std::string> results);
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;
  ~StagedFolder();

  /// Where to write until then.
  const std::filesystem::path& path() const { return staged_; }
  /// Writes each table there as a CSV file of its name.
  TableSink sink();
  void commit();

 private:
  std::vector<std::string> results_;
  std::filesystem::path target_;
  std::filesystem::path staged_;
  std::filesystem::path replaced_;
  std::map<std::string, TableFile> tables_;
};

}  // namespace drsddp::io
