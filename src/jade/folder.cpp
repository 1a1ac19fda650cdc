#include "jade/folder.hpp"

#include <utility>

#include "jade/folder_reading.hpp"

namespace drsddp::io {

hydro::System read_jade_folder(const std::filesystem::path& folder, const FolderOptions& options,
                               base::Diagnostics& diagnostics) {
  jade::FolderReading reading{{folder, options.scenario, diagnostics}, diagnostics};
  reading.system.origin = {folder.string()};
  reading.system.flow_penalties.energy_content = hydro::PenaltyContent::richest_lake;
  reading.waters.add(hydro::kSea);
  if (!reading.files.has("hours_per_block.csv") && !reading.files.has("reservoirs.csv")) {
    diagnostics.error(reading.system.origin, "this is not a DOASA or JADE data folder",
                      "Name the folder that holds hours_per_block.csv and reservoirs.csv");
    return std::move(reading.system);
  }
  try {
    read_hours(reading);
    read_demand(reading);
    read_fuels(reading);
    if (options.fuel_storage) read_fuel_storage(reading);
    read_thermal_stations(reading);
    read_lines(reading, options.loss_model);
    read_fixed_stations(reading);
    read_shedding(reading);
    read_reservoirs(reading);
    read_hydro_stations(reading);
    read_arcs(reading);
    keep_jades_energy_content(reading);
    read_inflows(reading);
    read_terminal_value(reading);
    read_decision_rules(reading);
    read_station_outages(reading);
    read_line_outages(reading);
    reading.files.note_unread();
  } catch (const base::InputError& limit) {
    diagnostics.errors.push_back(limit.errors().front());
  }
  return std::move(reading.system);
}

}  // namespace drsddp::io
