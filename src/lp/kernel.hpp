#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lp/answer.hpp"
#include "lp/cut_pool.hpp"
#include "lp/kernel_rows.hpp"
#include "lp/scaled_program.hpp"
#include "lp/tableau.hpp"

namespace drsddp::lp {

/// A dual simplex for re-solving an LP after its right-hand side changes: piecewise-linear
/// variables (see Bundles), a Tableau of either kind, Devex pricing and a bound-flipping ratio
/// test. It checks little, because the certificate checks everything. docs/kernel.md has its
/// design.
///
/// A basic variable lies within one of its pieces; any other rests at a breakpoint. After the
/// program's rows come a few rows for cuts. No more cuts can bind than there are states plus one,
/// so a row is always free for a violated one.
class Kernel {
 public:
  /// Factorises the basis, forgetting all else. Both references must outlive their use.
  void start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis,
             double tie_reward = 0);
  /// Lowers each state's cost by this times its preference. False if it must `start` to do so.
  bool set_tie_reward(double tie_reward);
  void set_row_shifts(const AlignedVector& shifts);
  /// Makes a cut a row. False if it is one already, or no cut row is free.
  bool load_cut(int cut);
  /// Pivots to an optimum of the rows it holds. False if it finds none.
  bool optimise();
  /// Removes the rounding that has built up in the values.
  void refine_values();

  /// Writes just the values of the state and the future cost.
  void read_state(Answer& answer) const;
  void read_answer(Answer& answer);
  Basis basis() const;
  /// Whether the folded rows have the answer's duals. Those can change with no pivot.
  bool keeps_folded_rows(const Answer& answer) const;
  std::int64_t pivots() const { return pivots_; }
  /// Whether the basis is optimal as it stands.
  bool is_optimal() const { return !lost_ && choose_row() < 0; }
  /// Whether the copies that it keeps by position and by column match the variables' pieces. A
  /// build with assertions checks this at each optimum.
  bool is_consistent() const;

 private:
  struct Entering {
    int column = -1;
    int piece = 0;
  };

  // kernel.cpp
  double shift_of(int row, const AlignedVector& shifts) const;
  void move_folded_bounds(double* residuals);
  int free_cut_row();
  void write_cut_row(int row, int cut);

  // kernel_answer.cpp
  /// Whether the variable rests at a bound that its folded row sets.
  bool is_held(const Bundles::FoldedRow& folded) const;
  bool slack_is_full(const Bundles::FoldedRow& folded) const;
  double dual_of(const Bundles::FoldedRow& folded) const;
  void unfold(const Bundles::FoldedRow& folded, Answer& answer) const;
  void read_duals(Answer& answer);

  // kernel_inline.hpp
  bool is_basic(int variable) const { return tableau_->position(variable) >= 0; }
  bool is_cut_slack(int variable) const {
    return variable >= rows_.own_variable(rows_.first_cut_row());
  }
  double value_of(int variable) const;
  double price_of(int variable) const;
  int cut_piece(int row) const;
  void make_basic(int variable, int piece);
  void rest_below(int variable, int piece);
  void cross(int variable, int piece, bool upward);
  void leave_basis(int variable, bool upward);

  // kernel_start.cpp
  void allocate();
  void reward_states(double tie_reward);
  void read_positions(const Basis& basis);
  void factorise();
  bool rest_where_priced();
  bool restore_prices();

  // kernel_pivot.cpp
  int choose_row() const;
  template <int kWidth>
  void compute_ratios(const BlockRow& row, double sign);
  template <int kWidth>
  Entering choose_column(int position, const BlockRow& row, double sign);
  template <int kWidth>
  bool update_duals(Entering entering, const BlockRow& row, double sign);
  void perturb_tied_prices();
  void update_primal(int position, int column, double pivot);
  void swap_positions(int one, int other);
  bool iterate(int position, int& idle_steps);

  const ScaledProgram* program_ = nullptr;
  const Bundles* bundles_ = nullptr;
  const CutPool* cuts_ = nullptr;
  KernelRows rows_;
  std::unique_ptr<Tableau> tableau_;
  bool is_factored_ = false;
  std::int64_t pivots_ = 0;

  std::vector<int> piece_;  ///< By variable: the one it is in, or the one above its breakpoint.

  // By place in the tableau, and right for its columns.
  AlignedVector price_;                    ///< The variable's entries times the row duals.
  AlignedVector cost_above_, cost_below_;  ///< Of the pieces either side of its breakpoint.

  // By position in the basis.
  AlignedVector basic_value_, basic_lower_, basic_upper_, basic_cost_, edge_weight_;

  std::vector<Bundles::Piece> pieces_;  ///< The program's, then the cut rows'.
  std::vector<double> column_values_;   ///< Right for each column whose piece is not basic.
  AlignedVector shifts_;                ///< By the program's row.
  bool values_known_ = false;
  bool lost_ = false;  ///< It gave up, so only `start` can go on from here.
  int last_replaced_ = 0;

  // Scratch space.
  AlignedVector by_row_, by_variable_, steps_;
  AlignedVector direction_;  ///< All zero between pivots.
  std::vector<Entry> flips_;
  std::vector<char> wanted_;
};

}  // namespace drsddp::lp
