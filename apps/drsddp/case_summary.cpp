#include "case_summary.hpp"

#include <algorithm>
#include <vector>

#include "base/count.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "hydro/inflows.hpp"
#include "hydro/plant.hpp"
#include "hydro/rivers.hpp"
#include "hydro/units.hpp"
#include "yaml/scalars.hpp"
#include "yaml/words.hpp"

namespace drsddp::app {
namespace {

using base::concat;

std::string summary_figure(double value) { return base::rounded_text(value, 5); }

std::string how_many(std::size_t number, std::string_view noun) {
  return concat(number, ' ', noun, number == 1 ? "" : "s");
}

template <typename Station>
std::string fleet_summary(const std::vector<Station>& stations) {
  double capacity_mw = 0;
  for (const Station& station : stations) capacity_mw += station.capacity_mw;
  return concat(how_many(stations.size(), "station"), ", ", summary_figure(capacity_mw), " MW");
}

/// Of a power in MW that `mw(week, block)` gives.
template <typename Power>
std::string energy_summary(const study::Case& study_case, Power mw) {
  const hydro::System& system = study_case.system;
  double energy_mwh = 0;
  double peak_mw = 0;
  for (const hydro::StageLayout& layout : study_case.formulation.weeks) {
    for (int block = 0; block < base::count(system.blocks); ++block) {
      energy_mwh += mw(layout.date, block) * system.hours.at(layout.date, block);
      peak_mw = std::max(peak_mw, mw(layout.date, block));
    }
  }
  return concat(summary_figure(energy_mwh / hydro::kMwhPerGwh), " GWh over the horizon, ",
                summary_figure(peak_mw), " MW at peak");
}

std::string demand_summary(const study::Case& study_case) {
  return energy_summary(study_case, [&](hydro::Date date, int block) {
    double total_mw = 0;
    for (const hydro::Node& node : study_case.system.nodes)
      total_mw += node.demand_mw.at(date, block);
    return total_mw;
  });
}

std::string fixed_summary(const study::Case& study_case) {
  if (study_case.system.fixed_stations.empty()) return "none";
  return energy_summary(study_case, [&](hydro::Date date, int block) {
    double total_mw = 0;
    for (const hydro::FixedStation& station : study_case.system.fixed_stations) {
      total_mw += hydro::available_mw(station, date, block);
    }
    return total_mw;
  });
}

std::string horizon_summary(const io::Config& config) {
  const hydro::Horizon& horizon = config.settings.horizon;
  std::string ending =
      horizon.terminal_value ? "terminal value table" : "water left at the end is worth nothing";
  if (horizon.steady_state) ending = "steady state";
  if (!config.terminal_policy.empty())
    ending = "then the policy in " + config.terminal_policy.string();
  if (horizon.annual_discount < 1)
    ending += concat("; annual discount factor ", horizon.annual_discount);
  return concat(how_many(horizon.stages, "week"), " from ", to_string(horizon.start), "; ", ending);
}

std::string risk_summary(const study::Settings& settings) {
  const study::RiskSettings& risk = settings.risk;
  std::string measure = io::yaml::word_for(risk.measure, io::yaml::measure_words());
  if (risk.measure == ambiguity::Measure::worst_case) return measure;
  if (risk.measure == ambiguity::Measure::cvar) {
    return concat(measure, ", weight ", risk.weight, ", tail ", risk.tail);
  }
  return concat(measure, ", radius ",
                summary_figure(risk.radius.resolve(base::count(settings.inflows.years))),
                risk.radius_by_season.empty()
                    ? ""
                    : concat("; another in ", how_many(risk.radius_by_season.size(), "week")));
}

std::string simulation_summary(const io::Config& config) {
  const study::SimulationSettings& simulation = config.settings.simulation;
  if (!config.sequences.empty()) return "the sequences in " + config.sequences.string();
  const std::string years = io::yaml::integer_set_text(simulation.years);
  const std::string samples =
      simulation.samples ? how_many(*simulation.samples, "sample") : "samples";
  if (simulation.worst_case) return samples + " from the worst-case distribution";
  return concat(simulation.samples ? samples + " from " : "the record of ", years);
}

std::string reservoir_table(const study::Case& study_case) {
  const hydro::System& system = study_case.system;
  const std::vector<double> mwh_per_mm3 = hydro::energy_content_mwh_per_mm3(system);
  const auto row = [](std::string_view name, const std::vector<std::string>& cells) {
    std::string text = '\n' + console::padded(name, -24);
    for (const std::string& cell : cells) text += console::padded(cell, 13);
    return text;
  };
  std::string text = row("Reservoir", {"initial Mm3", "max Mm3", "initial GWh", "max GWh"});
  double initial_gwh = 0;
  double max_gwh = 0;
  for (int r = 0; r < base::count(system.reservoirs); ++r) {
    const hydro::Reservoir& reservoir = system.reservoirs[r];
    const double max_mm3 = reservoir.max_mm3.at(study_case.settings.horizon.start);
    const double gwh_per_mm3 = mwh_per_mm3[r] / hydro::kMwhPerGwh;
    text += row(reservoir.name, {summary_figure(reservoir.initial_mm3), summary_figure(max_mm3),
                                 summary_figure(reservoir.initial_mm3 * gwh_per_mm3),
                                 summary_figure(max_mm3 * gwh_per_mm3)});
    initial_gwh += reservoir.initial_mm3 * gwh_per_mm3;
    max_gwh += max_mm3 * gwh_per_mm3;
  }
  return text + row("All", {"", "", summary_figure(initial_gwh), summary_figure(max_gwh)});
}

}  // namespace

std::string case_summary(const io::Config& config, const study::Case& study_case) {
  const hydro::System& system = study_case.system;
  const hydro::InflowModel& inflows = config.settings.inflows;
  const model::Stage& first_week = study_case.formulation.problem.stages.front();
  const std::vector<std::pair<std::string, std::string>> facts{
      {"System", config.system.string()},
      {"Horizon", horizon_summary(config)},
      {"Grid",
       concat(how_many(system.nodes.size(), "node"), ", ", how_many(system.lines.size(), "line"),
              ", ", how_many(system.blocks.size(), "load block"))},
      {"Demand", demand_summary(study_case)},
      {"Hydro", fleet_summary(system.hydro_stations)},
      {"Thermal", fleet_summary(system.thermal_stations)},
      {"Fixed", fixed_summary(study_case)},
      {"Shedding", how_many(system.shedding.size(), "tranche")},
      {"Inflows", concat(how_many(system.catchments.size(), "catchment"), ", ",
                         hydro::describe_record(system))},
      {"Training", concat(how_many(inflows.years.size(), "outcome"), " a week, from ",
                          io::yaml::integer_set_text(inflows.years),
                          inflows.first_stage_known ? "; first week known" : "")},
      {"Risk", risk_summary(config.settings)},
      {"Simulation", simulation_summary(config)},
      {"Weekly LP",
       concat(first_week.constraints.size(), " rows, ", first_week.variables.size(), " columns")},
      {"Output", config.output.string()}};
  std::string text;
  for (const auto& [label, fact] : facts) text += concat(console::padded(label, -12), fact, '\n');
  return text + reservoir_table(study_case);
}

}  // namespace drsddp::app
