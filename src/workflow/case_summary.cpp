#include <algorithm>
#include <cmath>

#include "ambiguity/measures.hpp"
#include "base/count.hpp"
#include "base/text.hpp"
#include "store/cuts.hpp"
#include "study/inflow_memory.hpp"
#include "system/head.hpp"
#include "system/inflows.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/rivers.hpp"
#include "system/units.hpp"
#include "text/numbers.hpp"
#include "workflow/cases.hpp"
#include "workflow/loading.hpp"
#include "workflow/simulation_run.hpp"
#include "workflow/training_run.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::workflow {
namespace {

using base::concat;

std::string summary_figure(double value) { return base::rounded_text(value, 5); }

std::string how_many(std::size_t number, std::string_view noun) {
  return concat(number, ' ', noun, number == 1 ? "" : "s");
}

template <typename Station>
std::string fleet_summary(const std::vector<Station>& stations) {
  double capacity_mw = 0;
  for (const Station& station : stations) capacity_mw += station.capacity_mw.greatest();
  return concat(how_many(stations.size(), "station"), ", ", summary_figure(capacity_mw), " MW");
}

/// Of the power that `mw(thing, date, block)` gives for each of the things.
template <typename Things, typename Power>
std::string energy_summary(const study::Case& study_case, const Things& things, Power mw) {
  if (things.empty()) return "none";
  double energy_mwh = 0;
  double peak_mw = 0;
  for (const auto& layout : study_case.formulation.stages) {
    for (int block = 0; block < base::count(layout->hours); ++block) {
      double total_mw = 0;
      for (const auto& thing : things) total_mw += mw(thing, layout->date, block);
      energy_mwh += total_mw * layout->hours[block];
      peak_mw = std::max(peak_mw, total_mw);
    }
  }
  return concat(summary_figure(energy_mwh / hydro::kMwhPerGwh), " GWh over the horizon, ",
                summary_figure(peak_mw), " MW at peak");
}

std::string span_summary(const hydro::Horizon& horizon) {
  return concat(how_many(horizon.study_stages(), horizon.start.calendar->stage_word), " from ",
                to_string(horizon.start),
                horizon.post_study_stages > 0
                    ? concat(", and ", horizon.post_study_stages, " after the study")
                    : "");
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
  return concat(span_summary(horizon), "; ", ending);
}

std::string risk_summary(const study::Settings& settings) {
  const study::RiskSettings& risk = settings.risk;
  const ambiguity::Set set{risk.measure,
                           risk.radius.resolve(hydro::outcome_count(settings.inflows)), risk.weight,
                           risk.tail};
  const ambiguity::Definition& measure = definition_of(risk.measure);
  std::string text = measure.name;
  for (const auto& [key, member] : measure.parameters)
    text += concat(", ", key, ' ', summary_figure(set.*member));
  if (!risk.weight_from.empty() || !risk.tail_from.empty()) return text + ", and others by date";
  if (risk.radius_by_season.empty() || !measure.uses(ambiguity::kRadius)) return text;
  return concat(
      text, "; another in ",
      how_many(risk.radius_by_season.size(), settings.horizon.start.calendar->stage_word));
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

std::string risk_text(const sddp::Risk& risk, const hydro::Calendar& calendar) {
  const bool uniform = std::ranges::count(risk, risk.front()) == std::ssize(risk);
  if (std::ranges::all_of(risk, ambiguity::is_risk_neutral)) return "none: the expected cost";
  ambiguity::Set shown = risk.front();
  shown.radius = io::parse_number(base::rounded_text(shown.radius)).value_or(shown.radius);
  return describe_set(shown) + (uniform ? ""
                                        : concat(" in the first ", calendar.stage_word,
                                                 ", and varying by ", calendar.stage_word));
}

std::string memory_summary(const study::Case& study_case) {
  constexpr int kMostShown = 4;
  const std::vector<inflows::MemoryState>& states = study_case.memory.states;
  const std::string model = hydro::to_string(study_case.settings.inflows.kind);
  if (states.empty()) return model + ", but no inflow depends on an earlier one";
  std::string text = concat(model, " with ", how_many(states.size(), "state"));
  const inflows::Memory initial = study_case.initial_memory();
  if (study_case.memory.forecasts.empty() || study_case.memory.is_additive() ||
      base::count(states) > kMostShown)
    return text;
  for (int k = 0; k < base::count(states); ++k) {
    text += concat(k == 0 ? ", starting at " : ", ", std::lround(100 * (1 + initial[k])),
                   k == 0 ? "% of usual (" : "% (", states[k].name, ')');
  }
  return text;
}

std::string grid_summary(const hydro::System& system) {
  const auto under_law = std::ranges::count_if(
      system.lines, [](const hydro::Line& line) { return line.reactance_pu.has_value(); });
  return concat(how_many(system.nodes.size(), "node"), ", ", how_many(system.lines.size(), "line"),
                under_law > 0 ? concat(" (", under_law, " under the voltage law)") : "", ", ",
                how_many(system.blocks.size(), "load block"),
                system.is_chronological ? " in sequence" : "");
}

/// Empty unless the blocks were made from hours.
std::string block_fit_summary(const study::Case& study_case) {
  std::map<std::string, std::pair<double, double>> squares;
  double worst_peak_mw = 0;
  for (const hydro::BlockFit& fit : study_case.block_fits) {
    auto& [error, spread] = squares[fit.quantity];
    error += fit.hours * fit.error_mw * fit.error_mw;
    spread += fit.hours * fit.spread_mw * fit.spread_mw;
    if (fit.quantity == study_case.block_fits.front().quantity)
      worst_peak_mw = std::max(worst_peak_mw, fit.peak_mw - fit.block_peak_mw);
  }
  std::vector<std::string> kept;
  for (const auto& [quantity, sums] : squares) {
    const auto [error, spread] = sums;
    kept.push_back(
        concat(quantity, ' ', std::lround(100 * (spread > 0 ? 1 - error / spread : 1)), '%'));
  }
  if (kept.empty()) return "";
  return concat("keep of the hours' variance: ", base::join(kept, ", "),
                "; a peak of net load is cut by up to ", base::rounded_text(worst_peak_mw, 3),
                " MW");
}

std::string battery_summary(const hydro::System& system) {
  if (system.batteries.empty()) return "";
  double power_mw = 0;
  double energy_mwh = 0;
  for (const hydro::Battery& battery : system.batteries) {
    power_mw += battery.power_mw.greatest();
    energy_mwh += battery.energy_mwh;
  }
  return concat(system.batteries.size(), ", with ", summary_figure(power_mw), " MW and ",
                summary_figure(energy_mwh), " MWh");
}

/// Empty if no station's planes are fitted.
std::string head_summary(const hydro::System& system) {
  const std::vector<hydro::HeadFit> fits = hydro::head_fits(system);
  if (fits.empty()) return "";
  const auto worst_by = [&](double hydro::HeadFit::*error) {
    return std::ranges::max(fits, {},
                            [=](const hydro::HeadFit& fit) { return std::abs(fit.*error); });
  };
  const hydro::HeadFit in_mw = worst_by(&hydro::HeadFit::worst_error_mw);
  const hydro::HeadFit as_share = worst_by(&hydro::HeadFit::share_of_capacity);
  return concat("planes fitted for ", how_many(fits.size(), "station"), "; worst error ",
                base::rounded_text(std::abs(in_mw.worst_error_mw), 3), " MW (", in_mw.station,
                "), or ", base::rounded_text(100 * std::abs(as_share.share_of_capacity), 2),
                "% of capacity (", as_share.station, ')');
}

CaseSummary summary_of_case(const io::Config& config, const study::Case& study_case) {
  const hydro::System& system = study_case.system;
  const hydro::InflowModel& inflows = config.settings.inflows;
  const model::Stage& first_stage = study_case.formulation.problem.stages.front();
  const auto demand_mw = [](const auto& node, auto... when) { return node.demand_mw.at(when...); };
  const auto offered_mw = [](const auto& station, auto... when) {
    return available_mw(station, when...);
  };
  CaseSummary summary;
  summary.facts = {
      {"System", config.system.string()},
      {"Horizon", horizon_summary(config)},
      {"Grid", grid_summary(system)},
      {"Demand", energy_summary(study_case, system.nodes, demand_mw)},
      {"Hydro", fleet_summary(system.hydro_stations)},
      {"Thermal", fleet_summary(system.thermal_stations)},
      {"Fixed", energy_summary(study_case, system.fixed_stations, offered_mw)},
      {"Shedding", how_many(system.shedding.size(), "tranche")},
      {"Inflows", concat(how_many(system.catchments.size(), "catchment"), ", ",
                         hydro::describe_record(system))},
      {"Training",
       concat(how_many(hydro::outcome_count(inflows), "outcome"), " a ",
              system.calendar->stage_word, ", from ", io::yaml::integer_set_text(inflows.years),
              inflows.first_stage_known ? concat("; first ", system.calendar->stage_word, " known")
                                        : "")},
      {"Risk", risk_summary(config.settings)},
      {"Simulation", simulation_summary(config)},
      {system.calendar == &hydro::kWeekly ? "Weekly LP" : "Monthly LP",
       concat(first_stage.constraints.size(), " rows, ", first_stage.variables.size(), " columns")},
      {"Output", config.output.string()}};
  const auto add_before = [&](const char* next, const char* label, std::string text) {
    const auto place =
        std::ranges::find_if(summary.facts, [&](auto& fact) { return fact.first == next; });
    if (!text.empty()) summary.facts.insert(place, {label, std::move(text)});
  };
  add_before("Demand", "Blocks", block_fit_summary(study_case));
  add_before("Thermal", "Head", head_summary(system));
  if (!system.renewable_stations.empty()) {
    add_before("Fixed", "Renewable",
               energy_summary(study_case, system.renewable_stations, offered_mw));
  }
  add_before("Fixed", "Batteries", battery_summary(system));
  add_before("Shedding", "Reserve", base::join(hydro::names_of(system.reserves), ", "));
  std::vector<std::string> accounts;
  for (const hydro::State& state : study_case.formulation.states) {
    if (state.kind == hydro::State::Kind::account) accounts.push_back(state.title);
  }
  add_before("Fixed", "Carried", base::join(accounts, ", "));
  if (inflows.kind != hydro::InflowModel::Kind::independent) {
    add_before("Risk", "Memory", memory_summary(study_case));
  }
  if (!inflows.forecast.empty()) {
    add_before("Risk", "Forecast",
               concat(how_many(inflows.forecast.size(), "member"), " for ",
                      how_many(inflows.forecast_stages(), system.calendar->stage_word)));
  }
  const std::vector<double> mwh_per_mm3 = hydro::mwh_per_stored(system);
  for (int r = 0; r < base::count(system.reservoirs); ++r) {
    const hydro::Reservoir& lake = system.reservoirs[r];
    const double max_storage = lake.max_storage.at(config.settings.horizon.start);
    summary.storage.push_back({lake.name, lake.initial_storage, max_storage,
                               mwh_per_mm3[r] / hydro::kMwhPerGwh, lake.in_energy});
  }
  return summary;
}

void check_named_files_exist(const io::Config& config, const base::Location& where,
                             base::Diagnostics& diagnostics) {
  for (const auto& [key, path] : {std::pair{"horizon.terminal_policy", config.terminal_policy},
                                  {"training.initial_cuts", config.initial_cuts},
                                  {"training.initial_states", config.initial_states},
                                  {"simulation.sequences", config.sequences}}) {
    std::error_code ignored;
    if (path.empty() || std::filesystem::exists(path, ignored)) continue;
    diagnostics.error(where, concat(key, " is ", path.string(), ", which does not exist"),
                      "Correct the path, or make what it names first");
  }
}

/// Years that the user did not choose are no error in a config that is only for training.
void check_sequences(io::Config config, const hydro::System& system,
                     base::Diagnostics& diagnostics) {
  base::Diagnostics with_years;
  study::check_simulation(system, config.settings, !config.sequences.empty(), with_years);
  config.settings.simulation.years.clear();
  read_sequences(config, system, diagnostics);
  if (!diagnostics.errors.empty() || with_years.errors.empty()) return;
  diagnostics.warn(config.settings.inflows.origin,
                   "`simulate` cannot use the training years: " + with_years.errors.front().problem,
                   "Set simulation.years before you simulate");
}

}  // namespace

CaseSummary Study::validate() const {
  const int earlier_warnings = observer.warning_count();
  base::Diagnostics diagnostics;
  io::Inputs inputs = io::read_inputs(config, overrides, diagnostics);
  check_named_files_exist(inputs.config, {config.string()}, diagnostics);
  if (diagnostics.errors.empty()) check_sequences(inputs.config, inputs.system, diagnostics);
  observer.report(diagnostics);

  const std::vector<NamedInputs> cases = read_cases(*this, inputs, diagnostics);
  const LoadedCase loaded = load_case(std::move(inputs), observer);
  TrainingJob job{loaded.config, loaded.study_case, observer};
  job.only_checks = true;
  fresh_run(job);
  CaseSummary summary = summary_of_case(loaded.config, loaded.study_case);
  std::vector<std::string> names(cases.size());
  std::ranges::transform(cases, names.begin(), &NamedInputs::name);
  if (!names.empty()) summary.facts.emplace_back("Cases", base::join(names, ", "));
  summary.inflow_fit = checked_fit(loaded.study_case, observer);
  summary.warnings = observer.warning_count() - earlier_warnings;
  return summary;
}

std::string training_heading(const study::Case& study_case, const io::SavedRun& start,
                             int processes) {
  const hydro::System& system = study_case.system;
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::InflowModel& inflows = study_case.settings.inflows;
  std::string text =
      concat("Training ", horizon.steady_state ? "a steady state of " : "", span_summary(horizon),
             processes > 1 ? concat(" on ", processes, " processes") : "");
  text += concat("\n  system   reservoirs ", system.reservoirs.size(), ", hydro stations ",
                 system.hydro_stations.size(), ", thermal stations ",
                 system.thermal_stations.size(), ", nodes ", system.nodes.size());
  if (const std::string head = head_summary(system); !head.empty()) text += "\n  head     " + head;
  if (study_case.hourly_system) text += "\n  blocks   " + block_fit_summary(study_case);
  text += concat(
      "\n  inflows  ", hydro::describe_years(inflows.years),
      " (m = ", hydro::outcome_count(inflows), hydro::openings_in_use(inflows) ? " openings)" : ")",
      inflows.first_stage_known ? concat(", first ", system.calendar->stage_word, " known") : "");
  if (inflows.kind != hydro::InflowModel::Kind::independent) {
    text += "\n  model    " + memory_summary(study_case);
  }
  text += "\n  risk     " + risk_text(study_case.risk, *system.calendar);
  if (!start.log.empty())
    return concat(text, "\n  start    going on after iteration ", start.log.size());
  const int cuts = io::count_cuts(start.state.policy);
  return cuts > 0 ? concat(text, "\n  start    ", cuts, " initial cuts") : text;
}

}  // namespace drsddp::workflow
