#pragma once

#include <string>
#include <vector>

#include "system/series.hpp"
#include "text/names.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::io::yaml {

/// Writes each series in the shortest form that reads back the same, and gathers the long ones
/// into CSV files. It keeps pointers to those.
class SeriesWriter {
 public:
  SeriesWriter(std::string stem, std::vector<std::string> blocks, const hydro::Calendar& calendar);

  /// The YAML value of a series of `owner`'s. `topic` names its CSV file, should it need one.
  std::string text(const hydro::Series& series, const std::string& topic, const std::string& owner);

  std::vector<NamedText> csv_files() const;

 private:
  /// Series of one topic and one shape.
  struct Table {
    std::string topic;
    std::string file_name;
    NameIndex headings;
    std::vector<const hydro::Series*> columns;
  };

  std::string row_text(const hydro::Series& series, int row) const;
  std::string week_ranges_text(const hydro::Series& series) const;
  Table& table_for(const hydro::Series& series, const std::string& topic);
  std::string table_text(const Table& table) const;

  std::string stem_;
  std::vector<std::string> blocks_;
  const hydro::Calendar& calendar_;
  std::vector<Table> tables_;
};

}  // namespace drsddp::io::yaml
