#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lp/program.hpp"

namespace drsddp::lp {

/// The inverse of a sparse basis, as a list of nonzeros for each column. In a network that is the
/// path from a node to its root, so a change of basis touches few entries. After the inverse's own
/// columns come others, each the inverse times some vector, which are kept up to date with it.
class SparseInverse {
 public:
  /// Every column becomes empty.
  void reset(int rows, int columns);

  std::span<const Entry> column(int k) const { return columns_[k].entries(); }
  void set_column(int k, std::span<const Entry> entries);
  /// result += factor * column k
  void add_column(int k, double factor, double* result) const {
    for (const Entry& entry : column(k)) result[entry.index] += factor * entry.value;
  }

  /// The inverse times `sparse`, valid until the next call.
  std::span<Entry> solve(std::span<const Entry> sparse);
  /// Sets column `row` for a triangular basis whose column there is `sparse`. The columns for its
  /// other rows must be set, and this one empty.
  void extend_triangle(int row, std::span<const Entry> sparse);

  /// Picks out the nonzeros of a row, in order, for `pivot` too.
  std::span<const Entry> select_row(int position);
  /// Replaces the basis's column at the selected position with the one that `solve` had last.
  void pivot();
  /// The same with the vector of a further column.
  void pivot_on_column(int k);

 private:
  /// A vector that is written through a pointer, so that its loops need not branch.
  class List {
   public:
    std::span<Entry> entries() { return {storage_.data(), size_}; }
    std::span<const Entry> entries() const { return {storage_.data(), size_}; }
    /// Keeps the entries, and returns the first.
    Entry* with_room_for(std::size_t size) {
      if (storage_.size() < size) storage_.resize(2 * size);
      return storage_.data();
    }
    void end_at(const Entry* end) { size_ = end - storage_.data(); }
    void clear() { size_ = 0; }

   private:
    std::vector<Entry> storage_;
    std::size_t size_ = 0;
  };

  std::uint64_t& word(int position, unsigned k) {
    return row_patterns_[position * words_ + k / 64];
  }
  static std::uint64_t bit(unsigned k) { return std::uint64_t{1} << (k % 64); }
  void subtract_solution(int k, double factor);

  std::vector<List> columns_;
  std::size_t words_ = 0;
  std::vector<std::uint64_t> row_patterns_;  ///< By position, a bit for each column.

  int position_ = 0;
  List row_, solution_;
  std::vector<double> scattered_;  ///< By position; all zero between calls.
};

}  // namespace drsddp::lp
