#include "yaml/config_table.hpp"

#include "ambiguity/measures.hpp"
#include "base/text.hpp"
#include "system/inflows.hpp"
#include "yaml/scalars.hpp"

/// Each row is a key, its member, help, how a policy depends on it, how a file holds it (optional,
/// unless given) and its range.
namespace drsddp::io::yaml {
namespace {

using hydro::choice;
using hydro::required;
using hydro::shown;
using study::Fit;
using Keys = std::vector<Key>;

constexpr int kMaxPaths = 10'000;
constexpr int kMaxSamples = 10'000'000;
constexpr int kMaxCycles = 1000;

/// No policy depends on the key.
constexpr Dependence kFree;
/// store/policy_record.cpp records what it means, not how it was written.
constexpr Dependence kByMeaning;

Dependence always(Fit fit) { return {fit, true}; }

Range from_to(int low, int high) { return {static_cast<double>(low), static_cast<double>(high)}; }

Keys horizon_keys(Config& config, const hydro::Calendar& calendar) {
  hydro::Horizon& horizon = config.settings.horizon;
  const Dependence shapes = always(Fit::system);
  return {
      {"start_year", &horizon.start.year, "The year of the first stage.", shapes, required("2025"),
       from_to(1, kLastYear)},
      {base::concat("start_", calendar.stage_word), &horizon.start.season, "", shapes, shown(),
       from_to(1, calendar.seasons)},
      {calendar.stages_word, &horizon.stages, "", shapes, shown(), from_to(1, hydro::kMostStages)},
      {base::concat("post_study_", calendar.stages_word),
       &horizon.post_study_stages,
       "Further stages, which are trained on and not reported.",
       {Fit::system},
       {},
       from_to(0, hydro::kMostStages)},
      {"terminal_value", &horizon.terminal_value,
       "Use the system's terminal value table. Default: true if it has one.", shapes, shown()},
      {"steady_state", &horizon.steady_state,
       "Repeat the year for ever. Needs annual_discount below 1.", shapes, shown()},
      {"annual_discount", &horizon.annual_discount, "What a cost a year from now counts.", shapes,
       shown(), kPositiveShare},
      {"discounting", choice(horizon.discounting, {calendar.adjective, "year_end"}), "",
       horizon.annual_discount != 1 ? shapes : kFree, shown()},
      {"terminal_policy", &config.terminal_policy,
       "A policy folder that values the water left at the end.", kByMeaning},
      {"initial_storage", &config.initial_storage,
       "Today's storage, by reservoir or as a CSV file.", kByMeaning}};
}

Keys inflow_keys(Config& config, const hydro::Calendar& calendar) {
  hydro::InflowModel& inflows = config.settings.inflows;
  const Dependence if_parp =
      inflows.kind == hydro::InflowModel::Kind::parp ? always(Fit::inflows) : kFree;
  const Dependence if_adjusted = inflows.dia_window > 1 ? always(Fit::inflows) : kFree;
  return {
      {"years", &inflows.years, "The training years.", kByMeaning, required("1970-1999")},
      {"model",
       choice(inflows.kind, hydro::kInflowModelNames),
       "How a stage's inflow depends on those before it.",
       {Fit::inflows}},
      {"max_order",
       &inflows.max_order,
       "parp: the most lags.",
       if_parp,
       {},
       from_to(1, calendar.seasons - 1)},
      {"annual_term", &inflows.has_annual_term,
       "parp: add a term in the mean inflow of the last year.", if_parp},
      {"outcomes", &config.given_outcomes, "given: a CSV file of outcomes and coefficients.",
       kByMeaning},
      {"openings",
       &inflows.openings,
       "Train on this many outcomes, which stand for all the years.",
       hydro::openings_in_use(inflows) ? always(Fit::inflows) : kFree,
       {},
       from_to(2, hydro::kMostInflowYears)},
      {"latest", &config.latest_inflows, "A CSV file of the inflows just before the horizon.",
       kByMeaning},
      {"forecast", &config.forecast, "A CSV file of one or more members for the first stages.",
       kByMeaning},
      {"factors", &config.inflow_factors, "A CSV file of dated factors on the catchments' inflows.",
       kByMeaning},
      {"memory_start", choice(inflows.starts_usual, {"observed", "usual"}),
       "Whether the memory starts from the inflows before the horizon.", kByMeaning},
      {base::concat("first_", calendar.stage_word, "_known"), &inflows.first_stage_known,
       "The first stage has the recorded inflow of the start year.", always(Fit::start), shown()},
      {"dia_window", &inflows.dia_window,
       "The stages in the dependent-inflow adjustment; 0 for none.", if_adjusted, shown(),
       from_to(0, calendar.seasons - 1)},
      {"dia_years", choice(inflows.dia_all_years, {"training", "all"}),
       "The years that the adjustment reads.", if_adjusted, shown()},
      {"year_weights", &inflows.year_weights,
       "Relative nominal weights by year or range. Others have 1.", kByMeaning},
      {"half_life_years", {}, "A year's weight halves with this age.", kByMeaning, {}, kPositive}};
}

Keys risk_keys(study::RiskSettings& risk, const hydro::Calendar& calendar) {
  const auto if_used = [&](const ambiguity::Parameter& parameter) {
    return definition_of(risk.measure).uses(parameter) ? shown() : hydro::Use{};
  };
  return {{"measure", choice(risk.measure, ambiguity::measure_names()), "", kByMeaning, shown()},
          {"radius", &risk.radius, "0 is plain SDDP.", kByMeaning, if_used(ambiguity::kRadius)},
          {base::concat("radius_by_", calendar.stage_word), &risk.radius_by_season,
           "Replaces the radius in these stages.", kByMeaning},
          {"weight", &risk.weight, "cvar: the weight on the tail mean.", kByMeaning,
           if_used(ambiguity::kWeight), from_to(0, 1)},
          {"tail", &risk.tail, "cvar: the worst share of the probability.", kByMeaning,
           if_used(ambiguity::kTail), kPositiveShare},
          {"weight_from",
           &risk.weight_from,
           "cvar: by date, the weight from then on.",
           kByMeaning,
           {},
           from_to(0, 1)},
          {"tail_from",
           &risk.tail_from,
           "cvar: by date, the tail from then on.",
           kByMeaning,
           {},
           kPositiveShare}};
}

Keys training_keys(Config& config) {
  study::TrainingSettings& training = config.settings.training;
  sddp::StoppingRules& stop = training.stop;
  const Dependence run = always(Fit::run);
  const Dependence method = always(Fit::method);
  return {{"iterations", &stop.iterations, "Default 100, or the limit if another rule is given.",
           run, shown(), from_to(1, kMaxIterations)},
          {"time_limit", &stop.time_limit_seconds, "Seconds.", run, {}, kPositive},
          {"gap", &stop.gap, "The gap estimate as a share of the bound.", run, {}, from_to(0, 1)},
          {"stall_iterations", &stop.stall_iterations,
           "Stop if the bound hardly rose over this many iterations.", run, shown(),
           from_to(1, kMaxIterations)},
          {"stall_tolerance", &stop.stall_tolerance, "That rise, as a share of the bound.",
           stop.stall_iterations ? run : kFree, shown(), from_to(0, 1)},
          {"seed", &training.seed, "", method, shown()},
          {"forward_paths", &training.forward_paths, "Paths per iteration.", method, shown(),
           from_to(1, kMaxPaths)},
          {"chains", &training.chains, "Units of work per stage; 0 chooses.", method, shown(),
           from_to(0, hydro::kMostInflowYears)},
          {"gap_paths", &training.gap_paths, "Least paths per gap estimate; 0 for none.", run,
           shown(), from_to(0, kMaxPaths)},
          {"relaxations", &training.relaxations,
           "Make the early cuts from merged blocks and groups of outcomes.",
           training.relaxations ? kFree : run},
          {"initial_cuts", &config.initial_cuts,
           "A policy folder or SDDP.jl cuts file to start from.", kByMeaning},
          {"initial_states", &config.initial_states,
           "A policy folder, at whose latest trial states the first cuts are made.", kByMeaning},
          {"threads", &config.settings.solver.threads, "0 is every core.", kFree, shown(),
           from_to(0, kMaxThreads)}};
}

Keys simulation_keys(Config& config, const hydro::Calendar& calendar) {
  study::SimulationSettings& simulation = config.settings.simulation;
  return {{"years", &simulation.years, "Default: the training years.", kFree},
          {"samples", &simulation.samples, "Resample this many sequences from those years.", kFree,
           shown(), from_to(1, kMaxSamples)},
          {"seed", &simulation.seed, "", kFree, shown()},
          {"distribution", choice(simulation.worst_case, {"nominal", "worst_case"}),
           "Of the samples.", kFree, shown()},
          {"cycles", &simulation.cycles, "Years per sequence, in steady state.", kFree, shown(),
           from_to(1, kMaxCycles)},
          {"inflow_scale", &simulation.inflow_scale,
           "A factor for all inflows, or factors by catchment and for all.", kFree},
          {"sequences", &config.sequences, "A CSV file of your own inflow sequences.", kFree},
          {"foresight", &simulation.foresight,
           "Add each sequence's cost with hindsight, and the regret.", kFree},
          {"hourly", &simulation.hourly,
           "Also follow each sequence hour by hour. It needs blocks_from_hours.", kFree},
          {"hourly_detail", &simulation.hourly_detail,
           "The steps whose hours are written for every node, line and station.", kFree},
          {"tail", &simulation.tail, "The share of sequences in a tail mean.", kFree, shown(),
           kPositiveShare},
          {"shortage_from_per_mwh",
           &simulation.shortage_from_per_mwh,
           "Shedding at this price or more counts as shortage.",
           kFree,
           {},
           kNotNegative},
          {"detail", choice(simulation.detail, {"auto", "costs", calendar.adjective, "full"}),
           "Which files to write.", kFree, shown()}};
}

}  // namespace

std::vector<KeyGroup> config_table(Config& config) {
  study::Settings& settings = config.settings;
  const hydro::Calendar& calendar = *settings.horizon.start.calendar;
  const Keys system{
      {"system", &config.system,
       "A YAML system file, a DOASA/JADE folder or a NEWAVE deck's caso.dat.", kByMeaning,
       required("system.yaml")},
      {"changes", &config.changes, "Part of a system file, laid over the system.", kByMeaning}};
  const Keys solver{{"kernel", &settings.solver.kernel, "Try the fast kernel before CLP.",
                     always(Fit::run), shown()}};
  const Keys penalties{
      {"below_min_flow_per_mwh", &config.below_min_penalty_per_mwh, "Per MWh below a minimum flow.",
       kByMeaning, shown(), kNotNegative},
      {"above_max_flow_per_mwh", &config.above_max_penalty_per_mwh, "Per MWh above a maximum flow.",
       kByMeaning, shown(), kNotNegative},
      {"energy_content", choice(config.penalty_content, hydro::kPenaltyContentNames),
       "Whose water turns those prices into prices per m3.", kByMeaning}};
  const Keys jade{{"loss_model",
                   choice(config.folder.loss_model, {"as_given", "none", "piecewise", "resistive"}),
                   "", kByMeaning},
                  {"scenario", &config.folder.scenario,
                   "Files in data_files/<scenario> replace the folder's own.", kByMeaning},
                  {"fuel_storage", &config.folder.fuel_storage,
                   "Use thermal_fuel_storage.csv and thermal_fuel_supply.csv.", kByMeaning}};
  const Keys output{
      {"output", &config.output, "The folder for results. Default: results.", kFree},
      {"cases", &config.cases, "For compare: by name, config keys laid over this config.", kFree}};
  const hydro::Use a_year = required(
      base::concat("{start_year: 2025, ", calendar.stages_word, ": ", calendar.seasons, '}'));
  return {
      {"", "", system},
      {"horizon", "The stages to plan.", horizon_keys(config, calendar), a_year},
      {"inflows", "How the record becomes each stage's outcomes.", inflow_keys(config, calendar),
       required("{years: 1970-1999}")},
      {"risk", "The distributions to guard against.", risk_keys(settings.risk, calendar)},
      {"training", "Training stops at the first rule that fires.", training_keys(config)},
      {"solver", "The LP solver.", solver},
      {"simulation", "The inflows on which to try the policy.", simulation_keys(config, calendar)},
      {"penalties", "These replace the system's default penalties.", penalties},
      {"jade", "For a system that is a DOASA/JADE folder.", jade},
      {"", "", output}};
}

Config default_config(const hydro::Calendar& calendar) {
  return {.settings = {.horizon = {calendar.first_of(0)}}};
}

}  // namespace drsddp::io::yaml
