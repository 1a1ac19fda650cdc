#pragma once

#include <algorithm>
#include <string>

#include "hydro/system.hpp"
#include "yaml/config.hpp"
#include "yaml/field.hpp"

/// How the config and the system file spell each enumeration.
namespace drsddp::io::yaml {

inline Words<hydro::Discounting> discounting_words() {
  return {{"weekly", hydro::Discounting::weekly}, {"year_end", hydro::Discounting::year_end}};
}

inline Words<bool> dia_all_years_words() { return {{"training", false}, {"all", true}}; }

inline Words<ambiguity::Measure> measure_words() {
  using enum ambiguity::Measure;
  return {{"euclidean", euclidean},
          {"cvar", cvar},
          {"wasserstein", wasserstein},
          {"total-variation", total_variation},
          {"worst-case", worst_case}};
}

inline Words<bool> worst_case_words() { return {{"nominal", false}, {"worst_case", true}}; }

inline Words<study::SimulationSettings::Detail> detail_words() {
  using enum study::SimulationSettings::Detail;
  return {{"auto", automatic}, {"costs", costs}, {"weekly", weekly}, {"full", full}};
}

inline Words<FolderOptions::LossModel> loss_model_words() {
  using enum FolderOptions::LossModel;
  return {
      {"as_given", as_given}, {"none", none}, {"piecewise", piecewise}, {"resistive", resistive}};
}

inline Words<hydro::DecisionRule::Flow> rule_flow_words() {
  using enum hydro::DecisionRule::Flow;
  return {{"generation", generation}, {"spill", spill}, {"combined", combined}};
}

inline Words<hydro::DecisionRule::Sense> rule_sense_words() {
  using enum hydro::DecisionRule::Sense;
  return {{"at_most", at_most}, {"equal", equal}, {"at_least", at_least}};
}

template <typename Enum>
std::string word_for(Enum value, const Words<Enum>& words) {
  return std::ranges::find(words, value, &Words<Enum>::value_type::second)->first;
}

}  // namespace drsddp::io::yaml
