#include "lp/bundles.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "lp/implied_bounds.hpp"
#include "lp/scaled_program.hpp"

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

bool runs_both_ways(const Members& members) {
  Interval range{0, 0};
  for (const Member& member : members) {
    range.lower += member.ratio * member.empty_value();
    range.upper += member.ratio * member.full_value();
  }
  return range.lower < 0 && range.upper > 0;
}

// One variable's cost: a Piece per Source, and one more for where the last ends.
struct Curve {
  std::vector<Bundles::Piece> pieces;
  std::vector<Bundles::Source> sources;
};

// Each breakpoint is summed from both ends, so a huge bound on one piece cannot blur the others.
Curve curve_of(Members members) {
  double filled = 0;
  for (const Member& member : members) {
    if (member.bounds.lower == member.bounds.upper) filled += member.ratio * member.bounds.lower;
  }
  std::erase_if(members, [](const Member& m) { return m.bounds.lower == m.bounds.upper; });
  std::ranges::stable_sort(members, {}, &Member::cost);
  std::vector<double> empty_from(members.size() + 1, 0.0);
  for (int k = base::count(members) - 1; k >= 0; --k) {
    empty_from[k] = empty_from[k + 1] + members[k].ratio * members[k].empty_value();
  }
  Curve curve;
  for (int k = 0; k < base::count(members); ++k) {
    const Member& member = members[k];
    curve.pieces.push_back({filled + empty_from[k], member.cost});
    curve.sources.push_back(
        {member.column, member.ratio > 0 ? Position::at_upper : Position::at_lower,
         filled + empty_from[k + 1], member.ratio, member.empty_value(), member.full_value()});
    filled += member.ratio * member.full_value();
  }
  curve.pieces.push_back({filled, Bundles::kInfiniteCost});
  return curve;
}

class Bundler {
 public:
  explicit Bundler(const ScaledProgram& program)
      : program_(program),
        own_(program.rows),
        placed_(program.columns),
        kept_index_(program.rows, -1) {
    bundles_.piece_of_column.assign(program.columns + program.rows, -1);
    bundles_.variable_of_column = bundles_.piece_of_column;
    bundles_.empty_values.resize(program.columns + program.rows);
  }

  Bundles run() {
    // The cuts give these columns further entries, so they stay alone.
    for (const int column : program_.state_columns) place_alone(column);
    place_alone(program_.future_column());
    gather_own_variables();
    for (int row = 0; row < program_.rows; ++row) {
      if (fold(row)) continue;
      kept_index_[row] = base::count(bundles_.kept_rows);
      bundles_.kept_rows.push_back(row);
    }
    for (const Members& members : shared_)
      bundles_.by_variable.add_line(kept_entries(members[0].column));
    bundle_parallel_columns();

    bundles_.first_row_variable = padded(base::count(shared_));
    shared_.resize(bundles_.first_row_variable);
    while (bundles_.by_variable.size() < base::count(shared_)) bundles_.by_variable.add_line({});
    put_short_rows_first();
    list_entries_in_short_rows();
    for (const Members& members : shared_) add_variable(members);
    for (const int row : bundles_.kept_rows) add_variable(own_[row]);
    return std::move(bundles_);
  }

 private:
  void place_alone(int column) {
    shared_.push_back({member_for(program_, column, 1)});
    placed_[column] = true;
  }

  void gather_own_variables() {
    for (int i = 0; i < program_.rows; ++i) {
      own_[i].push_back(
          {program_.columns + i, -1, 0, {program_.row_lower[i], program_.row_upper[i]}});
    }
    for (int column = 0; column < program_.columns; ++column) {
      const std::span<const Entry> entries = program_.by_column[column];
      if (placed_[column] || entries.size() != 1) continue;
      own_[entries[0].index].push_back(member_for(program_, column, entries[0].value));
      placed_[column] = true;
    }
  }

  // The values that a row's own variable can take, given its one shared column.
  Interval reach_of_slack(int row, Entry shared) const {
    const Row rest{
        {}, {{0, shared.value * program_.row_unit[row]}}, program_.original.rows[row].parameters};
    const Interval range = activity_range(
        program_.original, rest, {{program_.lower[shared.index], program_.upper[shared.index]}});
    return {-range.upper / program_.row_unit[row], -range.lower / program_.row_unit[row]};
  }

  bool fold(int row) {
    const std::span<const Entry> entries = program_.by_row[row];
    const auto shared =
        std::ranges::find_if(entries, [this](Entry e) { return !placed_[e.index]; });
    // The own variable's members are the activity and all entries but the shared one.
    if (shared == entries.end() || own_[row].size() != entries.size() ||
        program_.lower[shared->index] == program_.upper[shared->index]) {
      return false;
    }
    const Curve curve = curve_of(own_[row]);
    const Interval reach = reach_of_slack(row, *shared);
    const int pieces = base::count(curve.sources);
    int piece = 0;
    while (piece + 1 < pieces && curve.pieces[piece + 1].start < reach.lower) ++piece;
    if (piece + 1 < pieces && curve.pieces[piece + 1].start <= reach.upper) return false;

    for (const Member& member : own_[row])
      bundles_.empty_values[member.column] = member.empty_value();
    for (int k = 0; k < piece; ++k)
      bundles_.empty_values[curve.sources[k].column] = curve.sources[k].full_value;
    Bundles::FoldedRow folded{
        row,
        base::count(shared_),
        shared->index,
        shared->value,
        {curve.pieces[piece].start, curve.pieces[std::min(piece + 1, pieces)].start}};
    folded.slack = pieces > 0 ? curve.sources[piece] : Bundles::Source{program_.columns + row};
    folded.slack_cost = pieces > 0 ? curve.pieces[piece].cost : 0;
    place_alone(shared->index);
    shared_.back()[0].cost -= folded.slack_cost * folded.coefficient;
    bundles_.folded_rows.push_back(folded);
    return true;
  }

  std::vector<Entry> kept_entries(int column) const {
    std::vector<Entry> entries;
    for (const Entry& entry : program_.by_column[column]) {
      if (kept_index_[entry.index] >= 0) entries.push_back({kept_index_[entry.index], entry.value});
    }
    return entries;
  }

  void bundle_parallel_columns() {
    std::map<std::vector<std::pair<int, double>>, int> variable_with_shape;
    for (int column = 0; column < program_.columns; ++column) {
      if (placed_[column]) continue;
      const std::vector<Entry> entries = kept_entries(column);
      std::vector<std::pair<int, double>> shape;
      shape.reserve(entries.size());
      for (const Entry& entry : entries)
        shape.emplace_back(entry.index, entry.value / entries[0].value);
      const auto [found, is_new] =
          variable_with_shape.emplace(std::move(shape), base::count(shared_));
      if (is_new) {
        shared_.emplace_back();
        bundles_.by_variable.add_line(entries);
      }
      const double ratio =
          entries.empty() ? 1 : entries[0].value / bundles_.by_variable[found->second][0].value;
      shared_[found->second].push_back(member_for(program_, column, ratio));
    }
  }

  // An equation among flows that each have two other rows, as the voltage law round a loop is.
  // Without such rows a grid is a network, whose inverse is sparse.
  std::vector<bool> find_loops(const SparseLines& by_row) const {
    std::vector<int> rows_left;
    rows_left.reserve(shared_.size());
    for (int variable = 0; variable < bundles_.first_row_variable; ++variable) {
      rows_left.push_back(
          runs_both_ways(shared_[variable]) ? base::count(bundles_.by_variable[variable]) : 0);
    }
    std::vector<bool> is_loop(by_row.size());
    for (int row = 0; row < by_row.size(); ++row) {
      const int source = bundles_.kept_rows[row];
      const lp::Row& original = program_.original.rows[source];
      is_loop[row] =
          original.limits.lower == original.limits.upper && original.parameters.empty() &&
          own_[source].size() == 1 && by_row[row].size() > 1 &&
          std::ranges::all_of(by_row[row], [&](Entry e) { return rows_left[e.index] > 2; });
      for (const Entry& entry : by_row[row]) rows_left[entry.index] -= is_loop[row] ? 1 : 0;
    }
    return is_loop;
  }

  // docs/kernel.md has the measurements. Many variables in few rows, as an upper bound's points
  // are, make dense factors.
  void choose_tableau(int loops) {
    constexpr int kMostLoops = 16;
    constexpr int kMostVariables = 4000;
    constexpr int kMostVariablesPerRow = 4;
    const int variables = bundles_.first_row_variable;
    bundles_.needs_factors =
        loops > kMostLoops ||
        (variables > kMostVariables && variables <= kMostVariablesPerRow * bundles_.by_row.size());
  }

  void put_short_rows_first() {
    const int rows = base::count(bundles_.kept_rows);
    const SparseLines by_row = transposed(bundles_.by_variable, rows);
    // Enough for the balance of a lake that several stations feed, in several blocks.
    constexpr std::size_t kLongestShortRow = 32;
    const std::vector<bool> is_loop = find_loops(by_row);
    std::vector<int> order;
    for (const bool is_short : {true, false}) {
      bundles_.short_rows = base::count(order);
      for (int row = 0; row < rows; ++row) {
        if ((by_row[row].size() <= kLongestShortRow && !is_loop[row]) == is_short)
          order.push_back(row);
      }
    }
    for (int& row : order) {
      bundles_.by_row.add_line(by_row[row]);
      row = bundles_.kept_rows[row];
    }
    bundles_.kept_rows = order;
    bundles_.by_variable = transposed(bundles_.by_row, bundles_.first_row_variable);
    choose_tableau(static_cast<int>(std::ranges::count(is_loop, true)));
  }

  void list_entries_in_short_rows() {
    for (int variable = 0; variable < bundles_.first_row_variable; ++variable) {
      const std::span<const Entry> entries = bundles_.by_variable[variable];
      const auto end = std::ranges::lower_bound(entries, bundles_.short_rows, {}, &Entry::index);
      bundles_.in_short_rows.add_line({entries.begin(), end});
    }
    for (int row = 0; row < bundles_.short_rows; ++row)
      bundles_.in_short_rows.add_line(std::array{Entry{row, 1}});
  }

  void add_variable(const Members& members) {
    for (const Member& member : members) {
      bundles_.variable_of_column[member.column] = base::count(bundles_.first_piece);
      bundles_.empty_values[member.column] = member.empty_value();
    }
    const Curve curve = curve_of(members);
    const Bundles::Source sentinel{members.empty() ? 0 : members.front().column};
    bundles_.pieces.push_back({curve.pieces.front().start, -Bundles::kInfiniteCost});
    bundles_.sources.push_back(sentinel);
    bundles_.first_piece.push_back(base::count(bundles_.pieces));
    bundles_.pieces.insert(bundles_.pieces.end(), curve.pieces.begin(), curve.pieces.end());
    for (const Bundles::Source& source : curve.sources) {
      bundles_.piece_of_column[source.column] = base::count(bundles_.sources);
      bundles_.sources.push_back(source);
    }
    bundles_.sources.push_back(sentinel);
  }

  const ScaledProgram& program_;
  Bundles bundles_;
  std::vector<Members> shared_;
  std::vector<Members> own_;  ///< By the program's row.
  std::vector<bool> placed_;
  std::vector<int> kept_index_;
};

}  // namespace

void Bundles::set_future_floor(int future_variable, double floor) {
  const int piece = first_piece[future_variable];
  pieces[piece - 1].start = pieces[piece].start = floor;
  sources[piece].empty_value = empty_values[sources[piece].column] = floor;
}

Bundles bundle(const ScaledProgram& program) { return Bundler(program).run(); }

}  // namespace drsddp::lp
