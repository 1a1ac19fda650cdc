#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lp/answer.hpp"
#include "lp/cut_pool.hpp"
#include "lp/dense_inverse.hpp"
#include "lp/scaled_program.hpp"

namespace drsddp::lp {

/// A dual simplex for re-solving a small LP after its right-hand side changes: piecewise-linear
/// variables (see Bundles), a dense inverse, steepest-edge pricing and a bound-flipping ratio test.
/// It checks little, because the certificate checks everything.
///
/// A basic variable lies within one of its pieces; any other rests at a breakpoint. After the
/// program's rows come a few slots for cuts. No more cuts can bind than there are states plus one,
/// so a slot is always free for a violated one.
class Kernel {
 public:
  /// Whether the program is small enough for a dense inverse to beat CLP.
  static bool suits(const ScaledProgram& program);

  /// Factorises the basis, forgetting all else. Both references must outlive their use.
  void start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis,
             double tilt = 0);
  /// Lowers each state's cost by `tilt` times its preference. False if it must `start` to do so.
  bool set_tilt(double tilt);
  void set_row_shifts(const AlignedVector& shifts);
  /// Makes a cut a row. False if it is one already, or no slot is free.
  bool load_cut(int cut);
  /// Pivots to an optimum of the rows it holds. False if it finds none.
  bool optimise();
  /// Removes the rounding that has built up in the values.
  void refine_values();

  /// Writes just the values of the state and the future cost.
  void read_state(Answer& answer) const;
  void read_answer(Answer& answer) const;
  Basis basis() const;
  std::int64_t pivots() const { return pivots_; }

 private:
  struct Entering {
    int variable = -1;
    int piece = 0;
  };

  // kWidth is that of the registers, in doubles.

  // kernel.cpp
  void absorb(const double* residuals);
  double slot_shift(int slot, const AlignedVector& shifts) const;
  void move_folded_bounds(double* residuals);

  // kernel_answer.cpp
  /// Whether the variable rests at a bound that its folded row sets.
  bool is_held(const Bundles::FoldedRow& folded) const;
  bool slack_is_full(const Bundles::FoldedRow& folded) const;
  void unfold(const Bundles::FoldedRow& folded, Answer& answer) const;

  // kernel_inline.hpp
  int variable_of_row(int row) const { return bundles_->first_row_variable + row; }
  int slots() const { return size_ - rows_; }
  double value_of(int variable) const;
  std::span<const Entry> row_entries(int row) const;
  std::span<const Entry> column_entries(int variable);
  template <int kWidth>
  void compute_direction(int variable);
  int slot_piece(int slot) const;
  void write_slot(int slot, int cut);
  void make_basic(int variable, int piece, int position);
  void rest_below(int variable, int piece);
  void cross(int variable, int piece, bool upward);
  void leave_basis(int variable, bool upward);

  // kernel_start.cpp
  void allocate();
  void tilt_state_costs(double tilt);
  void read_positions(const Basis& basis, int binding_cuts);
  template <int kWidth>
  void resolve_row(int row, int variable);
  template <int kWidth>
  void invert_triangle();
  template <int kWidth>
  void pivot_in_the_rest();
  template <int kWidth>
  void compute_prices();
  bool rest_where_priced();
  bool restore_prices();

  // kernel_pivot.cpp
  int choose_leaving() const;
  void compute_pivot_row(int position);
  int first_to_move(double sign) const;
  template <int kWidth>
  Entering choose_entering(int position, double sign);
  template <int kWidth>
  bool update_prices(Entering entering, double sign);
  void nudge_tied_prices();
  template <int kWidth>
  bool step(int position, int& idle_steps);
  template <int kWidth>
  bool exchange(int position, Entering entering, double pivot_by_row);

  const ScaledProgram* program_ = nullptr;
  const Bundles* bundles_ = nullptr;
  const CutPool* cuts_ = nullptr;
  int rows_ = 0;  ///< Those that were not folded.
  int size_ = 0;  ///< Rows and slots.
  DenseInverse inverse_;
  std::int64_t pivots_ = 0;

  // By variable.
  AlignedVector price_;  ///< Its column times the row duals.
  /// The cost of the pieces above and below its breakpoint; walls while it is basic.
  AlignedVector cost_above_, cost_below_;
  std::vector<int> piece_;     ///< The one it is in, or the one above its breakpoint.
  std::vector<int> position_;  ///< In the basis, or -1.

  // By position in the basis.
  std::vector<int> basic_;
  AlignedVector basic_value_, basic_lower_, basic_upper_, edge_weight_;

  std::vector<Bundles::Piece> pieces_;  ///< The program's, then the slots'.
  std::vector<double> column_values_;   ///< Right for each column whose piece is not basic.
  AlignedVector shifts_;                ///< By the program's row.
  bool values_known_ = false;
  bool lost_ = false;                ///< It gave up, so only `start` can go on from here.
  std::vector<int> slot_cut_;        ///< -1 if empty.
  std::vector<Entry> slot_entries_;  ///< A row per slot: the states, then the future cost.
  int next_slot_ = 0;

  // Scratch space.
  AlignedVector direction_, products_;
  AlignedVector pivot_row_;  ///< By variable; all zero between pivots.
  std::vector<Entry> column_scratch_;
  std::vector<int> open_rows_, ready_, wanted_, wanted_piece_, stand_ins_, resting_piece_;
  int ready_count_ = 0;
  std::vector<char> resolved_;
};

}  // namespace drsddp::lp
