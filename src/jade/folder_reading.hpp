#pragma once

#include <map>
#include <string>

#include "drsddp/base/errors.hpp"
#include "jade/data_files.hpp"
#include "jade/folder.hpp"
#include "jade/time_slots.hpp"
#include "system/system.hpp"

/// The steps that read a data folder. Each relies on those declared before it.
namespace drsddp::io::jade {

struct FolderReading {
  DataFiles files;
  base::Diagnostics& diagnostics;
  hydro::System system;
  TimeSlots time_slots;
  NameIndex nodes;   ///< In the order of demand.csv, which a range of nodes follows.
  NameIndex waters;  ///< The sea, reservoirs and junctions.
  /// The name in the files of each fixed station that serves several nodes, by its name here.
  std::map<std::string, std::string> fixed_station_names;
};

void read_hours(FolderReading& reading);
void read_demand(FolderReading& reading);
void read_fuels(FolderReading& reading);
void read_fuel_storage(FolderReading& reading);
void read_thermal_stations(FolderReading& reading);
void read_lines(FolderReading& reading, FolderOptions::LossModel loss_model);
void read_fixed_stations(FolderReading& reading);
void read_shedding(FolderReading& reading);

void read_reservoirs(FolderReading& reading);
void read_hydro_stations(FolderReading& reading);
void read_arcs(FolderReading& reading);
void keep_jades_energy_content(FolderReading& reading);
void read_inflows(FolderReading& reading);
void read_terminal_value(FolderReading& reading);
void read_decision_rules(FolderReading& reading);

void read_station_outages(FolderReading& reading);
void read_line_outages(FolderReading& reading);

}  // namespace drsddp::io::jade
