#include "lp/program.hpp"

#include <algorithm>
#include <utility>

namespace drsddp::lp {

void merge_repeated_entries(Program& program) {
  for (Row& row : program.rows) {
    std::ranges::stable_sort(row.columns, {}, &Entry::index);
    std::vector<Entry> merged;
    merged.reserve(row.columns.size());
    for (const Entry& entry : row.columns) {
      if (merged.empty() || merged.back().index != entry.index) merged.push_back({entry.index, 0});
      merged.back().value += entry.value;
    }
    std::erase_if(merged, [](const Entry& entry) { return entry.value == 0; });
    row.columns = std::move(merged);
  }
}

}  // namespace drsddp::lp
