#include <cmath>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing grouping_table(BlocksFromHours& wanted, System& /*system*/) {
  const Range some{1, kLargestNumber, "Give a whole number from 1 up"};
  const Range within_day{1, kHoursPerDay, "Give a whole number from 1 to 24"};
  Rows rows{{"kind", choice(wanted.kind, {"load_blocks", "typical_days", "in_sequence"}), shown()},
            {"count", Number{&wanted.count, "count", some}, required("6"),
             "Of the blocks or the days in a stage."},
            {"blocks_per_day", Number{&wanted.blocks_per_day, "blocks per day", within_day}, Use{},
             "In a typical day. Default 8."}};
  return {"blocks_from_hours", "", {}, &wanted.origin, std::move(rows)};
}

Rows sequence_keys(System& system) {
  const Range some{1, kLargestNumber, "Give how many blocks make a day"};
  const Form form = system.is_hourly() ? Form::single : Form::optional;
  Rows rows{{"blocks_from_hours", things(form, system.blocks_from_hours, system, grouping_table),
             Use{}, "Series are by the hour, and blocks are made from them.", elsewhere()}};
  if (system.is_hourly()) return rows;
  append_rows(rows,
              {{"chronological", choice(system.is_chronological, {"false", "true"}), Use{},
                "Whether a stage's blocks follow one another in time."},
               {"blocks_per_day", Number{&system.blocks_per_day, "number of blocks in a day", some},
                Use{}, "Each run of so many blocks is a day that repeats for its hours."}});
  return rows;
}

void check_grouping(const System& system, const BlocksFromHours& wanted,
                    base::Diagnostics& diagnostics) {
  const std::string label = "blocks_from_hours";
  const Inspection it{label, wanted.origin, diagnostics};
  const bool in_days = wanted.kind == BlocksFromHours::Kind::typical_days;
  const int most = base::count(system.blocks) / (in_days ? kHoursPerDay : 1);
  const double per_day = wanted.blocks_per_day.value_or(1);
  it.refuse(wanted.count != std::floor(wanted.count) || per_day != std::floor(per_day),
            "has a fraction", "Give whole numbers");
  it.refuse(wanted.count > most,
            base::concat("asks for more than a ", system.calendar->stage_word, " has"),
            base::concat("Give a count of at most ", most));
  it.refuse(!in_days && wanted.blocks_per_day, "has blocks_per_day, but makes no days",
            "Set kind: typical_days, or remove it");
  it.refuse(system.calendar == &kMonthly && !system.has_real_lengths,
            "needs each month's real hours", "Add stage_lengths: real");
  for (const EnergyTranche& tranche : system.energy_limits) {
    Inspection{tranche.name, tranche.origin, diagnostics}.refuse(
        tranche.blocks != system.blocks, "names blocks, but they are made from the hours",
        "Remove its blocks, so that it limits the whole stage");
  }
}

void check_days(const System& system, base::Diagnostics& diagnostics) {
  for (const BlocksFromHours& wanted : system.blocks_from_hours)
    check_grouping(system, wanted, diagnostics);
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
  return {.keys = sequence_keys, .check = check_days, .advise = warn_of_what_has_no_order};
}

Component lake_levels() {
  return {.build = publish_levels,
          .table = {"levels", By::block, {"reservoir", "end_mm3", "end_gwh"}}};
}

}  // namespace drsddp::hydro
