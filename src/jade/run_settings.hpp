#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "text/csv_file.hpp"

namespace drsddp::io::jade {

/// The `key, value` rows of a run file. A key with an empty value counts as absent. A faulty value
/// is reported and counts as absent too.
class RunSettings {
 public:
  /// Reports repeated keys, and any that are not among `keys`.
  RunSettings(CsvFile file, const std::vector<std::string>& keys, base::Diagnostics& diagnostics);

  bool has(const std::string& key) const { return rows_.contains(key); }
  /// The key's line, or the file alone if it is absent.
  base::Location where(const std::string& key) const;
  /// Each is about that line.
  void error(const std::string& key, const std::string& problem, const std::string& remedy) const {
    diagnostics_.error(where(key), problem, remedy);
  }
  void warn(const std::string& key, const std::string& problem, const std::string& remedy) const {
    diagnostics_.warn(where(key), problem, remedy);
  }

  std::string text(const std::string& key) const;
  std::optional<double> number(const std::string& key, double low, double high) const;
  std::optional<int> integer(const std::string& key, int low, int high) const;
  /// The position of the value among `words`.
  std::optional<int> choice(const std::string& key, const std::vector<std::string>& words) const;
  /// Adds the note "'key' <remark>", if the key is present.
  void note(const std::string& key, const std::string& remark,
            const std::string& remedy = "") const;

 private:
  void report_surplus(const CsvRow& row) const;
  void report_unknown(const CsvRow& row, const std::vector<std::string>& keys) const;

  CsvFile file_;
  base::Diagnostics& diagnostics_;
  std::map<std::string, CsvRow> rows_;
};

}  // namespace drsddp::io::jade
