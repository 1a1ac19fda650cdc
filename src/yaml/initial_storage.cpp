#include "yaml/initial_storage.hpp"

#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"
#include "text/csv_table.hpp"
#include "text/names.hpp"
#include "yaml/series_reader.hpp"

namespace drsddp::io {
namespace {

struct StatedStorage {
  std::string reservoir;
  double amount = 0;
  std::string unit;  ///< "Mm3", "GWh" or "%". If empty, the reservoir's own.
  base::Location where;
};

/// Each heading of a column of storage, with its unit.
const std::vector<std::pair<std::string, std::string>> kStorageHeadings{
    {"storage", ""},          {"storage_mm3", "Mm3"}, {"storage_gwh", "GWh"},
    {"storage_percent", "%"}, {"initial_mm3", "Mm3"}, {"initial_gwh", "GWh"}};

std::vector<StatedStorage> storage_in_file(const std::string& file,
                                           base::Diagnostics& diagnostics) {
  CsvColumns columns{{"reservoir"}};
  for (const auto& [heading, unit] : kStorageHeadings) columns.optional.push_back(heading);
  const std::optional<CsvTable> table = read_csv_table(file, columns, diagnostics);
  std::vector<StatedStorage> stated;
  if (!table) return stated;
  for (const CsvRow& row : table->rows) {
    const std::size_t before = stated.size();
    for (const auto& [heading, unit] : kStorageHeadings) {
      const int column = table->column(heading);
      if (row.cell(column).empty()) continue;
      stated.push_back({std::string(row.cell(table->column("reservoir"))),
                        table->number(row, column, diagnostics).value_or(0), unit,
                        table->where(row)});
    }
    if (stated.size() > before) continue;
    add_file_error(diagnostics, table->where(row), "the row has no storage",
                   "Give it under storage_mm3, storage_gwh or storage_percent");
  }
  return stated;
}

std::vector<StatedStorage> storage_in_keys(const yaml::Field& field) {
  std::vector<StatedStorage> stated;
  for (const yaml::Field& entry : field.entries()) {
    yaml::Node amount = entry.node();
    StatedStorage own{.reservoir = amount.key, .where = amount.where};
    for (const std::string unit : {"Mm3", "GWh", "%"}) {
      if (!name_key(amount.text).ends_with(name_key(unit))) continue;
      amount.text = std::string(trimmed(amount.text.substr(0, amount.text.size() - unit.size())));
      own.unit = unit;
      break;
    }
    const std::optional<double> number =
        yaml::Field(&amount, entry.path(), field.diagnostics()).number();
    own.amount = number.value_or(0);
    if (number) stated.push_back(std::move(own));
  }
  return stated;
}

void set_storage(const StatedStorage& stated, hydro::Date start, hydro::Reservoir& lake,
                 base::Diagnostics& diagnostics) {
  if (!lake.max_storage.covers(start)) return;  // hydro::check_horizon reports that.
  const char* const unit = hydro::storage_unit(lake.in_energy);
  const double full = lake.max_storage.at(start);
  const double storage = stated.unit == "%" ? stated.amount / 100 * full : stated.amount;
  const auto [lowest, highest] = hydro::storage_range(lake);
  const std::string remedy =
      base::concat("Give it in ", unit, ", from ", lowest, " to ", full, ", or as a percentage");
  if (!stated.unit.empty() && stated.unit != "%" && stated.unit != unit) {
    diagnostics.error(stated.where, base::concat(lake.name, " is not measured in ", stated.unit),
                      remedy);
  } else if (storage < lowest || storage > highest) {
    diagnostics.error(stated.where, base::concat(lake.name, " cannot hold ", storage, ' ', unit),
                      remedy);
  }
  lake.initial_storage = storage;
}

/// Shares of 1, or km3, would pass for lakes that are all but empty.
void refuse_shares(const std::vector<StatedStorage>& stated, const hydro::System& system,
                   base::Diagnostics& diagnostics) {
  constexpr double kSuspectShare = 0.01;
  double held = 0;
  double capacity = 0;
  for (const StatedStorage& own : stated) {
    if (!own.unit.empty()) return;
    held += std::abs(own.amount);
    capacity += hydro::storage_range(
                    system.reservoirs[hydro::index_named(system.reservoirs, own.reservoir)])
                    .second;
  }
  if (held == 0 || held >= kSuspectShare * capacity) return;
  diagnostics.error(
      stated.front().where,
      "horizon.initial_storage leaves the reservoirs under 1% full, which looks like another unit",
      "State the unit of each, as in 65% or 0.65 Mm3");
}

}  // namespace

void read_initial_storage(Config& config, hydro::System& system, base::Diagnostics& diagnostics) {
  using yaml::Node;
  const Node given = config.initial_storage;
  if (given.kind == Node::Kind::null) return;
  const std::size_t errors_before = diagnostics.errors.size();
  std::vector<StatedStorage> stated =
      yaml::names_csv_file(given)
          ? storage_in_file(given.text, diagnostics)
          : storage_in_keys({&given, "horizon.initial_storage", diagnostics});
  const NameIndex lakes(hydro::names_of(system.reservoirs));
  std::vector<std::string> left_out = lakes.names();
  const hydro::Date start = config.settings.horizon.start;
  config.initial_storage = {.kind = Node::Kind::map};
  for (StatedStorage& own : stated) {
    const std::optional<int> r = lakes.find(own.reservoir);
    if (!r) {
      diagnostics.error(own.where, in_quotes(own.reservoir) + " is not a reservoir",
                        suggest_from(own.reservoir, lakes.names()));
      continue;
    }
    hydro::Reservoir& lake = system.reservoirs[*r];
    own.reservoir = lake.name;
    if (std::erase(left_out, lake.name) == 0)
      diagnostics.error(own.where, lake.name + " is given a second storage", "Keep one of the two");
    set_storage(own, start, lake, diagnostics);
    config.initial_storage.children.push_back(
        {Node::Kind::scalar, lake.name,
         base::concat(lake.initial_storage, ' ', hydro::storage_unit(lake.in_energy))});
  }
  if (diagnostics.errors.size() > errors_before) return;
  if (stated.empty()) {
    return diagnostics.error(given.where, "horizon.initial_storage gives no storage",
                             "Give that of each reservoir, or remove the key");
  }
  refuse_shares(stated, system, diagnostics);
  if (left_out.empty()) return;
  diagnostics.warn(
      given.where,
      "horizon.initial_storage leaves the system's own storage in " + base::join(left_out, ", "),
      "Give today's storage of every reservoir");
}

}  // namespace drsddp::io
