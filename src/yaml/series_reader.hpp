#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "records/series_table.hpp"
#include "system/series.hpp"
#include "text/names.hpp"
#include "yaml/field.hpp"

namespace drsddp::io::yaml {

/// In all the series of a system. A range of years, or a column named twice, makes many from few.
inline constexpr std::size_t kMaxSeriesValues = 20'000'000;

bool names_csv_file(const Node& node);

/// The keys that may stand beside `csv`. Sets `is_any_given`.
RecordOptions read_record_options(Section& keys, Dimension dimension, bool& is_any_given);

/// Reads a series in any of its forms, and each CSV file only once. As with a Field's conversions,
/// an absent series gives nothing, and a faulty one nothing and an error.
class SeriesReader {
 public:
  /// The system must have its calendar and blocks, and its hours before any series of totals.
  SeriesReader(std::filesystem::path folder, const hydro::System& system);

  /// `owner` is the thing that has the series, and the CSV column unless another is named.
  std::optional<hydro::Series> read(const Field& field, const std::string& owner, hydro::By by,
                                    Dimension dimension);

  /// If the field is one CSV file, with any keys beside it: each of its columns as a record.
  std::optional<std::vector<hydro::Catchment>> read_all_columns(const Field& field,
                                                                Dimension dimension);
  void report_unused_columns(base::Diagnostics& diagnostics) const;

 private:
  /// One week's values: one for all blocks alike, or one for each.
  using Row = std::vector<double>;
  using Rows = std::vector<Row>;

  std::optional<hydro::Series> in_any_form(const Field& field, const std::string& owner,
                                           const RecordOptions& usual);
  std::optional<hydro::Series> from_csv(const Field& file, const Field& column,
                                        const std::string& owner, const RecordOptions& options);
  std::optional<hydro::Series> from_keys(const Field& field, const std::string& owner,
                                         const RecordOptions& usual);
  std::optional<hydro::Series> from_years(const Field& years) const;
  std::optional<Rows> week_ranges(const Field& weeks, const Field& otherwise) const;
  std::optional<Rows> whole_year(const Field& field) const;
  std::optional<Rows> listed_rows(const Field& list) const;
  std::optional<Row> row(const Field& field) const;
  std::optional<Row> named_row(const Field& field) const;
  bool names_blocks(const Node& map) const;
  int block_count() const;
  /// The CSV file that the field names; null if it is faulty.
  SeriesTable* table(const Field& file);
  /// Whether the series may be kept, given those read before it.
  bool accept(const Field& field, const hydro::Series& series, hydro::By by);

  std::filesystem::path folder_;
  const hydro::System& system_;
  NameIndex blocks_{system_.blocks};
  const hydro::Calendar& calendar_ = *system_.calendar;
  std::string seasons_key_ = calendar_.stages_word;
  std::size_t values_read_ = 0;
  std::map<std::filesystem::path, std::optional<SeriesTable>> tables_;
};

}  // namespace drsddp::io::yaml
