#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "drsddp/lp/answer.hpp"
#include "drsddp/lp/cut_pool.hpp"
#include "drsddp/lp/dense_inverse.hpp"
#include "drsddp/lp/scaled_program.hpp"

namespace drsddp::lp {

/// A dual simplex for re-solving a small LP after its right-hand side changes: dense inverse,
/// steepest-edge pricing and a bound-flipping ratio test. It checks little, because the certificate
/// checks everything.
///
/// Each row i has a variable for its activity, so the equations are A x - activity = -shift. After
/// the program's rows come a few slots for cuts. No more cuts can bind than there are states plus
/// one, so a slot is always free for a violated one.
class Kernel {
 public:
  /// Whether the program is small enough for a dense inverse to beat CLP.
  static bool suits(const ScaledProgram& program);

  /// Factorises the basis, forgetting all else. Both references must outlive their use.
  void start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis);
  void set_row_shifts(const AlignedVector& shifts);
  /// Makes a cut a row. False if no slot is free.
  bool load_cut(int cut);
  /// Pivots to an optimum of the rows it holds. False if it finds none.
  bool optimise();

  /// Writes just the values of the state and the future cost.
  void read_state(Answer& answer) const;
  void read_answer(Answer& answer) const;
  Basis basis() const;
  std::int64_t pivots() const { return pivots_; }

 private:
  struct Candidate {
    int variable;
    double rate;   ///< How fast it removes the infeasibility.
    double slack;  ///< Its reduced cost, signed so that feasible is positive.
  };

  int activity_of(int row) const { return first_activity_ + row; }
  int slots() const { return size_ - program_->rows; }
  double value_of(int variable) const;
  std::span<const Entry> row_entries(int row) const;
  std::span<const Entry> column_entries(int variable);

  // kernel_start.cpp
  void allocate();
  void write_slot(int slot, int cut);
  void make_basic(int variable, int position);
  void make_nonbasic(int variable, bool at_upper);
  void resolve_row(int row, int variable);
  void invert_triangle();
  void pivot_in_the_rest();
  void compute_duals();

  // kernel_pivot.cpp
  int choose_leaving();
  void compute_pivot_row(std::span<const Entry> inverse_row, double sign);
  int choose_entering(double infeasibility);
  void flip_bounds();
  bool pivot(int position);

  const ScaledProgram* program_ = nullptr;
  const CutPool* cuts_ = nullptr;
  int size_ = 0;  ///< Rows and slots.
  int first_activity_ = 0;
  DenseInverse inverse_;
  std::int64_t pivots_ = 0;

  // By variable: the columns, then the activities.
  AlignedVector lower_, upper_, reduced_cost_;
  AlignedVector value_;           ///< 0 if basic.
  AlignedVector freedom_;         ///< +1 if it can rise from its bound, -1 if it can fall, else 0.
  std::vector<int> position_;     ///< -1 if not basic.
  std::vector<int> state_index_;  ///< Among the cuts' columns, or -1.

  // By position in the basis.
  std::vector<int> basic_;
  AlignedVector basic_value_, basic_lower_, basic_upper_, edge_weight_;

  AlignedVector shifts_;
  bool values_known_ = false;
  std::vector<int> slot_cut_;        ///< -1 if empty.
  std::vector<Entry> slot_entries_;  ///< A row per slot: the states, then the future cost.
  int next_slot_ = 0;

  // Scratch space.
  AlignedVector direction_, products_, row_values_;
  std::vector<Entry> column_scratch_, pivot_row_;
  int pivot_row_size_ = 0;
  std::vector<Candidate> candidates_;
  int candidate_count_ = 0;
  std::vector<int> flips_, touched_, open_rows_, ready_, wanted_;
  std::vector<char> resolved_;
};

}  // namespace drsddp::lp
