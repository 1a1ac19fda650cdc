#pragma once

#include <span>
#include <vector>

#include "lp/program.hpp"

namespace drsddp::lp {

/// The rows, or the columns, of a sparse matrix.
struct SparseLines {
  std::vector<int> starts{0};
  std::vector<Entry> entries;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  std::span<const Entry> operator[](int line) const {
    return {entries.data() + starts[line], entries.data() + starts[line + 1]};
  }
  void add_line(std::span<const Entry> line) {
    entries.insert(entries.end(), line.begin(), line.end());
    starts.push_back(static_cast<int>(entries.size()));
  }
};

/// The same matrix the other way round. `lines` is the number of lines in the result.
SparseLines transposed(const SparseLines& matrix, int lines);

}  // namespace drsddp::lp
