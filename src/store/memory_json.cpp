#include "store/memory_json.hpp"

#include "base/count.hpp"
#include "store/fingerprint.hpp"
#include "store/json_fields.hpp"
#include "store/record_parts.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace policy_files {
namespace {

// Pairs of an index from 0 and a coefficient.
Json terms_json(const std::vector<model::Term>& terms) {
  Json flat = Json::array();
  for (const auto& [index, coefficient] : terms) flat.insert(flat.end(), {index, coefficient});
  return flat;
}

std::vector<model::Term> terms_from(const Json& flat, std::size_t size) {
  std::vector<model::Term> terms;
  for (std::size_t i = 0; i < flat.size(); i += 2) {
    terms.push_back({flat.at(i).get<int>(), flat.at(i + 1).get<double>()});
    if (terms.back().index < 0 || terms.back().index >= static_cast<int>(size)) {
      throw std::invalid_argument("its inflow model refers to what it does not have");
    }
  }
  return terms;
}

}  // namespace
}  // namespace policy_files

std::optional<inflows::MemoryModel> reordered(inflows::MemoryModel model,
                                              std::span<const std::string> catchments) {
  if (model.states.empty()) return model;
  if (catchments.size() != model.catchments.size()) return std::nullopt;
  const NameIndex wanted(catchments);
  std::vector<int> position;
  const auto forecasts = model.forecasts;
  for (int c = 0; c < base::count(catchments); ++c) {
    const std::optional<int> found = wanted.find(model.catchments[c]);
    if (!found) return std::nullopt;
    position.push_back(*found);
    if (!forecasts.empty()) model.forecasts[*found] = forecasts[c];
  }
  for (std::vector<model::MemoryRule>& rules : model.rules) {
    for (model::MemoryRule& rule : rules) {
      for (model::Term& term : rule.noise) term.index = position[term.index];
    }
  }
  model.catchments.assign(catchments.begin(), catchments.end());
  return model;
}

std::string memory_json(const inflows::MemoryModel& model) {
  using namespace policy_files;
  std::vector<std::string> by_name;
  for (const int c : name_order(model.catchments)) by_name.push_back(model.catchments[c]);
  const inflows::MemoryModel sorted = reordered(model, by_name).value_or(model);
  Json json{{"catchments", by_name}};
  for (const auto& [name, unit] : sorted.states) {
    json["states"].push_back({{"name", name}, {"unit", unit}});
  }
  for (int season = 0; season < base::count(sorted.rules); ++season) {
    Json own{{"rules", Json::array()}, {"forecasts", Json::array()}};
    for (const model::MemoryRule& rule : sorted.rules[season]) {
      own["rules"].push_back({{"constant", rule.constant},
                              {"memory", terms_json(rule.memory)},
                              {"inflow", terms_json(rule.noise)}});
    }
    for (const std::vector<inflows::Forecast>& forecasts : sorted.forecasts) {
      own["forecasts"].push_back({{"constant", forecasts[season].constant},
                                  {"memory", terms_json(forecasts[season].memory)}});
    }
    json["seasons"].push_back(std::move(own));
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

inflows::MemoryModel parse_memory_json(std::string_view text, int seasons) {
  using namespace policy_files;
  const Json json = Json::parse(text);
  inflows::MemoryModel model{json.at("catchments").get<std::vector<std::string>>()};
  for (const Json& state : json.at("states")) {
    model.states.push_back(
        {state.at("name").get<std::string>(), state.at("unit").get<std::string>()});
  }
  const std::size_t states = model.states.size();
  if (!json.at("seasons").at(0).at("forecasts").empty()) {
    model.forecasts.resize(model.catchments.size());
  }
  for (int season = 0; season < seasons; ++season) {
    const Json& own = json.at("seasons").at(season);
    std::vector<model::MemoryRule>& rules = model.rules.emplace_back();
    for (std::size_t k = 0; k < states; ++k) {
      const Json& rule = own.at("rules").at(k);
      model::MemoryRule& read =
          rules.emplace_back(model::MemoryRule{rule.at("constant").get<double>()});
      read.memory = terms_from(rule.at("memory"), states);
      read.noise = terms_from(rule.at("inflow"), model.catchments.size());
    }
    for (std::size_t c = 0; c < model.forecasts.size(); ++c) {
      const Json& forecast = own.at("forecasts").at(c);
      model.forecasts[c].push_back(
          {forecast.at("constant").get<double>(), terms_from(forecast.at("memory"), states)});
    }
  }
  return model;
}

std::string fingerprint_of(const inflows::MemoryModel& model) {
  return Fingerprint().add(name_key(memory_json(model))).text();
}

}  // namespace drsddp::io
