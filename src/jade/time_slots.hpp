#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "jade/table_row.hpp"
#include "system/series.hpp"

namespace drsddp::io::jade {

/// The weeks and load blocks that selectors choose from: those of the years that have block hours.
/// A slot is one block of one week. With no hours, as after an error, there are no slots.
class TimeSlots {
 public:
  TimeSlots() = default;
  TimeSlots(const std::vector<std::string>& blocks, const hydro::Series& hours);

  const NameIndex& blocks() const { return blocks_; }

  /// The slots that the record's YEAR and WEEK select, in these blocks.
  std::vector<int> slots(const Record& record, const std::vector<int>& blocks);
  /// The same, in the blocks that its LOADBLOCK selects.
  std::vector<int> slots(const Record& record);
  /// Writes the record's line in these slots of `lines`. False, with an error, if one has another.
  bool claim(std::vector<double>& lines, const std::vector<int>& slots, const Record& record) const;

  /// A value for every slot, on behalf of `record`.
  std::vector<double> filled(double value, const Record& record);
  /// Values by slot as the simplest series that holds them.
  hydro::Series series(std::vector<double> values, const base::Location& origin) const;
  /// A constant if the series is one throughout the weeks that have hours, or else the series.
  hydro::Series simplified(hydro::Series series) const;

  /// The table's column for each block; or none, with an error.
  std::vector<int> block_columns(const DataTable& table) const;

 private:
  /// Throws base::InputError once selectors have asked for an absurd amount of memory or time.
  void spend(std::size_t values, const Record& record);

  NameIndex blocks_;
  NameIndex years_;
  NameIndex weeks_;
  hydro::Date first_;
  hydro::Date last_;
  std::uint64_t spent_ = 0;
};

}  // namespace drsddp::io::jade
