// Load blocks, and the load and fixed generation at each node.

#include <map>
#include <utility>

#include "base/text.hpp"
#include "jade/folder_reading.hpp"
#include "jade/weekly_rows.hpp"

namespace drsddp::io::jade {
namespace {

// The rows of one station at one node add up.
class FixedOutputs {
 public:
  explicit FixedOutputs(FolderReading& reading) : reading_(reading) {}

  void add(const Record& record, const std::vector<int>& slots, double output_mw) {
    const auto [entry, is_new] =
        stations_.try_emplace({name_key(record.text("STATION")), name_key(record.text("NODE"))});
    Output& output = entry->second;
    if (is_new) {
      output.station = {.name = record.name("STATION"),
                        .node = reading_.nodes.spelling(record.name("NODE")),
                        .origin = record.where()};
      output.by_slot = reading_.time_slots.filled(0, record);
    }
    for (const int slot : slots) output.by_slot[slot] += output_mw;
  }

  void store() {
    std::map<std::string, int> nodes_served;
    for (const auto& [key, output] : stations_) ++nodes_served[key.first];
    for (auto& [key, output] : stations_) {
      hydro::FixedStation& station = output.station;
      if (!reading_.nodes.names().empty() && !reading_.nodes.find(station.node)) {
        reading_.diagnostics.warn(station.origin,
                                  base::concat(in_quotes(station.name), " is left out, because ",
                                               in_quotes(station.node), " is not in demand.csv"),
                                  suggest_from(station.node, reading_.nodes.names()));
        continue;
      }
      if (nodes_served[key.first] > 1) {
        reading_.fixed_station_names[base::concat(station.name, '_', station.node)] = station.name;
        station.name += base::concat('_', station.node);
      }
      station.output_mw = reading_.time_slots.series(std::move(output.by_slot), station.origin);
      reading_.system.fixed_stations.push_back(std::move(station));
    }
  }

 private:
  struct Output {
    hydro::FixedStation station;
    std::vector<double> by_slot;
  };

  FolderReading& reading_;
  std::map<std::pair<std::string, std::string>, Output> stations_;
};

void read_fixed_generation_list(FolderReading& reading, FixedOutputs& outputs) {
  const auto table = reading.files.positional_table(
      "fixed_generation.csv", {"STATION", "NODE", "YEAR", "WEEK", "LOADBLOCK", "GENERATION"});
  for (const Record& record : records(table)) {
    const std::vector<int> slots = reading.time_slots.slots(record);
    outputs.add(record, slots, record.number("GENERATION"));
  }
}

void read_fixed_generation_by_block(FolderReading& reading, FixedOutputs& outputs) {
  const auto table =
      reading.files.table("fixed_stations.csv", {{"STATION", "NODE", "YEAR", "WEEK"}, {}, true});
  if (!table) return;
  const std::vector<int> columns = reading.time_slots.block_columns(*table);
  if (columns.empty()) return;
  for (const Record& record : records(table)) {
    std::vector<int> slots = reading.time_slots.slots(record, {0});
    for (const int column : columns) {
      outputs.add(record, slots, record.number(column));
      for (int& slot : slots) ++slot;  // On to the same weeks' next block.
    }
  }
}

}  // namespace

void read_hours(FolderReading& reading) {
  const auto table = reading.files.table("hours_per_block.csv", {{"YEAR", "WEEK"}, {}, true});
  if (!table) return;
  hydro::System& system = reading.system;
  for (const int column : table->other_columns) {
    system.blocks.emplace_back(table->header.cell(column));
  }
  if (system.blocks.empty()) {
    table->error("there are no load blocks", "Add a column of hours for each block");
  }
  const std::size_t earlier_errors = reading.diagnostics.errors.size();
  const WeeklyRows rows = weekly_rows(*table, records(table));
  const bool weeks_are_sound = reading.diagnostics.errors.size() == earlier_errors;
  system.hours = rows.series(table->other_columns);
  if (weeks_are_sound) reading.time_slots = TimeSlots(system.blocks, system.hours);
}

void read_demand(FolderReading& reading) {
  const auto table = reading.files.table("demand.csv", {{"NODE", "YEAR", "WEEK"}, {}, true});
  if (!table) return;
  std::vector<int> columns = reading.time_slots.block_columns(*table);
  if (columns.empty()) columns = table->other_columns;  // Their numbers can still be checked.
  std::map<std::string, std::vector<Record>> by_node;
  for (const Record& record : records(table)) {
    const std::string node = record.name("NODE");
    if (node.empty()) continue;
    reading.nodes.add(node);
    by_node[name_key(node)].push_back(record);
  }
  if (by_node.empty()) {
    table->error("the table has no rows", "Add a row for each node and week");
  }
  for (const auto& [key, node_records] : by_node) {
    reading.system.nodes.push_back({reading.nodes.spelling(key),
                                    weekly_rows(*table, node_records).series(columns),
                                    node_records.front().where()});
  }
}

void read_fixed_stations(FolderReading& reading) {
  FixedOutputs outputs(reading);
  if (reading.files.prefers("fixed_generation.csv", "fixed_stations.csv")) {
    read_fixed_generation_list(reading, outputs);
  } else {
    read_fixed_generation_by_block(reading, outputs);
  }
  outputs.store();
}

}  // namespace drsddp::io::jade
