#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "hydro/system.hpp"
#include "study/energy.hpp"
#include "study/simulation.hpp"
#include "text/csv_writer.hpp"

namespace drsddp::io {

/// A simulation's rows for each reservoir, catchment, station, arc, line and node.
class DetailFiles {
 public:
  static std::vector<std::string> file_names();

  DetailFiles(const std::filesystem::path& folder, const hydro::System& system);

  void add(const study::SimulatedSequence& sequence);
  void commit();

 private:
  void add_water(const std::string& sequence, int step, const hydro::StageResult& week);
  void add_block(const std::string& sequence, int step, const hydro::StageResult& week, int block);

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
