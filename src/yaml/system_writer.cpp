#include <bit>
#include <cstdint>
#include <utility>

#include "base/text.hpp"
#include "text/files.hpp"
#include "yaml/scalars.hpp"
#include "yaml/series_writer.hpp"
#include "yaml/system_file.hpp"
#include "yaml/system_names.hpp"
#include "yaml/words.hpp"

namespace drsddp::io {
namespace yaml {
namespace {

bool has_same_bits(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

bool is_constantly(const hydro::Series& series, double value) {
  return series == hydro::Series::constant(value) && has_same_bits(series.values.front(), value);
}

std::string names_text(const std::vector<std::string>& names) {
  std::vector<std::string> quoted;
  quoted.reserve(names.size());
  for (const std::string& name : names) quoted.push_back(scalar_text(name));
  return base::concat('[', base::join(quoted, ", "), ']');
}

/// The keys and values of one thing.
class Entries {
 public:
  void add(std::string_view key, std::string_view yaml) {
    entries_.push_back(base::concat(key, ": ", yaml));
  }
  void name(std::string_view key, const std::string& text) { add(key, scalar_text(text)); }
  void number(std::string_view key, std::optional<double> value) {
    if (value) add(key, number_text(*value));
  }
  void unless_zero(std::string_view key, double value) {
    if (!has_same_bits(value, 0)) number(key, value);
  }
  void week(std::string_view key, std::optional<hydro::Date> value) {
    if (value) add(key, week_text(*value));
  }
  void list(std::string_view key, const std::vector<Entries>& items) {
    if (items.empty()) return;
    std::string text = base::concat(key, ':');
    for (const Entries& item : items) text += base::concat("\n      - ", item.on_one_line());
    entries_.push_back(text);
  }

  /// After `lead`, which is a name or a dash: on the same line if it fits, or else a key to a line.
  std::string after(const std::string& lead) const {
    constexpr std::size_t kWidth = 100;
    const std::string line = base::concat(lead, ' ', on_one_line());
    if (entries_.empty() || (line.size() <= kWidth && line.find('\n') == std::string::npos))
      return line + '\n';
    return base::concat(lead, lead.ends_with('-') ? " " : "\n    ", base::join(entries_, "\n    "),
                        '\n');
  }

 private:
  std::string on_one_line() const { return base::concat('{', base::join(entries_, ", "), '}'); }

  std::vector<std::string> entries_;
};

/// One `write` for each kind of thing, to mirror the reader.
class SystemWriter {
 public:
  SystemWriter(const hydro::System& system, const std::string& stem)
      : system_(system), series_(stem, system.blocks) {}

  std::string yaml_text() {
    std::string text =
        base::concat("version: ", kFormatVersion, "\n\nblocks: ", names_text(system_.blocks), '\n');
    text += top_series("hours_per_block", system_.hours, "hours");
    text += named("nodes", system_.nodes);
    text += listed("lines", system_.lines);
    text +=
        system_.reservoirs.empty() ? "\nreservoirs: {}\n" : named("reservoirs", system_.reservoirs);
    text += listed("arcs", system_.arcs);
    text += named("hydro_stations", system_.hydro_stations);
    text += named("fuels", system_.fuels);
    if (!is_constantly(system_.carbon_price_per_tonne, 0)) {
      text += top_series("carbon_price_per_tonne", system_.carbon_price_per_tonne, "carbon-price");
    }
    text += named("thermal_stations", system_.thermal_stations);
    text += named("fixed_stations", system_.fixed_stations);
    text += listed("shedding", system_.shedding);
    text += listed("energy_limits", system_.energy_limits);
    text += listed("decision_rules", system_.decision_rules);
    text += listed("terminal_value", system_.terminal_value);
    return text + inflows() + penalties();
  }

  std::vector<NamedText> csv_files() const { return series_.csv_files(); }

 private:
  std::string top_series(const std::string& key, const hydro::Series& series,
                         const std::string& topic) {
    return base::concat(key, ": ", series_.text(series, topic, key), '\n');
  }

  template <typename Thing, typename Lead>
  std::string section(std::string_view key, const std::vector<Thing>& things, Lead lead) {
    if (things.empty()) return "";
    std::string text = base::concat('\n', key, ":\n");
    for (const Thing& thing : things) {
      Entries entries;
      write(thing, entries);
      text += entries.after(lead(thing));
    }
    return text;
  }

  template <typename Thing>
  std::string named(std::string_view key, const std::vector<Thing>& things) {
    return section(key, things, [](const Thing& thing) {
      return base::concat("  ", scalar_text(thing.name), ':');
    });
  }

  template <typename Thing>
  std::string listed(std::string_view key, const std::vector<Thing>& things) {
    return section(key, things, [](const Thing& /*thing*/) { return "  -"; });
  }

  std::string inflows() {
    std::string text =
        system_.catchments.empty() ? "\ninflows_cumecs: {}\n" : "\ninflows_cumecs:\n";
    for (const hydro::Catchment& catchment : system_.catchments) {
      text += base::concat("  ", scalar_text(catchment.name), ": ",
                           series_.text(catchment.inflow_cumecs, "inflows", catchment.name), '\n');
    }
    return text;
  }

  std::string penalties() const {
    if (system_.flow_penalties == hydro::FlowPenalties{}) return "";
    Entries entries;
    entries.number("below_min_flow_per_mwh", system_.flow_penalties.below_min_per_mwh);
    entries.number("above_max_flow_per_mwh", system_.flow_penalties.above_max_per_mwh);
    return '\n' + entries.after("penalties:");
  }

  void outage(const hydro::Series& series, const std::string& owner, Entries& entries) {
    if (!is_constantly(series, 0)) entries.add("outage_mw", series_.text(series, "outages", owner));
  }

  void write(const hydro::Node& node, Entries& entries) {
    entries.add("demand_mw", series_.text(node.demand_mw, "demand", node.name));
  }

  void write(const hydro::Line& line, Entries& entries) {
    entries.name("from", line.from);
    entries.name("to", line.to);
    entries.number("capacity_mw", line.capacity_mw);
    std::vector<Entries> losses;
    for (const hydro::LossTranche& tranche : line.losses) {
      losses.emplace_back().number("up_to_mw", tranche.up_to_mw);
      losses.back().number("fraction", tranche.fraction);
    }
    entries.list("losses", losses);
    entries.number("resistance", line.resistance);
    outage(line.outage_mw, base::concat(line.from, " to ", line.to), entries);
  }

  void write(const hydro::Reservoir& reservoir, Entries& entries) {
    entries.number("initial_mm3", reservoir.initial_mm3);
    entries.add("max_mm3", series_.text(reservoir.max_mm3, "max-storage", reservoir.name));
    entries.number("energy_mwh_per_mm3", reservoir.energy_mwh_per_mm3);
    std::vector<Entries> tranches;
    for (const hydro::ContingentTranche& tranche : reservoir.contingent) {
      tranches.emplace_back().add(
          "level_mm3", series_.text(tranche.level_mm3, "contingent-levels", reservoir.name));
      tranches.back().add(
          "penalty_per_mm3_week",
          series_.text(tranche.penalty_per_mm3_week, "contingent-penalties", reservoir.name));
    }
    entries.list("contingent", tranches);
  }

  static void write(const hydro::Arc& arc, Entries& entries) {
    entries.name("from", arc.from);
    entries.name("to", arc.to);
    entries.unless_zero("min_cumecs", arc.min_cumecs);
    entries.number("max_cumecs", arc.max_cumecs);
    entries.number("below_min_penalty_per_1000m3", arc.below_min_penalty_per_1000m3);
    entries.number("above_max_penalty_per_1000m3", arc.above_max_penalty_per_1000m3);
  }

  void write(const hydro::HydroStation& station, Entries& entries) {
    entries.name("from", station.from);
    entries.name("to", station.to);
    entries.name("node", station.node);
    entries.number("capacity_mw", station.capacity_mw);
    entries.number("mw_per_cumec", station.mw_per_cumec);
    entries.number("spillway_max_cumecs", station.spillway_max_cumecs);
    entries.number("overspill_penalty_per_1000m3", station.overspill_penalty_per_1000m3);
    entries.unless_zero("om_cost_per_mwh", station.om_cost_per_mwh);
    outage(station.outage_mw, station.name, entries);
  }

  void write(const hydro::Fuel& fuel, Entries& entries) {
    entries.add("price_per_gj", series_.text(fuel.price_per_gj, "fuel-prices", fuel.name));
    entries.unless_zero("co2_tonnes_per_gj", fuel.co2_tonnes_per_gj);
  }

  void write(const hydro::ThermalStation& station, Entries& entries) {
    entries.name("node", station.node);
    entries.number("capacity_mw", station.capacity_mw);
    if (!station.fuel.empty()) {
      entries.name("fuel", station.fuel);
      entries.number("heat_rate_gj_per_mwh", station.heat_rate_gj_per_mwh);
    }
    entries.number("om_cost_per_mwh", station.om_cost_per_mwh);
    entries.week("first_week", station.first_week);
    entries.week("last_week", station.last_week);
    outage(station.outage_mw, station.name, entries);
  }

  void write(const hydro::FixedStation& station, Entries& entries) {
    entries.name("node", station.node);
    entries.add("output_mw", series_.text(station.output_mw, "fixed-output", station.name));
    outage(station.outage_mw, station.name, entries);
  }

  template <typename Tranche>
  void write_tranche(const Tranche& tranche, const std::string& topic,
                     std::string_view absolute_key, Entries& entries) {
    entries.name("name", tranche.name);
    entries.name("node", tranche.node);
    if (tranche.sector != kOnlySector) entries.name("sector", tranche.sector);
    entries.add(tranche.limit_is_share ? "max_share" : absolute_key,
                series_.text(tranche.limit, topic + "-limits", tranche.name));
    entries.add("price_per_mwh",
                series_.text(tranche.price_per_mwh, topic + "-prices", tranche.name));
  }

  void write(const hydro::SheddingTranche& tranche, Entries& entries) {
    write_tranche(tranche, "shedding", "max_mw", entries);
  }

  void write(const hydro::EnergyTranche& tranche, Entries& entries) {
    write_tranche(tranche, "energy", "max_gwh", entries);
    entries.add("blocks", names_text(tranche.blocks));
    if (!is_constantly(tranche.applies, 1)) {
      entries.add("applies", series_.text(tranche.applies, "energy-weeks", tranche.name));
    }
  }

  static void write(const hydro::DecisionRule& rule, Entries& entries) {
    entries.name("station", rule.station);
    entries.name("reservoir", rule.reservoir);
    entries.add("flow", word_for(rule.flow, rule_flow_words()));
    entries.add("sense", word_for(rule.sense, rule_sense_words()));
    entries.number("intercept_mwh", rule.intercept_mwh);
    entries.number("slope_mwh_per_mm3", rule.slope_mwh_per_mm3);
    entries.add("weeks", integer_set_text(rule.weeks));
  }

  static void write(const hydro::TerminalTranche& tranche, Entries& entries) {
    entries.number("up_to_gwh", tranche.up_to_gwh);
    entries.number("value_per_mwh", tranche.value_per_mwh);
  }

  const hydro::System& system_;
  SeriesWriter series_;
};

std::string as_comment(std::string_view text) {
  std::string comment;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    comment += base::concat(line.empty() ? "#" : "# ", line, '\n');
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return comment;
}

}  // namespace
}  // namespace yaml

std::vector<NamedText> system_files(const hydro::System& system, const std::string& stem,
                                    std::string_view comment) {
  yaml::SystemWriter writer(system, stem);
  std::string text = yaml::as_comment(comment) + writer.yaml_text();
  std::vector<NamedText> files = writer.csv_files();
  files.push_back({stem + ".yaml", std::move(text)});
  return files;
}

void write_system_file(const hydro::System& system, const std::filesystem::path& file,
                       std::string_view comment) {
  std::vector<NamedText> files = system_files(system, file.stem().string(), comment);
  files.back().name = file.filename().string();
  for (const NamedText& each : files) write_file(file.parent_path() / each.name, each.text);
}

}  // namespace drsddp::io
