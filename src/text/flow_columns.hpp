#pragma once

#include <optional>
#include <string>

#include "text/csv_table.hpp"

namespace drsddp::io {

/// "cumecs" or "MW".
const char* flow_unit(bool in_energy);

/// The twin columns of a table with a catchment in each row: `stem`_cumecs for water, and
/// `stem`_mw for energy. A row fills the one of its catchment's unit.
class FlowColumns {
 public:
  FlowColumns(const CsvTable& table, const std::string& stem);

  bool any() const { return in_water_ >= 0 || in_energy_ >= 0; }
  /// The row's column; or nothing, with an error, if it gives the flow in the other unit.
  std::optional<int> column(const CsvRow& row, const std::string& catchment, bool in_energy,
                            base::Diagnostics& diagnostics) const;

 private:
  const CsvTable& table_;
  std::string stem_;
  int in_water_;
  int in_energy_;
};

}  // namespace drsddp::io
