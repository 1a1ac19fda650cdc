// Fuels and the stations that burn them.

#include <utility>

#include "base/text.hpp"
#include "jade/folder_reading.hpp"
#include "jade/selector.hpp"
#include "jade/weekly_rows.hpp"
#include "system/lookup.hpp"

namespace drsddp::io::jade {
namespace {

// `bound` is START or END. Year 0 and week 0 mean that there is none.
std::optional<hydro::Date> service_bound(const Record& record, const std::string& bound) {
  const std::optional<int> year = record.integer(bound + "_YEAR", 0, kLastYear);
  const std::optional<int> week = record.integer(bound + "_WEEK", 0, hydro::kWeekly.seasons);
  if (!year || !week) return std::nullopt;
  if (*year > 0) return hydro::Date{*year, 1} + (*week - 1);
  if (*week > 0) {
    record.error(base::concat(bound, "_WEEK is given without a year"),
                 "Give the year, or make both 0 for no limit");
  }
  return std::nullopt;
}

}  // namespace

void read_fuels(FolderReading& reading) {
  auto file = reading.files.rows("thermal_fuel_costs.csv", {"CO2_CONTENT", "CO2", "YEAR", "WEEK"});
  if (!file) return;
  const std::optional<CsvRow> contents = take_header_row(*file, "CO2_CONTENT");
  const auto table =
      reading.files.stacked_table(std::move(*file), "CO2", {{"YEAR", "WEEK", "CO2"}, {}, true});
  if (!table) return;
  if (!contents) {
    table->error("the CO2_CONTENT row is missing",
                 "Add it below the fuels' names, with each fuel's tonnes of CO2 per GJ");
  }
  const WeeklyRows rows = weekly_rows(*table, records(table));
  const TimeSlots& time_slots = reading.time_slots;
  reading.system.carbon_price_per_tonne =
      time_slots.simplified(rows.series({table->column("CO2")}));
  for (const int column : named_columns(*table)) {
    hydro::Fuel fuel{.name = table->header.cells[column],
                     .price_per_gj = time_slots.simplified(rows.series({column})),
                     .origin = rows.origin};
    if (contents) {
      const std::string label = base::concat("the CO2_CONTENT of ", fuel.name);
      fuel.co2_tonnes_per_gj =
          cell_number(*table, *contents, column, label, reading.diagnostics).value_or(0);
    }
    reading.system.fuels.push_back(std::move(fuel));
  }
}

void read_fuel_storage(FolderReading& reading) {
  constexpr double kGjPerTj = 1000;
  std::vector<hydro::Fuel>& fuels = reading.system.fuels;
  const NameIndex names(hydro::names_of(fuels));
  // A fuel that has only a supply has a stock of no size.
  const auto stock_of = [&](const Record& record) -> hydro::FuelStock* {
    const int fuel = hydro::index_named(fuels, record.reference("FUEL", names));
    if (fuel < 0) return nullptr;
    if (fuels[fuel].stock.empty()) fuels[fuel].stock.push_back({.origin = record.where()});
    return &fuels[fuel].stock.front();
  };
  const auto storage =
      reading.files.table("thermal_fuel_storage.csv", {{"FUEL", "INITIAL_STORAGE", "MAX_STORAGE"}});
  for (const Record& record : records_by_key(storage, {"FUEL"})) {
    hydro::FuelStock* stock = stock_of(record);
    if (stock == nullptr) continue;
    stock->initial_gj = kGjPerTj * record.number("INITIAL_STORAGE");
    stock->max_gj = hydro::Series::constant(kGjPerTj * record.number("MAX_STORAGE"));
  }
  if (!reading.files.has("thermal_fuel_supply.csv")) return;
  const auto supply =
      reading.files.table("thermal_fuel_supply.csv", {{"FUEL", "YEAR", "WEEK", "AMOUNT", "PRICE"}});
  TimeSlots& time_slots = reading.time_slots;
  const std::vector<int> blocks = select("all", time_slots.blocks()).positions;
  for (const Record& record : records_by_key(supply, {"FUEL", "YEAR", "WEEK", "PRICE"})) {
    std::vector<double> gj = time_slots.filled(0, record);
    const double amount_gj = kGjPerTj * record.number("AMOUNT");
    for (const int slot : time_slots.slots(record, blocks)) gj[slot] = amount_gj;
    hydro::FuelStock* stock = stock_of(record);
    if (stock == nullptr) continue;
    stock->offers.push_back({time_slots.series(std::move(gj), record.where()),
                             hydro::Series::constant(record.number("PRICE"))});
  }
}

void read_thermal_stations(FolderReading& reading) {
  const auto table = reading.files.table(
      "thermal_stations.csv", {{"GENERATOR", "NODE", "FUEL", "HEAT_RATE", "CAPACITY", "OMCOST",
                                "START_YEAR", "START_WEEK", "END_YEAR", "END_WEEK"}});
  const NameIndex fuels(hydro::names_of(reading.system.fuels));
  for (const Record& record : records_by_key(table, {"GENERATOR"})) {
    reading.system.thermal_stations.push_back(
        {.name = record.name("GENERATOR"),
         .node = record.reference("NODE", reading.nodes),
         .fuel = record.reference("FUEL", fuels),
         .capacity_mw = hydro::Series::constant(record.number("CAPACITY")),
         .heat_rate_gj_per_mwh = record.number("HEAT_RATE"),
         .om_cost_per_mwh = hydro::Series::constant(record.number("OMCOST")),
         .first_stage = service_bound(record, "START"),
         .last_stage = service_bound(record, "END"),
         .origin = record.where()});
  }
}

}  // namespace drsddp::io::jade
