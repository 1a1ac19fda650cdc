#include "yaml/system_reader.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "checks/checks.hpp"
#include "components/system_keys.hpp"
#include "system/lookup.hpp"
#include "system/sequence.hpp"
#include "yaml/system_file.hpp"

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
  return {"all"};
}

/// Null if it is faulty.
const hydro::Calendar* read_calendar(const Node& root, base::Diagnostics& diagnostics) {
  const std::size_t errors_before = diagnostics.errors.size();
  const hydro::Calendar* calendar = &hydro::kWeekly;
  Field(find_key(root, "calendar"), "calendar", diagnostics)
      .choose(hydro::calendar_choice(calendar));
  return diagnostics.errors.size() == errors_before ? calendar : nullptr;
}

void collect_lines(const Node& node, std::set<int>& lines) {
  lines.insert(node.where.line);
  for (const Node& child : node.children) collect_lines(child, lines);
}

/// The rules that span several keys of a thing in the section `kind`, or of the whole system.
void relate_keys(const std::string& kind, Section& keys) {
  if (kind.empty()) {
    const bool has_water = keys["reservoirs"] || keys["hydro_stations"];
    if (has_water && !keys["inflows_mw"]) keys.required("inflows_cumecs", "inflows.csv");
  } else if (kind == "thermal_stations" && (keys["fuel"] || keys["heat_rate_gj_per_mwh"])) {
    keys.required("fuel", "gas");
    keys.required("heat_rate_gj_per_mwh", "7.5");
  } else if (kind == "thermal_stations") {
    keys.required("om_cost_per_mwh", "80");
  }
}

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

void SystemReader::read_parts(Section& top) {
  const std::size_t before = faults();
  read_properties(top, hydro::describe(system_));
  relate_keys("", top);
  if (faults() == before) report_unused_columns();
}

bool SystemReader::is_sound(const base::Location& where) const {
  return where.file == system_.origin.file && sound_lines_.contains(where.line) &&
         !faulty_lines_.contains(where.line);
}

std::size_t SystemReader::faults() const { return diagnostics_.errors.size() + faulty_series_; }

void SystemReader::read_properties(Section& keys, const hydro::Thing& thing) {
  for (const hydro::Property& property : thing.properties) {
    read_property({keys.find(property.key, property.use), keys, thing, property});
  }
}

void SystemReader::read_property(const Given& given) {
  std::visit([&](const auto& value) { this->read(value, given); }, given.property.value);
}

void SystemReader::read_thing(const Field& field, const hydro::Thing& thing,
                              const std::string& kind) {
  const std::size_t before = faults();
  field.section([&](Section& keys) {
    read_properties(keys, thing);
    relate_keys(kind, keys);
  });
  if (thing.origin == nullptr) return;
  *thing.origin = field.node().where;
  collect_lines(field.node(), faults() == before ? sound_lines_ : faulty_lines_);
}

/// A reservoir says so by its keys, and a station by its reservoir.
bool SystemReader::is_in_energy(const Node& thing) const {
  if (const Node* from = find_key(thing, "from")) {
    return NameIndex(hydro::names_measured(system_.reservoirs, true)).find(from->text).has_value();
  }
  return find_key(thing, "max_gwh") != nullptr || find_key(thing, "initial_gwh") != nullptr;
}

hydro::Thing SystemReader::add_named(const hydro::Things& things, const Field& entry,
                                     const std::string& kind) {
  hydro::Thing thing = things.add();
  if (thing.into_energy && is_in_energy(entry.node())) thing = thing.into_energy();
  if (things.form == hydro::Things::Form::by_name) *thing.names.front() = entry.node().key;
  read_thing(entry, thing, kind);
  return thing;
}

void SystemReader::read(const hydro::Things& things, const Given& given) {
  const std::string kind = given.property.key;
  if (things.form == hydro::Things::Form::single) {
    read_thing(given.field, things.all.front(), kind);
  } else if (things.form == hydro::Things::Form::optional) {
    if (given.field) read_thing(given.field, things.add(), kind);
  } else if (things.form == hydro::Things::Form::by_name) {
    for (const Field& entry : given.field.entries()) add_named(things, entry, kind);
  } else if (things.from_number && given.field.is(Node::Kind::scalar)) {
    things.from_number(given.field.number({0, 1}).value_or(0));
  } else {
    for (const Field& item : given.field.items()) read_thing(item, things.add(), kind);
  }
}

void SystemReader::read(const hydro::Number& number, const Given& given) {
  // The penalties keep no origin, so a later check could not name their line.
  const Range range = given.field.path().starts_with("penalties.") ? kNotNegative : Range{};
  std::visit([&](auto* member) { assign(*member, given.field.number(range)); }, number.member);
}

void SystemReader::read(const hydro::Varying& varying, const Given& given) {
  Field field = given.field;
  Dimension dimension = dimension_of_key(given.property.key);
  if (varying.is_share != nullptr) {
    const Field amount = given.keys[varying.amount_key];
    if (field && amount) {
      amount.reject(base::concat("is given as well as ", given.property.key),
                    "Keep one of the two");
    }
    *varying.is_share = !amount;
    if (amount) {
      field = amount;
      dimension = varying.by == hydro::By::block ? Dimension::power : Dimension::amount;
    }
  }
  *varying.series = hydro::Series::constant(given.property.use.usual);
  varying.series->first = system_.calendar->first_of(0);
  read_series(*varying.series, field, given.thing.heading(given.property), varying.by, dimension);
}

void SystemReader::read_series(hydro::Series& target, const Field& field,
                               const std::string& heading, hydro::By by, Dimension dimension) {
  std::optional<hydro::Series> series = series_.read(field, heading, by, dimension);
  if (field && !series) ++faulty_series_;
  assign(target, std::move(series));
}

void SystemReader::read(const hydro::Name& name, const Given& given) {
  *name.text = given.field.text().value_or(name.usual);
}

void SystemReader::read(const hydro::Choice& choice, const Given& given) {
  given.field.choose(choice);
}

void SystemReader::read(std::vector<std::string>* blocks, const Given& given) const {
  if (blocks == &system_.blocks) return;  // They were read first, for the series.
  *blocks = given.field ? read_names(given.field) : system_.blocks;
}

void SystemReader::read(std::vector<int>* seasons, const Given& given) const {
  seasons->resize(system_.calendar->seasons);
  std::iota(seasons->begin(), seasons->end(), 1);
  assign(*seasons, given.field.integer_set(1, system_.calendar->seasons));
}

void SystemReader::read(const hydro::ServiceEnd& end, const Given& given) const {
  end.date() = given.field.date(*system_.calendar);
}

void SystemReader::read(const hydro::InflowRecord& record, const Given& given) {
  const Dimension dimension = dimension_of_key(given.property.key);
  std::optional<std::vector<hydro::Catchment>> catchments =
      series_.read_all_columns(given.field, dimension);
  if (!catchments) {
    catchments.emplace();
    for (const Field& entry : given.field.entries()) {
      const Node& node = entry.node();
      catchments->push_back({.name = node.key, .origin = node.where});
      read_series(catchments->back().inflow, entry, node.key, hydro::By::record, dimension);
    }
  }
  for (hydro::Catchment& catchment : *catchments) {
    catchment.in_energy = record.in_energy;
    record.all->push_back(std::move(catchment));
  }
}

void unify_spellings(hydro::System& system) {
  std::map<const hydro::Among*, NameIndex> known;
  const auto respell = [&](std::string& name, const hydro::Among* kind) {
    if (kind == nullptr) return;
    if (!known.contains(kind)) known.emplace(kind, NameIndex(kind->names(system)));
    name = known.at(kind).spelling(name);
  };
  for_each_property(hydro::describe(system),
                    [&](const auto&, const hydro::Property& property, const auto&) {
                      if (const auto* name = std::get_if<hydro::Name>(&property.value))
                        respell(*name->text, name->among);
                    });
  for (hydro::Catchment& catchment : system.catchments) respell(catchment.name, &hydro::kWaters);
  for (hydro::Junction& junction : system.junctions) respell(junction.name, &hydro::kWaters);
  for (hydro::EnergyTranche& tranche : system.energy_limits) {
    for (std::string& block : tranche.blocks) respell(block, &hydro::kBlocks);
  }
}

}  // namespace yaml

hydro::System read_system(const yaml::Node& root, const std::filesystem::path& file,
                          base::Diagnostics& diagnostics) {
  using namespace yaml;
  hydro::System system{.origin = {file.string()}};
  if (!has_known_version(root, diagnostics)) return system;
  if (find_key(root, "system") != nullptr && find_key(root, "nodes") == nullptr) {
    diagnostics.error(system.origin, "this is a config, not a system file",
                      "Under `system:`, name the file that has the reservoirs and stations");
    return system;
  }
  const std::size_t first_error = diagnostics.errors.size();
  const hydro::Calendar* const calendar = read_calendar(root, diagnostics);
  // Every date and series would be misread, and be one more error.
  if (calendar == nullptr) return system;
  system.calendar = calendar;
  if (find_key(root, "blocks_from_hours") == nullptr) {
    system.blocks = read_blocks(Field(find_key(root, "blocks"), "blocks", diagnostics));
  } else {
    const Node* const lengths = find_key(root, "stage_lengths");
    system.has_real_lengths = lengths != nullptr && name_key(lengths->text) == "real";
    hydro::make_hourly(system);
  }
  SystemReader reader(system, file.parent_path(), diagnostics);
  Field(&root, "", diagnostics).section([&](Section& top) {
    top["version"];
    for (const char* key : {"blocks", "hours_per_block", "chronological", "blocks_per_day"}) {
      if (!system.is_hourly() || !top[key]) continue;
      top[key].reject("is given, but blocks_from_hours makes the blocks", "Remove one of them");
    }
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

const hydro::Calendar* calendar_of_system_file(const std::filesystem::path& file) {
  base::Diagnostics ignored;
  const std::optional<yaml::Node> root = yaml::load(file, ignored);
  return root ? yaml::read_calendar(*root, ignored) : nullptr;
}

hydro::System read_system_file(const std::filesystem::path& file, base::Diagnostics& diagnostics) {
  const std::optional<yaml::Node> root = yaml::load(file, diagnostics);
  return root ? read_system(*root, file, diagnostics) : hydro::System{};
}

}  // namespace drsddp::io
