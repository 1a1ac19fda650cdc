#include "lp/sparse_lines.hpp"

#include <numeric>

namespace drsddp::lp {

void transpose(const SparseLines& matrix, int lines, SparseLines& result) {
  result.entries.resize(matrix.entries.size());
  result.starts.assign(lines + 1, 0);
  for (const Entry& entry : matrix.entries) ++result.starts[entry.index];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  for (int line = matrix.size() - 1; line >= 0; --line) {
    for (int k = matrix.starts[line + 1] - 1; k >= matrix.starts[line]; --k) {
      const Entry& entry = matrix.entries[k];
      result.entries[--result.starts[entry.index]] = {line, entry.value};
    }
  }
}

SparseLines transposed(const SparseLines& matrix, int lines) {
  SparseLines result;
  transpose(matrix, lines, result);
  return result;
}

}  // namespace drsddp::lp
