#pragma once

#include <map>
#include <string>
#include <vector>

#include "ambiguity/measures.hpp"
#include "drsddp/sddp/options.hpp"
#include "store/corrections.hpp"
#include "store/record_parts.hpp"
#include "study/case.hpp"
#include "system/series.hpp"

namespace drsddp::io {

using ambiguity::describe_set;
using ambiguity::measure_name;
using study::Fit;

/// A state as a policy knows it.
struct SavedState {
  hydro::State::Kind kind = hydro::State::Kind::reservoir;
  std::string label;
  std::vector<int> settled_after;

  bool operator==(const SavedState&) const = default;
};

/// policy.json: what a policy was trained on. `trained_on` holds meanings, so it depends neither on
/// the order in which things were listed nor on the format that they came from.
struct PolicyRecord {
  std::vector<SavedState> decided_states;  ///< All but the memory.
  hydro::Date start;
  bool cyclic = false;
  bool never_negative = false;    ///< No cost can be below 0, so neither is the cost-to-go.
  std::vector<double> discounts;  ///< By stage.
  sddp::Risk risk;                ///< By stage.
  std::map<Fit, Parts> trained_on;
  std::string initial_cuts;       ///< The fingerprint of those that training began with, if any.
  bool has_foreign_cuts = false;  ///< Some are of another program or model, and may not be valid.
  /// Of the order of the LPs' rows and columns, without which a warm start means nothing.
  std::string lp_layout;
  int model_version = 2;                 ///< 1 if release 1.0.0 began the training.
  std::vector<std::string> corrections;  ///< The names of those that its model has.
  inflows::MemoryModel memory;           ///< Its states come last.

  /// The label of each state, in the order of the policy's slopes.
  std::vector<std::string> states() const;
  std::vector<std::string> labels_of(hydro::State::Kind kind) const;
  /// The names of those in that unit, "mm3" or "gwh", or else of all.
  std::vector<std::string> reservoirs(std::string_view unit = "") const;
  bool operator==(const PolicyRecord&) const = default;
};

std::vector<SavedState> decided_states_of(const study::Case& study_case);
std::vector<std::string> state_labels(const study::Case& study_case);

PolicyRecord record_of(const study::Case& study_case);

/// A sentence for each way in which `wanted` differs from `saved` at levels `first` to `last`.
std::vector<std::string> differences(const PolicyRecord& saved, const PolicyRecord& wanted,
                                     Fit last, Fit first = Fit::system);

/// Whether the two have the same system and inflow settings, whatever was fitted to those.
bool differs_at_most_in_fit(PolicyRecord saved, PolicyRecord wanted);

/// The corrections that the case's model has and the saved policy's had not. It still fits, but
/// its upper bound is void.
std::vector<Correction> corrections_since(const PolicyRecord& saved, const study::Case& study_case);

}  // namespace drsddp::io
