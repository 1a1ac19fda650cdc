#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "system/inflows.hpp"

/// Inflows that depend on those before them.
namespace drsddp::inflows {

/// What is remembered of earlier inflows. Each value is a departure from the usual, so 0 is usual.
using Memory = std::vector<double>;

/// Of a state that is a departure in standard deviations.
inline constexpr const char* kScoreUnit = "score";

struct MemoryState {
  std::string name;
  std::string unit;  ///< As in a column's name.

  std::string label() const { return unit + '_' + name; }
  bool operator==(const MemoryState&) const = default;
};

/// A catchment's expected inflow, as a share of the usual. It is above 0 at any reachable memory.
/// In an additive model it is instead the expected departure from the usual, in cumecs.
struct Forecast {
  double constant = 1;
  std::vector<model::Term> memory;

  double at(std::span<const double> values) const;
  bool operator==(const Forecast&) const = default;
};

/// What a policy's memory means. With no states, inflows are independent.
struct MemoryModel {
  std::vector<std::string> catchments;  ///< Whose inflows, in cumecs, are the rules' noise.
  std::vector<MemoryState> states;
  std::vector<std::vector<model::MemoryRule>> rules;  ///< By season, then state.
  std::vector<std::vector<Forecast>> forecasts;       ///< By catchment, then season; unless given.

  bool is_additive() const { return !states.empty() && states.front().unit == kScoreUnit; }
  /// The memory after a stage that began with `memory` and had these inflows.
  Memory after(hydro::Date date, std::span<const double> memory,
               std::span<const double> cumecs) const;
  bool operator==(const MemoryModel&) const = default;
};

/// The inflows of a stage, if they are known and may be used.
using Observations = std::function<std::optional<hydro::Inflows>(hydro::Date)>;

/// The memory at the start of `date`, from the unbroken run of observations just before it. Before
/// that run, inflows count as usual.
Memory memory_before(const MemoryModel& model, hydro::Date date, const Observations& observed);

}  // namespace drsddp::inflows
