#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "stage/expression.hpp"
#include "system/properties.hpp"

namespace drsddp::hydro {

struct StageResult;

/// The operating costs, and then the cost of what the horizon ends with.
enum class Cost {
  thermal,
  hydro_om,
  shedding,
  flow_penalty,
  contingent_storage,
  spill,
  line,
  surplus,
  limit_penalty,
  renewable_om,
  terminal
};
inline constexpr std::array kOperatingCostColumns{"thermal_cost",
                                                  "hydro_om_cost",
                                                  "shedding_cost",
                                                  "flow_penalty_cost",
                                                  "contingent_storage_cost",
                                                  "spill_cost",
                                                  "line_cost",
                                                  "surplus_cost",
                                                  "limit_penalty_cost",
                                                  "renewable_om_cost"};
/// Only a system that is charged for a later kind has its column.
inline constexpr int kUsualCosts = 5;

template <typename Amount>
struct ByCost : std::array<Amount, kOperatingCostColumns.size() + 1> {
  Amount& of(Cost kind) { return this->at(static_cast<int>(kind)); }
  const Amount& of(Cost kind) const { return this->at(static_cast<int>(kind)); }
};

using Reading = std::function<std::optional<double>(const StageResult&, int block)>;

/// A blank, a name, or a number that follows from a solved stage.
using Cell = std::variant<std::monostate, std::string, Expression, Rate, Reading>;

inline Cell only_if(bool applies, Cell cell) { return applies ? std::move(cell) : Cell{}; }

/// A file of a simulation's detail. A column that is blank in every row is left out, so a cell must
/// be blank in every stage or in none.
struct Table {
  std::string name;
  By by = By::stage;
  std::vector<std::string> headings;
  int headings_if_empty = 0;  ///< With none, a table that has no rows is not written.
  std::vector<std::vector<Cell>> rows;
};

/// The heading of a number ends with its unit, and that of a name is one word.
inline bool heads_names(const std::string& heading) {
  return heading.find('_') == std::string::npos;
}

/// A number of the whole stage, whose spread over the sequences is summarised.
struct Figure {
  std::string quantity;
  std::string name;  ///< If empty, it is the whole system's, and so among the stage's totals too.
  Cell value;
  std::string title;  ///< Of its chart in the report, before the name. If empty, it has none.
  std::string unit;
};

}  // namespace drsddp::hydro
