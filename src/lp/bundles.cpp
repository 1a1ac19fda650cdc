#include "drsddp/lp/bundles.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "drsddp/base/count.hpp"
#include "drsddp/lp/scaled_program.hpp"

namespace drsddp::lp {
namespace {

// A column that is `ratio` times its bundle's.
struct Member {
  int column;
  double ratio;
  double cost;
  Interval bounds;

  double empty_value() const { return ratio > 0 ? bounds.lower : bounds.upper; }
  double full_value() const { return ratio > 0 ? bounds.upper : bounds.lower; }
};

using Members = std::vector<Member>;

Member member_for(const ScaledProgram& program, int column, double ratio) {
  return {
      column, ratio, program.cost[column] / ratio, {program.lower[column], program.upper[column]}};
}

// Each breakpoint is summed from both ends, so a huge bound on one piece cannot blur the others.
void add_pieces(Members members, Bundles& bundles) {
  const int variable = base::count(bundles.first_piece);
  const int any_column = members.empty() ? 0 : members.front().column;
  double filled = 0;
  for (const Member& member : members) {
    bundles.variable_of_column[member.column] = variable;
    bundles.empty_values[member.column] = member.empty_value();
    if (member.bounds.lower == member.bounds.upper) filled += member.ratio * member.bounds.lower;
  }
  std::erase_if(members, [](const Member& m) { return m.bounds.lower == m.bounds.upper; });
  std::ranges::stable_sort(members, {}, &Member::cost);
  std::vector<double> empty_from(members.size() + 1, 0.0);
  for (int k = base::count(members) - 1; k >= 0; --k) {
    empty_from[k] = empty_from[k + 1] + members[k].ratio * members[k].empty_value();
  }

  bundles.pieces.push_back({filled + empty_from[0], -Bundles::kWall});
  bundles.sources.push_back({any_column});
  bundles.first_piece.push_back(base::count(bundles.pieces));
  for (int k = 0; k < base::count(members); ++k) {
    const Member& member = members[k];
    bundles.piece_of_column[member.column] = base::count(bundles.pieces);
    bundles.pieces.push_back({filled + empty_from[k], member.cost});
    bundles.sources.push_back(
        {member.column, member.ratio > 0 ? Position::at_upper : Position::at_lower,
         filled + empty_from[k + 1], member.ratio, member.empty_value(), member.full_value()});
    filled += member.ratio * member.full_value();
  }
  bundles.pieces.push_back({filled, Bundles::kWall});
  bundles.sources.push_back({any_column});
}

}  // namespace

Bundles bundle(const ScaledProgram& program) {
  Bundles bundles;
  std::vector<Members> shared;
  std::vector<Members> own(program.rows);
  for (int i = 0; i < program.rows; ++i) {
    own[i].push_back({program.columns + i, -1, 0, {program.row_lower[i], program.row_upper[i]}});
  }
  // The cuts give these columns further entries, so they stay alone.
  std::vector<int> alone = program.state_columns;
  alone.push_back(program.future_column());
  for (const int column : alone) {
    shared.push_back({member_for(program, column, 1)});
    bundles.by_variable.add_line(program.by_column[column]);
  }

  std::map<std::vector<std::pair<int, double>>, int> variable_with_shape;
  for (int column = 0; column < program.columns; ++column) {
    if (std::ranges::find(alone, column) != alone.end()) continue;
    const std::span<const Entry> entries = program.by_column[column];
    if (entries.size() == 1) {
      own[entries[0].index].push_back(member_for(program, column, entries[0].value));
      continue;
    }
    std::vector<std::pair<int, double>> shape;
    for (const Entry& entry : entries)
      shape.emplace_back(entry.index, entry.value / entries[0].value);
    const auto [found, is_new] = variable_with_shape.emplace(std::move(shape), base::count(shared));
    if (is_new) {
      shared.emplace_back();
      bundles.by_variable.add_line(entries);
    }
    const double ratio =
        entries.empty() ? 1 : entries[0].value / bundles.by_variable[found->second][0].value;
    shared[found->second].push_back(member_for(program, column, ratio));
  }

  bundles.first_row_variable = padded(base::count(shared));
  shared.resize(bundles.first_row_variable);
  while (bundles.by_variable.size() < bundles.first_row_variable) bundles.by_variable.add_line({});
  bundles.by_row = transposed(bundles.by_variable, program.rows);
  bundles.piece_of_column.assign(program.columns + program.rows, -1);
  bundles.variable_of_column.resize(program.columns + program.rows);
  bundles.empty_values.resize(program.columns + program.rows);
  for (Members& members : shared) add_pieces(std::move(members), bundles);
  for (Members& members : own) add_pieces(std::move(members), bundles);
  return bundles;
}

}  // namespace drsddp::lp
