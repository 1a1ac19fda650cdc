#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "hydro/checks.hpp"
#include "yaml/penalties.hpp"
#include "yaml/series_reader.hpp"
#include "yaml/system_file.hpp"
#include "yaml/system_names.hpp"
#include "yaml/words.hpp"

namespace drsddp::io {
namespace yaml {
namespace {

std::vector<std::string> read_names(const Field& list) {
  std::vector<std::string> names;
  NameIndex seen;
  for (const Field& item : list.is(Node::Kind::scalar) ? std::vector{list} : list.items()) {
    const std::optional<std::string> name = item.text();
    if (!name) continue;
    if (seen.find(*name)) {
      list.reject(base::concat("has ", in_quotes(*name), " twice"), "Give each name once");
      continue;
    }
    seen.add(*name);
    names.push_back(*name);
  }
  return names;
}

std::vector<std::string> read_blocks(const Field& field) {
  if (field.is(Node::Kind::map)) {
    field.reject(
        "must be a list of names",
        "Write `blocks: [peak, offpeak]`, and their hours as `hours_per_block: [48, 120]`");
    std::vector<std::string> names{};
    for (const Node& entry : field.node().children) names.push_back(entry.key);
    if (!names.empty()) return names;
  } else if (std::vector<std::string> names = read_names(field); !names.empty()) {
    return names;
  }
  return {kOnlyBlock};
}

std::vector<hydro::LossTranche> read_losses(const Field& field, double capacity_mw) {
  if (field.is(Node::Kind::scalar)) return {{capacity_mw, field.number({0, 1}).value_or(0)}};
  std::vector<hydro::LossTranche> losses;
  for (const Field& item : field.items()) {
    item.section([&](Section& keys) {
      hydro::LossTranche& tranche = losses.emplace_back();
      assign(tranche.up_to_mw, keys.required("up_to_mw", "200").number());
      assign(tranche.fraction, keys.required("fraction", "0.02").number());
    });
  }
  return losses;
}

void collect_lines(const Node& node, std::set<int>& lines) {
  lines.insert(node.where.line);
  for (const Node& child : node.children) collect_lines(child, lines);
}

/// One `read` for each kind of thing. Ranges and references are hydro::check_system's to judge.
class SystemReader {
 public:
  SystemReader(hydro::System& system, const std::filesystem::path& folder,
               base::Diagnostics& diagnostics)
      : system_(system), series_(folder, system.blocks), diagnostics_(diagnostics) {}

  void read_parts(Section& top) {
    const std::size_t before = faults();
    read_hours(top);
    read_named(top.required("nodes", "{Town: {demand_mw: 100}}"), system_.nodes);
    read_listed(top["lines"], system_.lines);
    read_named(top.required("reservoirs", "{Lake: {initial_mm3: 50, max_mm3: 100}}"),
               system_.reservoirs);
    read_listed(top["arcs"], system_.arcs);
    read_named(top["hydro_stations"], system_.hydro_stations);
    read_named(top["fuels"], system_.fuels);
    by_week(system_.carbon_price_per_tonne, top["carbon_price_per_tonne"],
            "carbon_price_per_tonne");
    read_named(top["thermal_stations"], system_.thermal_stations);
    read_named(top["fixed_stations"], system_.fixed_stations);
    read_listed(top["shedding"], system_.shedding);
    read_listed(top["energy_limits"], system_.energy_limits);
    read_listed(top["decision_rules"], system_.decision_rules);
    read_listed(top["terminal_value"], system_.terminal_value);
    read_inflows(top.required("inflows_cumecs", "inflows.csv"));
    read_penalties(top["penalties"], system_.flow_penalties.below_min_per_mwh,
                   system_.flow_penalties.above_max_per_mwh);
    if (faults() == before) series_.warn_of_unused_columns(diagnostics_);
  }

  /// Whether the place lies in a thing that was read without fault.
  bool is_sound(const base::Location& where) const {
    return where.file == system_.origin.file && sound_lines_.contains(where.line) &&
           !faulty_lines_.contains(where.line);
  }

 private:
  std::size_t faults() const { return diagnostics_.errors.size() + faulty_series_; }

  template <typename Thing>
  void read_thing(const Field& field, Thing& thing) {
    const std::size_t before = faults();
    thing.origin = field.node().where;
    field.section([&](Section& keys) { read(keys, thing); });
    collect_lines(field.node(), faults() == before ? sound_lines_ : faulty_lines_);
  }

  template <typename Thing>
  void read_named(const Field& field, std::vector<Thing>& things) {
    for (const Field& entry : field.entries()) {
      read_thing(entry, things.emplace_back(Thing{.name = entry.node().key}));
    }
  }

  template <typename Thing>
  void read_listed(const Field& field, std::vector<Thing>& things) {
    for (const Field& item : field.items()) read_thing(item, things.emplace_back());
  }

  void store(hydro::Series& target, const Field& field, std::optional<hydro::Series> series) {
    if (field && !series) ++faulty_series_;
    assign(target, std::move(series));
  }
  void by_week(hydro::Series& target, const Field& field, const std::string& owner) {
    store(target, field, series_.by_week(field, owner));
  }
  void by_block(hydro::Series& target, const Field& field, const std::string& owner) {
    store(target, field, series_.by_block(field, owner));
  }

  std::string node_of(Section& keys) const {
    if (system_.nodes.size() <= 1) {
      return keys["node"].text().value_or(system_.nodes.empty() ? "" : system_.nodes.front().name);
    }
    return keys.required("node", system_.nodes.front().name).text().value_or("");
  }

  void read_hours(Section& top) {
    system_.hours = hydro::Series::constant(kHoursPerWeek);
    const std::string key = "hours_per_block";
    by_block(system_.hours, system_.blocks.size() == 1 ? top[key] : top.required(key, "[48, 120]"),
             key);
  }

  void read_inflows(const Field& field) {
    if (!field.is(Node::Kind::scalar)) {
      for (const Field& entry : field.entries()) {
        system_.catchments.push_back({.name = entry.node().key, .origin = entry.node().where});
        by_week(system_.catchments.back().inflow_cumecs, entry, entry.node().key);
      }
      return;
    }
    SeriesTable* const source = series_.table(field);
    if (source == nullptr) return;
    if (source->shape.width > 1)
      field.reject("cannot differ by block", "Give one row for each week");
    for (const int column : source->table.other_columns) {
      system_.catchments.push_back(
          {.name = source->table.header.cells[column], .origin = source->shape.origin});
      assign(system_.catchments.back().inflow_cumecs, source->take(column, diagnostics_));
    }
  }

  void read(Section& keys, hydro::Node& node) {
    by_block(node.demand_mw, keys["demand_mw"], node.name);
  }

  void read(Section& keys, hydro::Line& line) {
    assign(line.from, keys.required("from", "South").text());
    assign(line.to, keys.required("to", "North").text());
    assign(line.capacity_mw, keys.required("capacity_mw", "500").number());
    line.losses = read_losses(keys["losses"], line.capacity_mw);
    line.resistance = keys["resistance"].number();
    by_block(line.outage_mw, keys["outage_mw"], base::concat(line.from, " to ", line.to));
  }

  void read(Section& keys, hydro::Reservoir& reservoir) {
    keys.redirect("min_mm3", "Measure storage from the lowest level, so that the minimum is 0");
    assign(reservoir.initial_mm3, keys.required("initial_mm3", "50").number());
    by_week(reservoir.max_mm3, keys.required("max_mm3", "100"), reservoir.name);
    reservoir.energy_mwh_per_mm3 = keys["energy_mwh_per_mm3"].number();
    for (const Field& item : keys["contingent"].items()) {
      item.section([&](Section& part) {
        hydro::ContingentTranche& tranche = reservoir.contingent.emplace_back();
        by_week(tranche.level_mm3, part.required("level_mm3", "-20"), reservoir.name);
        by_week(tranche.penalty_per_mm3_week, part.required("penalty_per_mm3_week", "1000"),
                reservoir.name);
      });
    }
  }

  static void read(Section& keys, hydro::Arc& arc) {
    assign(arc.from, keys.required("from", "Lake").text());
    assign(arc.to, keys.required("to", "SEA").text());
    assign(arc.min_cumecs, keys["min_cumecs"].number());
    arc.max_cumecs = keys["max_cumecs"].number();
    arc.below_min_penalty_per_1000m3 = keys["below_min_penalty_per_1000m3"].number();
    arc.above_max_penalty_per_1000m3 = keys["above_max_penalty_per_1000m3"].number();
  }

  void read(Section& keys, hydro::HydroStation& station) {
    assign(station.from, keys.required("from", "Lake").text());
    assign(station.to, keys.required("to", "SEA").text());
    station.node = node_of(keys);
    assign(station.capacity_mw, keys.required("capacity_mw", "100").number());
    assign(station.mw_per_cumec, keys.required("mw_per_cumec", "0.9").number());
    station.spillway_max_cumecs = keys["spillway_max_cumecs"].number();
    station.overspill_penalty_per_1000m3 = keys["overspill_penalty_per_1000m3"].number();
    assign(station.om_cost_per_mwh, keys["om_cost_per_mwh"].number());
    by_block(station.outage_mw, keys["outage_mw"], station.name);
  }

  void read(Section& keys, hydro::Fuel& fuel) {
    by_week(fuel.price_per_gj, keys.required("price_per_gj", "8"), fuel.name);
    assign(fuel.co2_tonnes_per_gj, keys["co2_tonnes_per_gj"].number());
  }

  void read(Section& keys, hydro::ThermalStation& station) {
    station.node = node_of(keys);
    assign(station.capacity_mw, keys.required("capacity_mw", "100").number());
    if (keys["fuel"] || keys["heat_rate_gj_per_mwh"]) {
      assign(station.fuel, keys.required("fuel", "gas").text());
      assign(station.heat_rate_gj_per_mwh, keys.required("heat_rate_gj_per_mwh", "7.5").number());
    } else {
      keys.required("om_cost_per_mwh", "80");
    }
    assign(station.om_cost_per_mwh, keys["om_cost_per_mwh"].number());
    station.first_week = keys["first_week"].week();
    station.last_week = keys["last_week"].week();
    by_block(station.outage_mw, keys["outage_mw"], station.name);
  }

  void read(Section& keys, hydro::FixedStation& station) {
    station.node = node_of(keys);
    by_block(station.output_mw, keys.required("output_mw", "100"), station.name);
    by_block(station.outage_mw, keys["outage_mw"], station.name);
  }

  // What the two kinds of demand response share. Returns the limit, which is by default the whole.
  template <typename Tranche>
  Field read_tranche(Section& keys, Tranche& tranche, std::size_t number,
                     const std::string& absolute_key) {
    tranche.name = keys["name"].text().value_or(base::concat("tranche ", number));
    tranche.node = node_of(keys);
    tranche.sector = keys["sector"].text().value_or(kOnlySector);
    const Field share = keys["max_share"], absolute = keys[absolute_key];
    if (share && absolute) absolute.reject("is given as well as max_share", "Keep one of the two");
    tranche.limit_is_share = !absolute;
    tranche.limit = hydro::Series::constant(1);
    return absolute ? absolute : share;
  }

  void read(Section& keys, hydro::SheddingTranche& tranche) {
    const Field limit = read_tranche(keys, tranche, system_.shedding.size(), "max_mw");
    by_block(tranche.limit, limit, tranche.name);
    by_block(tranche.price_per_mwh, keys.required("price_per_mwh", "10000"), tranche.name);
  }

  void read(Section& keys, hydro::EnergyTranche& tranche) {
    const Field limit = read_tranche(keys, tranche, system_.energy_limits.size(), "max_gwh");
    tranche.blocks = keys["blocks"] ? read_names(keys["blocks"]) : system_.blocks;
    by_week(tranche.limit, limit, tranche.name);
    by_week(tranche.price_per_mwh, keys.required("price_per_mwh", "0"), tranche.name);
    by_week(tranche.applies, keys["applies"], tranche.name);
  }

  static void read(Section& keys, hydro::DecisionRule& rule) {
    assign(rule.station, keys.required("station", "Dam").text());
    assign(rule.reservoir, keys.required("reservoir", "Lake").text());
    assign(rule.flow, keys["flow"].choice(rule_flow_words()));
    assign(rule.sense, keys.required("sense", "at_most").choice(rule_sense_words()));
    assign(rule.intercept_mwh, keys["intercept_mwh"].number());
    assign(rule.slope_mwh_per_mm3, keys["slope_mwh_per_mm3"].number());
    rule.weeks.resize(hydro::kWeekly.seasons);
    std::iota(rule.weeks.begin(), rule.weeks.end(), 1);
    assign(rule.weeks, keys["weeks"].integer_set(1, hydro::kWeekly.seasons));
  }

  static void read(Section& keys, hydro::TerminalTranche& tranche) {
    assign(tranche.up_to_gwh, keys.required("up_to_gwh", "1000").number());
    assign(tranche.value_per_mwh, keys.required("value_per_mwh", "80").number());
  }

  hydro::System& system_;
  SeriesReader series_;
  base::Diagnostics& diagnostics_;
  std::size_t faulty_series_ = 0;
  std::set<int> sound_lines_;
  std::set<int> faulty_lines_;
};

// Where a whole section is lost, every mention of the things in it would be one more error.
bool lost_a_section(const Node& root, const base::Diagnostics& found) {
  std::set<int> lines{root.where.line};
  for (const Node& section : root.children) {
    if (section.kind != Node::Kind::scalar) lines.insert(section.where.line);
  }
  return std::ranges::any_of(found.errors, [&](const base::Diagnostic& error) {
    return error.where.file == root.where.file && lines.contains(error.where.line);
  });
}

}  // namespace
}  // namespace yaml

hydro::System read_system(const yaml::Node& root, const std::filesystem::path& file,
                          base::Diagnostics& diagnostics) {
  using namespace yaml;
  hydro::System system{.origin = {file.string()}};
  if (!has_known_version(root, diagnostics)) return system;
  if (find_key(root, "system") != nullptr && find_key(root, "reservoirs") == nullptr) {
    diagnostics.error(system.origin, "this is a config, not a system file",
                      "Under `system:`, name the file that has the reservoirs and stations");
    return system;
  }
  const std::size_t first_error = diagnostics.errors.size();
  system.blocks = read_blocks(Field(find_key(root, "blocks"), "blocks", diagnostics));
  SystemReader reader(system, file.parent_path(), diagnostics);
  Field(&root, "", diagnostics).section([&](Section& top) {
    top["version"];
    top["blocks"];
    reader.read_parts(top);
  });
  unify_spellings(system);
  if (diagnostics.errors.size() > first_error && !lost_a_section(root, diagnostics)) {
    base::Diagnostics of_meaning;
    hydro::check_system(system, of_meaning);
    std::ranges::copy_if(
        of_meaning.errors, std::back_inserter(diagnostics.errors),
        [&](const base::Diagnostic& error) { return reader.is_sound(error.where); });
  }
  tidy_errors(diagnostics, first_error);
  return system;
}

hydro::System read_system_file(const std::filesystem::path& file, base::Diagnostics& diagnostics) {
  const std::optional<yaml::Node> root = yaml::load(file, diagnostics);
  return root ? read_system(*root, file, diagnostics) : hydro::System{};
}

}  // namespace drsddp::io
