#include "stage/levels.hpp"

#include <utility>

#include "base/text.hpp"

namespace drsddp::hydro {
namespace {

Level between(const Level& from, const Level& to, double share) {
  Level level;
  level.add(from, 1 - share);
  level.add(to, share);
  return level;
}

Level new_level(StageBuilder& builder, const Store& store, int block) {
  return {builder.bounded(base::concat("level of ", store.name, builder.in_block(block)),
                          store.lowest, store.highest)};
}

/// Each repeat moves the store by the same amount, so it is enough to bound the first and the last.
void add_run(StageBuilder& builder, const Store& store, const Run& run, const Level& start,
             const Level& end, Levels& levels) {
  Level before = start;
  for (const int b : run.blocks) {
    const bool is_last = b == run.blocks.back();
    Level& after = levels.after[b];
    after = is_last ? between(start, end, 1 / run.repeats) : new_level(builder, store, b);
    levels.change[b].add(after, run.repeats);
    levels.change[b].add(before, -run.repeats);
    before = after;
    if (is_last || run.repeats == 1) continue;
    Level last_time = after;
    last_time.add(end, 1 - 1 / run.repeats);
    last_time.add(start, 1 / run.repeats - 1);
    constrain_level(builder, base::concat("last day's level of ", store.name, builder.in_block(b)),
                    store.unit, store.state, store.lowest, last_time, store.highest);
  }
}

}  // namespace

Levels add_levels(StageBuilder& builder, const Store& store) {
  const ByBlock<Level> none(builder.nothing.size());
  Levels levels{none, none};
  Level start = store.start;
  for (const Run& run : builder.runs) {
    const Level end = &run == &builder.runs.back() ? Level{store.end}
                                                   : new_level(builder, store, run.blocks.back());
    add_run(builder, store, run, start, end, levels);
    start = end;
  }
  return levels;
}

model::Constraint& constrain_level(StageBuilder& builder, std::string name, const char* unit,
                                   int state, double lower, const Level& level, double upper,
                                   const Expression& noise) {
  model::Constraint& row = builder.constrain(std::move(name), unit, lower, level.own, upper, noise);
  if (level.per_start != 0) row.incoming_state = {{state, level.per_start}};
  return row;
}

}  // namespace drsddp::hydro
