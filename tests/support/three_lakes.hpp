#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "base/text.hpp"
#include "support/files.hpp"

/// A made-up case that trains in milliseconds, yet goes on finding new cuts for long.
namespace drsddp::testing::three_lakes {

inline constexpr const char* kConfig = R"(system: system.yaml
horizon: {start_year: 2025, start_week: 20, weeks: 8}
inflows: {years: 2001-2012}
risk: {radius: 1/m}
training: {iterations: 20, gap_paths: 2}
simulation: {years: 2013-2015}
output: out
)";

/// With `reversed`, the same system with every list in the opposite order.
inline std::string system_text(bool reversed = false) {
  std::vector<std::vector<std::string>> sections{
      {"nodes", "North: {demand_mw: {peak: 420, night: 300}}",
       "South: {demand_mw: {peak: 200, night: 160}}"},
      {"lines", "- {from: South, to: North, capacity_mw: 250}"},
      {"reservoirs", "Pūkaki: {initial_mm3: 200, max_mm3: 500}",
       "=Ohau: {initial_mm3: 40, max_mm3: 120}", "Taupo: {initial_mm3: 150, max_mm3: 300}"},
      {"hydro_stations",
       "Canal: {from: Pūkaki, to: =Ohau, node: South, capacity_mw: 200, mw_per_cumec: 1.1}",
       "Dam: {from: =Ohau, to: SEA, node: South, capacity_mw: 220, mw_per_cumec: 0.9}",
       "Falls: {from: Taupo, to: SEA, node: North, capacity_mw: 260, mw_per_cumec: 1.6}"},
      {"thermal_stations", "Gas: {node: North, capacity_mw: 90, om_cost_per_mwh: 70}",
       "Coal: {node: North, capacity_mw: 70, om_cost_per_mwh: 110}",
       "Diesel: {node: South, capacity_mw: 50, om_cost_per_mwh: 300}"},
      {"shedding", "- {node: North, max_share: 0.05, price_per_mwh: 800}",
       "- {node: North, price_per_mwh: 5000}", "- {node: South, price_per_mwh: 4000}"}};
  std::string text = reversed ? "blocks: [night, peak]\n" : "blocks: [peak, night]\n";
  text += "hours_per_block: {peak: 60, night: 108}\ninflows_cumecs: inflows.csv\n";
  for (std::vector<std::string>& section : sections) {
    if (reversed) std::reverse(section.begin() + 1, section.end());
    section.front() += ':';
    text += base::join(section, "\n  ") + '\n';
  }
  return text;
}

/// The years 2001 to 2015.
inline std::string inflows_text(bool reversed = false) {
  std::string text = reversed ? "year,week,Taupo,Pūkaki\n" : "year,week,Pūkaki,Taupo\n";
  base::Random random({7});
  for (int year = 2001; year <= 2015; ++year) {
    for (int week = 1; week <= 52; ++week) {
      int first = 10 + random.below(140);
      int second = 10 + random.below(100);
      if (reversed) std::swap(first, second);
      text += base::concat(year, ',', week, ',', first, ',', second, '\n');
    }
  }
  return text;
}

/// config.yaml and its data in a scratch folder.
class Folder : public ScratchDir {
 public:
  Folder() {
    write("config.yaml", kConfig);
    write_system(false);
  }

  void write_system(bool reversed) const {
    write("system.yaml", system_text(reversed));
    write("inflows.csv", inflows_text(reversed));
  }

  /// With this hard limit, a great flood has no solution.
  void limit_spill() const {
    edit("system.yaml", "nodes:",
         "constraints: {Pūkaki weir: {terms: [{quantity: spill_mm3, of: Canal}], at_most: 99}}\n"
         "nodes:");
  }

  std::string read(const std::string& name) const { return read_bytes(path() / name); }
  bool has(const std::string& name) const { return std::filesystem::exists(path() / name); }

  /// Replaces the first `from` in the file, which must hold it.
  void edit(const std::string& name, const std::string& from, const std::string& to) const {
    std::string text = read(name);
    const std::size_t at = text.find(from);
    if (at == std::string::npos) throw std::logic_error(base::concat(name, " has no ", from));
    write(name, text.replace(at, from.size(), to));
  }
};

}  // namespace drsddp::testing::three_lakes
