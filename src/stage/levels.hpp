#pragma once

#include "stage/builder.hpp"

namespace drsddp::hydro {

/// A lake or a battery, which must keep to its size all through a stage.
struct Store {
  std::string name;
  const char* unit;
  int state = -1;  ///< That which is its start, if any.
  Level start;
  Expression end;
  double lowest = 0;
  double highest = 0;
};

struct Levels {
  ByBlock<Level> after;   ///< In a run that repeats, the first time round.
  ByBlock<Level> change;  ///< Over all the block's hours.
};

/// Bounds the store after each block of a sequence. The caller ties each change to the flows.
Levels add_levels(StageBuilder& builder, const Store& store);

/// lower <= level <= upper
model::Constraint& constrain_level(StageBuilder& builder, std::string name, const char* unit,
                                   int state, double lower, const Level& level, double upper,
                                   const Expression& noise = {});

}  // namespace drsddp::hydro
