#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "records/timeline.hpp"
#include "records/units.hpp"
#include "system/system.hpp"

namespace drsddp::io {

/// What the user says of a file's series, and what kind of series it is.
struct RecordOptions {
  Dimension dimension = Dimension::level;
  const RecordUnit* unit = nullptr;  ///< If one is stated.
  DayOrder day_order = DayOrder::unstated;
  std::optional<double> missing_code;
  int longest_filled_gap = 0;  ///< In the file's own steps.
  bool drops_years_with_gaps = false;
  double times = 1;
  bool is_by_block =
      false;  ///< So that in a sequence, each block takes the values of its own time.
};

/// A CSV file from which series are taken. The system gives its blocks, calendar and hours.
class SeriesTable {
 public:
  SeriesTable(RecordFile file, const hydro::System& system)
      : file_(std::move(file)), system_(system) {}

  const RecordFile& file() const { return file_; }
  base::Location origin() const { return file_.table.where(file_.table.header); }
  std::vector<std::string> headings() const;
  std::optional<int> find_column(const std::string& heading) const;
  /// Null if it is faulty. The errors are given once.
  const Timeline* timeline(DayOrder order, base::Diagnostics& diagnostics);

  /// A column by stage, without any blank or part stages at its ends. Nothing, with errors, if a
  /// cell is faulty or there is a gap other than whole years. A wide table takes column -1.
  std::optional<hydro::Series> take(int column, const RecordOptions& options,
                                    base::Diagnostics& diagnostics);
  void report_unused_columns(base::Diagnostics& diagnostics) const;

 private:
  RecordFile file_;
  const hydro::System& system_;
  std::map<DayOrder, std::optional<Timeline>> timelines_;
  std::set<int> used_columns_;
};

/// Whether each block takes the values of its own time, in place of the stage's mean.
bool follows_blocks(const RecordFile& file, const Timeline& timeline, const RecordOptions& options,
                    const hydro::System& system);

/// The work of `SeriesTable::take`.
std::optional<hydro::Series> read_column(const RecordFile& file, const Timeline& timeline,
                                         int column, const RecordOptions& options,
                                         const hydro::System& system,
                                         base::Diagnostics& diagnostics);

}  // namespace drsddp::io
