#pragma once

#include <vector>

#include "base/count.hpp"
#include "base/text.hpp"
#include "components/findings.hpp"
#include "components/key_rows.hpp"
#include "stage/builder.hpp"
#include "stage/result.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {

/// All that drsddp knows of one kind of plant or rule. Any member may be left out.
struct Component {
  /// Its sections of the system file. Reading, writing, the checks of ranges and of names, the
  /// policy's record and the schema follow from them.
  Rows (*keys)(System&) = nullptr;
  /// The faults that span several keys. Its series have sound shapes, but all else may be wrong.
  void (*check)(const System&, base::Diagnostics&) = nullptr;
  /// The same where the dates matter. Every series covers the horizon.
  void (*check_horizon)(const System&, const Horizon&, base::Diagnostics&) = nullptr;
  /// What is legal but probably wrong, in a system that has passed every check.
  void (*advise)(Advice&) = nullptr;
  /// Its part of a stage. Those before it in the list have added theirs.
  void (*build)(StageBuilder&) = nullptr;
  /// In place of that, for a part that must see all the stages at once.
  void (*build_all)(std::span<StageBuilder>) = nullptr;
  /// Whether the system has anything for `build_all` to build.
  bool (*spans_stages)(const System&) = nullptr;
  Table table;
  std::vector<Countable> countables;
};

/// In the order of list.cpp.
const std::vector<Component>& components();

}  // namespace drsddp::hydro
