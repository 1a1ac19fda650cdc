#pragma once

#include <vector>

#include "system/system.hpp"
#include "text/csv_table.hpp"

namespace drsddp::io {

/// By catchment, the column that is headed by its name, or -1. Any other column of the user's is an
/// error.
std::vector<int> columns_of_catchments(const CsvTable& table, const hydro::System& system,
                                       base::Diagnostics& diagnostics);

/// The same, where a catchment with no column is an error too. It then gives none.
std::vector<int> columns_of_all_catchments(const CsvTable& table, const hydro::System& system,
                                           base::Diagnostics& diagnostics);

/// Whether an inflow is anything like the catchment's record. If not, it says so.
bool is_like_record(const hydro::Catchment& catchment, hydro::Date date, double cumecs,
                    const base::Location& where, base::Diagnostics& diagnostics);

}  // namespace drsddp::io
