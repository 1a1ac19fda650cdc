#include <cmath>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Rows sequence_keys(System& system) {
  const Range some{1, kLargestNumber, "Give how many blocks make a day"};
  return {{"chronological", choice(system.is_chronological, {"false", "true"}), Use{},
           "Whether a stage's blocks follow one another in time.",
           Recording{When::unless_usual, "", "the sequence of blocks"}},
          {"blocks_per_day", Number{&system.blocks_per_day, "number of blocks in a day", some},
           Use{}, "Each run of so many blocks is a day that repeats for its hours."}};
}

void check_days(const System& system, base::Diagnostics& diagnostics) {
  if (!system.blocks_per_day) return;
  const double length = *system.blocks_per_day;
  const std::string label = "The system";
  const Inspection it{label, system.origin, diagnostics};
  it.refuse(!system.is_chronological, "has blocks_per_day, but its blocks have no order",
            "Add chronological: true");
  it.refuse(
      length >= 1 &&
          (length != std::floor(length) || std::fmod(base::count(system.blocks), length) != 0),
      base::concat("has ", system.blocks.size(), " blocks, which do not make days of ", length),
      "Give a blocks_per_day that divides the number of blocks");
}

void warn_of_what_has_no_order(Advice& advice) {
  const System& system = advice.system;
  if (!system.is_chronological || system.blocks.size() == 1) return;
  const auto pond = std::ranges::find(system.junctions, true, &Junction::has_pond);
  if (pond != system.junctions.end()) {
    advice.diagnostics.warn(
        pond->origin,
        base::concat("The pond at ", pond->name,
                     " has no size, so it may pass water to any block, even an earlier one"),
        "Make it a small reservoir, which keeps to its size in every block");
  }
  const auto is_delayed = [](const Reach& reach) { return reach.travel_hours > 0; };
  if (std::ranges::none_of(advice.rivers.downhill(), is_delayed)) return;
  advice.diagnostics.warn(
      system.origin, "Travel times delay water from stage to stage, not from block to block",
      "Water that arrives within its stage does so in the block that it left in");
}

void publish_levels(StageBuilder& builder) {
  if (builder.runs.empty()) return;
  for (int r = 0; r < base::count(builder.system.reservoirs); ++r) {
    const Reservoir& lake = builder.system.reservoirs[r];
    const Reading level = [r](const StageResult& at, int b) {
      const Level& own = at.layout->reservoirs[r].levels[b];
      return own.own.at(at.variables) + own.per_start * at.start_state[r];
    };
    builder.publish({lake.name, only_if(!lake.in_energy, level), only_if(lake.in_energy, level)});
  }
}

}  // namespace

Component sequence() {
  return {.keys = sequence_keys,
          .check = check_days,
          .advise = warn_of_what_has_no_order,
          .build = publish_levels,
          .table = {"levels", By::block, {"reservoir", "end_mm3", "end_gwh"}}};
}

}  // namespace drsddp::hydro
