#include "jade/run_data.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "base/text.hpp"
#include "system/inflows.hpp"
#include "text/names.hpp"

namespace drsddp::io::sddp_jl {
namespace {

const char* losses_of(const hydro::System& system) {
  for (const hydro::Line& line : system.lines) {
    if (!line.losses.empty()) return "piecewise";
    if (line.resistance) return "resistive";
  }
  return "none";
}

Json rules_of(const hydro::System& system) {
  constexpr std::array kFlows{"generation", "spill", "combined"};
  constexpr std::array kSenses{"upper", "equality", "lower"};
  Json rules = Json::array();
  for (const hydro::DecisionRule& rule : system.decision_rules) {
    rules.push_back({{"station", upper_case(rule.station)},
                     {"reservoir", upper_case(rule.reservoir)},
                     {"flowtype", kFlows.at(static_cast<int>(rule.flow))},
                     {"boundtype", kSenses.at(static_cast<int>(rule.sense))},
                     {"intercept", rule.intercept_mwh},
                     {"slope", rule.slope_mwh_per_mm3},
                     {"weeks", rule.seasons}});
  }
  return rules;
}

Json inflows_not_in_jade(const hydro::InflowModel& inflows) {
  Json settings;
  if (inflows.dia_window > 1 && !inflows.dia_all_years) settings["inflows.dia_years"] = "training";
  if (const auto openings = hydro::openings_in_use(inflows))
    settings["inflows.openings"] = *openings;
  const std::vector<double> weights = hydro::nominal_weights(inflows);
  if (std::ranges::min(weights) == std::ranges::max(weights)) return settings;
  for (const double weight : weights) {
    settings["inflows.year_weights"].push_back(base::rounded_text(weight, 10));
  }
  return settings;
}

// Removes what differs between two records of one problem.
Json meaning_of(Json run) {
  const Json& years = member(run, "sample_years", &Json::is_array);
  run["sample_years"] = std::multiset<Json>(years.begin(), years.end());
  std::set<Json> rules;
  for (Json rule : member(run, "decision_rules", &Json::is_array)) {
    const Json& weeks = member(rule, "weeks", &Json::is_array);
    rule["weeks"] = std::set<Json>(weeks.begin(), weeks.end());
    rules.insert(rule);
  }
  run["decision_rules"] = rules;
  if (run["dialength"] == 1) run["dialength"] = 0;
  if (run["discount"] == 0) run.erase("weekly_discounting");
  for (const char* key : {"data_dir", "policy_dir", "scenario_dir", "nscenarios", "scale_objective",
                          "scale_reservoirs"}) {
    run.erase(key);
  }
  return run;
}

}  // namespace

Json run_data_of(const study::Case& study_case) {
  const hydro::System& system = study_case.system;
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::InflowModel& inflows = study_case.settings.inflows;
  return {{"data_dir", ""},
          {"policy_dir", ""},
          {"scenario_dir", ""},
          {"start_yr", horizon.start.year},
          {"start_wk", horizon.start.season},
          {"number_of_wks", horizon.stages},
          {"use_terminal_mwvs", horizon.terminal_value},
          {"steady_state", horizon.steady_state},
          {"discount", horizon.annual_discount == 1 ? 0 : horizon.annual_discount},
          {"weekly_discounting", horizon.discounting == hydro::Discounting::each_stage},
          {"sample_years", inflows.years},
          {"nscenarios", inflows.years.size()},
          {"dialength", inflows.dia_window},
          {"first_week_known", inflows.first_stage_known},
          {"penalty_lb", system.flow_penalties.below_min_per_mwh},
          {"penalty_ub", system.flow_penalties.above_max_per_mwh},
          {"losses", losses_of(system)},
          {"decision_rules", rules_of(system)},
          {"scale_objective", 1.0},
          {"scale_reservoirs", 1.0},
          {kNotInJade, inflows_not_in_jade(inflows)}};
}

void require_settings_of(const study::Case& study_case, Json run) {
  run = meaning_of(std::move(run));
  Json ours = meaning_of(run_data_of(study_case));
  if (study_case.system.lines.empty()) ours.erase("losses");
  std::vector<std::string> found;
  for (const auto& [key, value] : ours.items()) {
    if (run[key] == value) continue;
    found.push_back(
        base::concat(key, " is ", run[key].dump(), " there and ", value.dump(), " here"));
  }
  if (found.empty()) return;
  throw Fault{"the cuts were trained with other settings: " + base::join(found, "; "),
              "Use the same settings, or train without these cuts"};
}

}  // namespace drsddp::io::sddp_jl
