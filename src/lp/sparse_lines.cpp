#include "lp/sparse_lines.hpp"

#include <numeric>

namespace drsddp::lp {

SparseLines transposed(const SparseLines& matrix, int lines) {
  SparseLines result{std::vector<int>(lines + 1), std::vector<Entry>(matrix.entries.size())};
  for (const Entry& entry : matrix.entries) ++result.starts[entry.index + 1];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  std::vector<int> next = result.starts;
  for (int line = 0; line < matrix.size(); ++line) {
    for (const Entry& entry : matrix[line])
      result.entries[next[entry.index]++] = {line, entry.value};
  }
  return result;
}

}  // namespace drsddp::lp
