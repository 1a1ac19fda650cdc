// Outages of stations and lines.

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.hpp"
#include "jade/folder_reading.hpp"
#include "jade/weekly_rows.hpp"
#include "system/lookup.hpp"

namespace drsddp::io::jade {
namespace {

struct Outage {
  std::string name;
  hydro::Series mw;
  bool is_used = false;
};

using OutagesByName = std::map<std::string, Outage>;

// The newer layout: a row for each outage.
OutagesByName read_outage_list(FolderReading& reading, const std::string& file,
                               const std::string& name_heading, const std::string& mw_heading) {
  const auto table =
      reading.files.positional_table(file, {"YEAR", "WEEK", "LOADBLOCK", name_heading, mw_heading});
  std::map<std::string, std::vector<Record>> by_name;
  for (const Record& record : records(table)) {
    by_name[name_key(record.name(name_heading))].push_back(record);
  }
  OutagesByName outages;
  TimeSlots& time_slots = reading.time_slots;
  for (const auto& [key, rows] : by_name) {
    std::vector<double> by_slot = time_slots.filled(0, rows.front());
    std::vector<double> lines = by_slot;
    for (const Record& record : rows) {
      const std::vector<int> slots = time_slots.slots(record);
      const double mw = record.number(mw_heading);
      if (!time_slots.claim(lines, slots, record)) continue;
      for (const int slot : slots) by_slot[slot] = mw;
    }
    if (key.empty() || by_slot.empty()) continue;
    outages[key] = {std::string(rows.front().text(name_heading)),
                    time_slots.series(std::move(by_slot), rows.front().where())};
  }
  return outages;
}

// The older layout: a column for each station or line, which must include all of `required`.
OutagesByName read_outage_columns(FolderReading& reading, const std::string& file,
                                  const std::vector<std::string>& required) {
  const auto table = reading.files.table(file, {{"YEAR", "WEEK"}, {}, true});
  if (!table) return {};
  OutagesByName outages;
  if (!table->other_columns.empty()) {
    const WeeklyRows rows = weekly_rows(*table, records(table));
    for (const int column : table->other_columns) {
      const std::string& name = table->header.cells[column];
      outages[name_key(name)] = {name, reading.time_slots.simplified(rows.series({column}))};
    }
  }
  for (const std::string& name : required) {
    if (name.empty() || outages.contains(name_key(name))) continue;
    table->error(base::concat("there is no column for the station ", in_quotes(name)),
                 "Add one, with zeros if it has no outages");
  }
  return outages;
}

hydro::Series use_outage(OutagesByName& outages, const std::string& name) {
  const auto found = outages.find(name_key(name));
  if (found == outages.end()) return {};
  found->second.is_used = true;
  return found->second.mw;
}

// A fixed station has no outage where it makes nothing, as in the weeks that its rows leave out.
hydro::Series outage_while_running(const hydro::FixedStation& station, const hydro::Series& outage,
                                   const TimeSlots& time_slots) {
  const hydro::Series& output = station.output_mw;
  if (std::ranges::count(output.values, 0.0) == 0) return outage;
  const hydro::Series& dated = outage.kind == hydro::Series::Kind::dated ? outage : output;
  hydro::Series masked{
      dated.kind, dated.first, std::max(output.width, outage.width), {}, outage.origin};
  for (int row = 0; row < dated.rows(); ++row) {
    const hydro::Date week = dated.first + row;
    for (int block = 0; block < masked.width; ++block) {
      const bool is_running = output.covers(week) && output.at(week, block) != 0;
      masked.values.push_back(is_running ? outage.at(week, block) : 0);
    }
  }
  return time_slots.simplified(std::move(masked));
}

}  // namespace

void read_station_outages(FolderReading& reading) {
  hydro::System& system = reading.system;
  std::vector<std::string> stations = hydro::names_of(system.hydro_stations);
  for (const auto& station : system.thermal_stations) stations.push_back(station.name);
  OutagesByName outages =
      reading.files.prefers("generator_outages.csv", "station_outages.csv")
          ? read_outage_list(reading, "generator_outages.csv", "STATION", "OUTAGE")
          : read_outage_columns(reading, "station_outages.csv", stations);

  for (auto& station : system.hydro_stations) station.outage_mw = use_outage(outages, station.name);
  for (auto& station : system.thermal_stations) {
    station.outage_mw = use_outage(outages, station.name);
  }
  for (auto& station : system.fixed_stations) {
    const auto listed = reading.fixed_station_names.try_emplace(station.name, station.name).first;
    station.outage_mw =
        outage_while_running(station, use_outage(outages, listed->second), reading.time_slots);
    stations.push_back(listed->second);
  }
  if (!reading.diagnostics.errors.empty()) return;  // Some stations may not have been read.
  for (const auto& [key, outage] : outages) {
    if (outage.is_used) continue;
    const std::string problem = base::concat("the outages of ", in_quotes(outage.name),
                                             " are not used: no station has that name");
    if (std::ranges::all_of(outage.mw.values, [](double mw) { return mw == 0; })) {
      reading.diagnostics.note(outage.mw.origin, problem);
    } else {
      reading.diagnostics.warn(outage.mw.origin, problem, suggest_from(outage.name, stations));
    }
  }
}

void read_line_outages(FolderReading& reading) {
  OutagesByName outages = reading.files.prefers("line_outages.csv", "transmission_outages.csv")
                              ? read_outage_list(reading, "line_outages.csv", "LINE", "REDUCTION")
                              : read_outage_columns(reading, "transmission_outages.csv", {});
  std::vector<std::string> lines;
  for (hydro::Line& line : reading.system.lines) {
    lines.push_back(base::concat(line.from, "_TO_", line.to));
    line.outage_mw = use_outage(outages, lines.back());
  }
  if (lines.empty() && !reading.diagnostics.errors.empty()) return;
  for (const auto& [key, outage] : outages) {
    if (outage.is_used) continue;
    add_file_error(reading.diagnostics, outage.mw.origin,
                   base::concat(in_quotes(outage.name), " is not a line in transmission.csv"),
                   suggest_from(outage.name, lines));
  }
}

}  // namespace drsddp::io::jade
