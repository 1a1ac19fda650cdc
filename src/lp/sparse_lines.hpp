#pragma once

#include <span>
#include <vector>

#include "lp/program.hpp"

namespace drsddp::lp {

/// Less than this, in a scaled program, is what cancellation has left of a zero.
inline constexpr double kRoundingNoise = 1e-14;

/// Writes it in place. A copy of a new Entry would stall on reading its two parts as one.
inline void append(std::vector<Entry>& entries, int index, double value) {
  Entry& entry = entries.emplace_back();
  entry.index = index;
  entry.value = value;
}

/// The rows, or the columns, of a sparse matrix.
struct SparseLines {
  std::vector<int> starts{0};
  std::vector<Entry> entries;

  bool operator==(const SparseLines&) const = default;
  int size() const { return static_cast<int>(starts.size()) - 1; }
  std::span<const Entry> operator[](int line) const {
    return {entries.data() + starts[line], entries.data() + starts[line + 1]};
  }
  void add_line(std::span<const Entry> line) {
    entries.insert(entries.end(), line.begin(), line.end());
    end_line();
  }
  /// The entries that have been added since the last line make one.
  void end_line() { starts.push_back(static_cast<int>(entries.size())); }
  void clear() {
    starts.resize(1);
    entries.clear();
  }
};

/// The same matrix the other way round. `lines` is the number of lines in the result.
SparseLines transposed(const SparseLines& matrix, int lines);
/// The same, in memory that is used again.
void transpose(const SparseLines& matrix, int lines, SparseLines& result);

}  // namespace drsddp::lp
