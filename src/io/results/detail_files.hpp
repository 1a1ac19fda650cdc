#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "drsddp/hydro/system.hpp"
#include "drsddp/io/text/csv_writer.hpp"
#include "drsddp/study/energy.hpp"
#include "drsddp/study/simulation.hpp"

namespace drsddp::io {

/// A simulation's rows for each reservoir, catchment, station, arc, line and node.
class DetailFiles {
 public:
  static std::vector<std::string> file_names();

  DetailFiles(const std::filesystem::path& folder, const hydro::System& system);

  void add(const study::SimulatedSequence& sequence);
  void commit();

 private:
  void add_water(const std::string& sequence, int step, const hydro::WeekResult& week);
  void add_block(const std::string& sequence, int step, const hydro::WeekResult& week, int block);

  const hydro::System& system_;
  study::EnergyMeter meter_;
  CsvWriter reservoirs_;
  CsvWriter inflows_;
  CsvWriter hydro_stations_;
  CsvWriter thermal_stations_;
  CsvWriter arcs_;
  CsvWriter lines_;
  CsvWriter nodes_;
};

}  // namespace drsddp::io
