#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "hydro/series.hpp"
#include "text/names.hpp"
#include "yaml/field.hpp"
#include "yaml/series_csv.hpp"

namespace drsddp::io::yaml {

/// In all the series of a system. A range of years, or a column named twice, makes many from few.
inline constexpr std::size_t kMaxSeriesValues = 20'000'000;

/// Reads a series in any of its forms, and each CSV file only once. As with a Field's conversions,
/// an absent series gives nothing, and a faulty one nothing and an error.
class SeriesReader {
 public:
  SeriesReader(std::filesystem::path folder, const std::vector<std::string>& blocks,
               const hydro::Calendar& calendar);

  /// `owner` is the thing that has the series, and the CSV column unless another is named.
  std::optional<hydro::Series> read(const Field& field, const std::string& owner, hydro::By by);

  /// The CSV file that the field names; null if it is faulty.
  SeriesTable* table(const Field& file);
  void warn_of_unused_columns(base::Diagnostics& diagnostics) const;

 private:
  /// One week's values: one for all blocks alike, or one for each.
  using Row = std::vector<double>;
  using Rows = std::vector<Row>;

  std::optional<hydro::Series> in_any_form(const Field& field, const std::string& owner);
  std::optional<hydro::Series> from_csv(const Field& file, const std::string& heading);
  std::optional<hydro::Series> from_keys(const Field& field, const std::string& owner);
  std::optional<hydro::Series> from_years(const Field& years) const;
  std::optional<Rows> week_ranges(const Field& weeks, const Field& otherwise) const;
  std::optional<Rows> whole_year(const Field& field) const;
  std::optional<Rows> listed_rows(const Field& list) const;
  std::optional<Row> row(const Field& field) const;
  std::optional<Row> named_row(const Field& field) const;
  bool names_blocks(const Node& map) const;
  int block_count() const;

  std::filesystem::path folder_;
  NameIndex blocks_;
  const hydro::Calendar& calendar_;
  std::string seasons_key_ = calendar_.worded("weeks");
  std::size_t values_read_ = 0;
  std::map<std::filesystem::path, std::optional<SeriesTable>> tables_;
};

}  // namespace drsddp::io::yaml
