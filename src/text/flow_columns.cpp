#include "text/flow_columns.hpp"

#include "base/text.hpp"
#include "text/names.hpp"

namespace drsddp::io {

const char* flow_unit(bool in_energy) { return in_energy ? "MW" : "cumecs"; }

FlowColumns::FlowColumns(const CsvTable& table, const std::string& stem)
    : table_(table),
      stem_(stem),
      in_water_(table.column(stem + "_cumecs")),
      in_energy_(table.column(stem + "_mw")) {}

std::optional<int> FlowColumns::column(const CsvRow& row, const std::string& catchment,
                                       bool in_energy, base::Diagnostics& diagnostics) const {
  const int own = in_energy ? in_energy_ : in_water_;
  if (own >= 0 && row.cell(in_energy ? in_water_ : in_energy_).empty()) return own;
  add_file_error(
      diagnostics, table_.where(row),
      base::concat("the inflow of ", in_quotes(catchment), " is in ", flow_unit(in_energy)),
      base::concat("Give it in a column ", stem_, in_energy ? "_mw" : "_cumecs", " alone"));
  return std::nullopt;
}

}  // namespace drsddp::io
