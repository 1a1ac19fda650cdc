#include "store/policy_record.hpp"

#include <algorithm>
#include <iterator>

#include "base/count.hpp"
#include "base/text.hpp"
#include "store/cuts.hpp"
#include "store/fingerprint.hpp"
#include "store/memory_json.hpp"
#include "system/inflows.hpp"
#include "yaml/config_table.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io {
namespace {

std::string final_cost_fingerprint(const study::Case& study_case) {
  sddp::Policy final_cuts{{{}}};
  for (const model::Plane& plane : study_case.formulation.problem.final_cost) {
    final_cuts.cuts[0].push_back({plane});
  }
  std::vector<std::string> names = study_case.formulation.problem.state_names;
  names.resize(study_case.decided_states());
  return fingerprint_of(final_cuts, names);
}

std::string given_fingerprint(const hydro::System& system, const hydro::GivenInflows& given) {
  Fingerprint all;
  for (const auto& [when, outcomes] : given) {
    for (const hydro::GivenOutcome& outcome : outcomes) {
      // A sum, since the order of the catchments does not count.
      std::uint64_t sum = 0;
      for (int c = 0; c < base::count(system.catchments); ++c) {
        sum += Fingerprint().add(system.catchments[c].name).add(outcome.constants[c]).value();
      }
      for (const auto& [catchment, source, lag, coefficient] : outcome.terms) {
        Fingerprint term;
        term.add(system.catchments[catchment].name).add(system.catchments[source].name);
        sum += term.add_word(lag).add(coefficient).value();
      }
      all.add_word(when.first).add_word(when.second).add(outcome.probability).add_word(sum);
    }
  }
  return all.text();
}

/// What a forecast and factors say of one catchment.
void add_outlook(const hydro::InflowModel& inflows, int catchment, Part& part) {
  Fingerprint forecast;
  for (const hydro::ForecastMember& member : inflows.forecast) {
    forecast.add(member.probability);
    for (const hydro::Inflows& step : member.inflows) forecast.add(step[catchment]);
  }
  if (!inflows.forecast.empty()) part["its forecast"] = forecast.text();
  for (const auto& [date, factors] : inflows.factors) {
    if (factors[catchment] != 1)
      part["its factor in " + to_string(date)] = base::exact_text(factors[catchment]);
  }
}

/// The part of a catchment's record that training reads.
std::vector<double> training_record(const hydro::Series& record,
                                    const hydro::InflowModel& inflows) {
  if (inflows.dia_window > 1 && inflows.dia_all_years) return record.values;
  std::vector<double> values;
  for (const int year : inflows.years) {
    for (hydro::Date date = record.first.calendar->first_of(year); date.year == year;
         date = date + 1) {
      if (record.covers(date)) values.push_back(record.at(date));
    }
  }
  return values;
}

Parts inflow_parts(const hydro::System& system, const hydro::InflowModel& inflows) {
  Part model{{"years", hydro::describe_years(inflows.years)}};
  const std::vector<double> weights = hydro::nominal_weights(inflows);
  if (std::ranges::min(weights) != std::ranges::max(weights)) {
    // Weights may come from pow(), whose last bit differs between C libraries.
    for (int i = 0; i < base::count(weights); ++i) {
      model[base::concat("the weight of ", inflows.years[i])] = base::rounded_text(weights[i], 10);
    }
  }
  if (inflows.kind == hydro::InflowModel::Kind::given) {
    model["outcomes"] = given_fingerprint(system, inflows.given);
  }
  Parts parts{{"inflows", model}};
  for (int c = 0; c < base::count(system.catchments); ++c) {
    const hydro::Catchment& catchment = system.catchments[c];
    Part& part = parts["catchment " + catchment.name];
    part[catchment.in_energy ? "inflow_mw" : "inflow_cumecs"] =
        series_text(training_record(catchment.inflow, inflows));
    add_outlook(inflows, c, part);
  }
  for (const auto& [name, factor] : hydro::weather_records(system)) {
    parts[name]["its factor"] = series_text(training_record(*factor, {inflows.years}));
  }
  return parts;
}

Parts start_parts(const study::Case& study_case) {
  const hydro::System& system = study_case.system;
  Parts parts;
  for (const hydro::Reservoir& reservoir : system.reservoirs) {
    parts["reservoir " + reservoir.name][reservoir.in_energy ? "initial_gwh" : "initial_mm3"] =
        base::exact_text(reservoir.initial_storage);
  }
  for (const hydro::Catchment& catchment : system.catchments) parts["catchment " + catchment.name];
  for (const model::Outcome& known : study_case.formulation.problem.opening_outcomes) {
    auto noise = known.noise.begin();
    const std::string key = base::concat("the first ", system.calendar->stage_word, "'s inflow");
    for (const hydro::Catchment& own : system.catchments)
      parts["catchment " + own.name][key] = base::exact_text(*noise++);
    for (const auto& [name, factor] : hydro::weather_records(system))
      parts[name]["its first factor"] = base::exact_text(*noise++);
  }
  for (const hydro::State& state : study_case.formulation.states) {
    const bool is_transit = state.kind == hydro::State::Kind::transit;
    if (!is_transit && state.kind != hydro::State::Kind::account) continue;
    parts[state.title][is_transit ? "initial_mm3" : "its first value"] =
        base::exact_text(state.initial);
  }
  return parts;
}

Parts risk_parts(const sddp::Risk& risk) {
  const bool uniform = std::ranges::count(risk, risk.front()) == std::ssize(risk);
  Part part;
  for (int stage = 0; stage < (uniform ? 1 : base::count(risk)); ++stage) {
    part[uniform ? "the measure" : base::concat("the measure of step ", stage + 1)] =
        describe_set(risk[stage]);
  }
  return {{"risk", part}};
}

bool has_no_negative_cost(const model::MultistageProblem& problem) {
  for (const model::Stage& stage : problem.stages) {
    for (const model::Variable& variable : stage.variables) {
      if (variable.cost < 0 || (variable.cost > 0 && variable.lower < 0)) return false;
    }
  }
  const model::Plane zero{0, std::vector<double>(problem.state_names.size())};
  return problem.final_cost.empty() || std::ranges::count(problem.final_cost, zero) > 0;
}

std::string layout_fingerprint(const model::MultistageProblem& problem) {
  Fingerprint layout;
  for (const model::Stage& stage : problem.stages) {
    for (const model::Variable& variable : stage.variables) layout.add(variable.name);
    for (const model::Constraint& constraint : stage.constraints) layout.add(constraint.name);
  }
  return layout.text();
}

/// A correction since the policy has changed these parts of its record, so they cannot be compared.
Parts as_corrected(const PolicyRecord& saved, const PolicyRecord& wanted, Fit level) {
  const auto is_new = [&](const char* name) {
    return std::ranges::count(wanted.corrections, name) >
           std::ranges::count(saved.corrections, name);
  };
  Parts parts = saved.trained_on.at(level);
  const Parts& now = wanted.trained_on.at(level);
  if (level == Fit::start && is_new(kTravelCorrection)) {
    const auto is_transit = [](const auto& part) {
      return part.first.starts_with("water due at ");
    };
    std::erase_if(parts, is_transit);
    std::ranges::copy_if(now, std::inserter(parts, parts.end()), is_transit);
  }
  if (level == Fit::system && (is_new(kFinalCostCorrection) || is_new(kJadeCutsCorrection)) &&
      parts["horizon"].contains("terminal_policy")) {
    parts["horizon"]["terminal_policy"] = now.at("horizon").at("terminal_policy");
  }
  if (level == Fit::system && is_new(kRunFileEndCorrection)) {
    parts["horizon"]["terminal_value"] = "true";
    parts[hydro::kTerminalValuePart] = now.at(hydro::kTerminalValuePart);
  }
  return parts;
}

}  // namespace

bool differs_at_most_in_fit(PolicyRecord saved, PolicyRecord wanted) {
  for (PolicyRecord* record : {&saved, &wanted}) {
    record->trained_on[Fit::inflows].erase("inflow model");
  }
  return differences(saved, wanted, Fit::inflows).empty();
}

std::vector<std::string> PolicyRecord::states() const {
  std::vector<std::string> labels(decided_states.size());
  std::ranges::transform(decided_states, labels.begin(), &SavedState::label);
  for (const inflows::MemoryState& state : memory.states) labels.push_back(state.label());
  return labels;
}

std::vector<std::string> PolicyRecord::labels_of(hydro::State::Kind kind) const {
  std::vector<std::string> labels;
  for (const SavedState& state : decided_states) {
    if (state.kind == kind) labels.push_back(state.label);
  }
  return labels;
}

std::vector<std::string> PolicyRecord::reservoirs(std::string_view unit) const {
  std::vector<std::string> names;
  for (const std::string& label : labels_of(hydro::State::Kind::reservoir)) {
    if (label.starts_with(unit)) names.push_back(label.substr(label.find('_') + 1));
  }
  return names;
}

std::vector<SavedState> decided_states_of(const study::Case& study_case) {
  std::vector<SavedState> states;
  for (const hydro::State& state : study_case.formulation.states) {
    if (state.kind != hydro::State::Kind::memory)
      states.push_back({state.kind, state.label, state.settled_after});
  }
  return states;
}

std::vector<std::string> state_labels(const study::Case& study_case) {
  return PolicyRecord{.decided_states = decided_states_of(study_case), .memory = study_case.memory}
      .states();
}

PolicyRecord record_of(const study::Case& study_case) {
  const hydro::System& system = study_case.system;
  const study::Settings& settings = study_case.settings;
  const model::MultistageProblem& problem = study_case.formulation.problem;
  PolicyRecord record{.decided_states = decided_states_of(study_case), .memory = study_case.memory};
  record.start = settings.horizon.start;
  record.cyclic = problem.cyclic;
  record.never_negative = has_no_negative_cost(problem);
  record.risk = study_case.risk;
  record.lp_layout = layout_fingerprint(problem);
  for (const model::Stage& stage : problem.stages) record.discounts.push_back(stage.discount);
  record.trained_on = {{Fit::system, system_parts(system, settings.horizon)},
                       {Fit::inflows, inflow_parts(system, settings.inflows)},
                       {Fit::start, start_parts(study_case)},
                       {Fit::risk, risk_parts(study_case.risk)}};
  for (const yaml::Setting& setting : yaml::settings_of({.settings = settings})) {
    if (setting.fit) record.trained_on[*setting.fit][setting.section][setting.key] = setting.text;
  }
  for (const hydro::State& state : study_case.formulation.states) {
    if (state.settled_after.empty()) continue;
    record.trained_on[Fit::system][state.title]["the steps that settle it"] =
        yaml::integer_set_text(state.settled_after);
  }
  const inflows::Memory initial = study_case.initial_memory();
  for (int k = 0; k < base::count(initial); ++k) {
    record.trained_on[Fit::start]["memory " + record.memory.states[k].name]["its first value"] =
        base::exact_text(initial[k]);
  }
  if (!initial.empty()) {
    record.trained_on[Fit::inflows]["inflow model"]["the fit"] = fingerprint_of(record.memory);
  }
  if (!problem.final_cost.empty()) {
    record.trained_on[Fit::system]["horizon"]["terminal_policy"] =
        "cuts " + final_cost_fingerprint(study_case);
  }
  for (const auto& [name, correction] : corrections_to(study_case))
    record.corrections.push_back(name);
  return record;
}

std::vector<Correction> corrections_since(const PolicyRecord& saved,
                                          const study::Case& study_case) {
  std::vector<Correction> since;
  for (auto& [name, correction] : corrections_to(study_case)) {
    if (std::ranges::count(saved.corrections, name) == 0) since.push_back(std::move(correction));
  }
  return since;
}

std::vector<std::string> differences(const PolicyRecord& saved, const PolicyRecord& wanted,
                                     Fit last, Fit first) {
  std::vector<std::string> sentences;
  for (const auto& [level, parts] : wanted.trained_on) {
    if (level < first || level > last) continue;
    const Parts saved_parts = as_corrected(saved, wanted, level);
    // Other stages or years make every series differ, which would bury the cause.
    const std::string cause = level == Fit::system ? "horizon" : "inflows";
    std::vector<std::string> found;
    if (parts.contains(cause) && saved_parts.contains(cause)) {
      found = differences({{cause, saved_parts.at(cause)}}, {{cause, parts.at(cause)}});
    }
    if (found.empty()) found = differences(saved_parts, parts);
    for (const std::string& name : saved.corrections) {
      if (level != Fit::system || !found.empty() || !name.starts_with(kEnergyCorrection) ||
          std::ranges::count(wanted.corrections, name) > 0)
        continue;
      found.push_back(base::concat("the ", name, " is not the policy's"));
    }
    sentences.insert(sentences.end(), found.begin(), found.end());
    if (level == Fit::system && !found.empty()) break;
  }
  return sentences;
}

}  // namespace drsddp::io
