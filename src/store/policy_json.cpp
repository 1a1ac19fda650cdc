#include "store/policy_json.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "store/json_fields.hpp"
#include "store/memory_json.hpp"
#include "text/numbers.hpp"

namespace drsddp::io {
namespace policy_files {
namespace {

constexpr std::array<std::pair<Fit, const char*>, 6> kFitNames{{{Fit::system, "system"},
                                                                {Fit::inflows, "inflows"},
                                                                {Fit::start, "start"},
                                                                {Fit::risk, "risk"},
                                                                {Fit::method, "method"},
                                                                {Fit::run, "run"}}};

/// The rest of the program indexes by these lists, so they must agree with the parts.
void check_record_shape(const PolicyRecord& record) {
  const Parts& system = record.trained_on.at(Fit::system);
  const std::vector<std::string> reservoirs = record.reservoirs();
  const auto is_reservoir = [](const auto& part) { return part.first.starts_with("reservoir "); };
  const auto is_part = [&](const std::string& name) {
    return system.contains("reservoir " + name);
  };
  if (std::ranges::count_if(system, is_reservoir) != std::ssize(reservoirs) ||
      NameIndex(reservoirs).names() != reservoirs || !std::ranges::all_of(reservoirs, is_part)) {
    throw std::invalid_argument("its reservoirs are not those of its system");
  }
  const Parts& inflows = record.trained_on.at(Fit::inflows);
  const auto fitted = inflows.find("inflow model");
  if (fitted == inflows.end()
          ? !record.memory.states.empty()
          : fitted->second != Part{{"the fit", fingerprint_of(record.memory)}}) {
    throw std::invalid_argument("its inflow model has changed since training");
  }
}

hydro::Date start_from(const Json& json) {
  const bool is_monthly = json.contains("start_month");
  const hydro::Calendar& calendar = is_monthly ? hydro::kMonthly : hydro::kWeekly;
  return {json.at("start_year").get<int>(),
          json.at(base::concat("start_", calendar.stage_word)).get<int>(), &calendar};
}

std::vector<SavedState> states_from(const Json& json) {
  using Kind = hydro::State::Kind;
  const auto list = [&](const char* key, int since_version) {
    return json.at("format_version") < since_version ? std::vector<std::string>{}
                                                     : json.at(key).get<std::vector<std::string>>();
  };
  const std::vector<std::string> in_energy =
      list("energy_reservoirs", kAnySystemPolicyFormatVersion);
  std::vector<SavedState> states;
  for (const std::string& name : list("reservoirs", 0))
    states.push_back(
        {Kind::reservoir, hydro::reservoir_label(name, std::ranges::count(in_energy, name) > 0)});
  for (const std::string& label : list("transits", kAnySystemPolicyFormatVersion))
    states.push_back({Kind::transit, label});
  if (json.at("format_version") < kAccountsPolicyFormatVersion) return states;
  for (const Json& own : json.at("accounts"))
    states.push_back({Kind::account, own.at("label").get<std::string>(),
                      own.at("settled_after").get<std::vector<int>>()});
  return states;
}

PolicyManifest manifest_from(const Json& json) {
  PolicyRecord record{.decided_states = states_from(json),
                      .start = start_from(json),
                      .cyclic = json.at("cyclic").get<bool>(),
                      .never_negative = json.at("never_negative").get<bool>(),
                      .initial_cuts = json.at("initial_cuts").get<std::string>(),
                      .has_foreign_cuts = json.at("has_foreign_cuts").get<bool>(),
                      .lp_layout = json.at("lp_layout").get<std::string>(),
                      .model_version = json.value("model_version", 1),
                      .corrections = json.value("corrections", std::vector<std::string>{})};
  for (const auto& [fit, name] : kFitNames) {
    record.trained_on[fit] = json.at("trained_on").at(name).get<Parts>();
  }
  for (const Json& stage : json.at("stages")) {
    record.discounts.push_back(stage.at("discount").get<double>());
    record.risk.push_back(set_from(stage));
  }
  const Json& horizon = json.at("trained_on").at("system").at("horizon");
  const std::string stages = record.start.calendar->stages_word;
  const double post_study = parse_number(horizon.value("post_study_" + stages, "0")).value_or(0);
  if (horizon.at(stages) != base::concat(std::ssize(record.risk) - post_study)) {
    throw std::invalid_argument("its stages are not those of its horizon");
  }
  if (json.at("format_version") == kMemoryPolicyFormatVersion || json.contains("inflow_model")) {
    record.memory =
        parse_memory_json(json.at("inflow_model").dump(), record.start.calendar->seasons);
  }
  check_record_shape(record);
  return {std::move(record), json.at("cuts").get<int>(),
          json.at("cuts_fingerprint").get<std::string>()};
}

Json json_of(const PolicyManifest& manifest) {
  const PolicyRecord& record = manifest.record;
  Json json = versioned_object();
  json["cuts"] = manifest.cuts;
  json["cuts_fingerprint"] = manifest.cuts_fingerprint;
  json["initial_cuts"] = record.initial_cuts;
  json["has_foreign_cuts"] = record.has_foreign_cuts;
  json["lp_layout"] = record.lp_layout;
  json["model_version"] = record.model_version;
  if (!record.corrections.empty()) json["corrections"] = record.corrections;
  json["reservoirs"] = record.reservoirs();
  json["start_year"] = record.start.year;
  json[base::concat("start_", record.start.calendar->stage_word)] = record.start.season;
  json["cyclic"] = record.cyclic;
  json["never_negative"] = record.never_negative;
  for (const auto& [fit, name] : kFitNames) json["trained_on"][name] = record.trained_on.at(fit);
  for (std::size_t stage = 0; stage < record.risk.size(); ++stage) {
    Json fields = fields_of(record.risk[stage]);
    fields["discount"] = record.discounts[stage];
    json["stages"].push_back(std::move(fields));
  }
  if (!record.memory.states.empty()) {
    json["format_version"] = kMemoryPolicyFormatVersion;
    json["inflow_model"] = Json::parse(memory_json(record.memory));
  }
  if (record.start.calendar != &hydro::kWeekly || record.memory.is_additive() ||
      record.reservoirs("mm3").size() < record.decided_states.size()) {
    json["format_version"] = kAnySystemPolicyFormatVersion;
    json["energy_reservoirs"] = record.reservoirs("gwh");
    json["transits"] = record.labels_of(hydro::State::Kind::transit);
  }
  Json accounts = Json::array();
  for (const SavedState& state : record.decided_states) {
    if (state.kind == hydro::State::Kind::account)
      accounts.push_back({{"label", state.label}, {"settled_after", state.settled_after}});
  }
  if (!accounts.empty() || record.memory.is_additive()) {
    json["format_version"] = kAccountsPolicyFormatVersion;
    json["accounts"] = std::move(accounts);
  }
  return json;
}

}  // namespace
}  // namespace policy_files

std::string policy_json(const PolicyManifest& manifest) {
  return policy_files::text_of(policy_files::json_of(manifest));
}

PolicyManifest parse_policy_json(std::string_view text, const std::string& file) {
  return policy_files::read_versioned(text, file, policy_files::manifest_from,
                                      kAccountsPolicyFormatVersion);
}

}  // namespace drsddp::io
