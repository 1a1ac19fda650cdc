// How the kernel takes up a basis and makes it dual feasible.
#include <algorithm>

#include "base/count.hpp"
#include "lp/factored_tableau.hpp"
#include "lp/kernel_inline.hpp"
#include "lp/stored_tableau.hpp"

namespace drsddp::lp {
namespace {

// A price on the wrong side of a piece's cost is let be while it costs less than this.
constexpr double kWrongSideCost = 1e-8;
// The future cost and the cuts have endless pieces, and no price is exact.
constexpr double kWidestPiece = 1e4;

}  // namespace

void Kernel::allocate() {
  rows_.reset(*bundles_, *cuts_, cuts_->states() + 2);
  const int capacity = rows_.capacity();
  for (AlignedVector* vector :
       {&basic_value_, &basic_lower_, &basic_upper_, &basic_cost_, &by_row_, &direction_})
    vector->assign(capacity, 0.0);
  edge_weight_.assign(capacity, 1.0);
  by_variable_.resize(rows_.own_variable(0));
  pieces_.resize(cut_piece(capacity));
  std::ranges::copy(bundles_->pieces, pieces_.begin());
  shifts_.assign(padded(program_->rows) + program_->original.carried_states, 0.0);
  values_known_ = false;
  lost_ = false;
  last_replaced_ = 0;
}

void Kernel::reward_states(double tie_reward) {
  for (int k = 0; k < base::count(program_->state_preference); ++k) {
    const int piece = bundles_->first_piece[k];
    if (pieces_[piece].cost == Bundles::kInfiniteCost) continue;
    pieces_[piece].cost = bundles_->pieces[piece].cost - tie_reward * program_->state_preference[k];
  }
}

// Finds the piece that each variable is in or rests below, and those that should be basic.
void Kernel::read_positions(const Basis& basis) {
  piece_ = bundles_->first_piece;
  piece_.resize(rows_.own_variable(rows_.capacity()));
  wanted_.assign(piece_.size(), 0);
  column_values_ = bundles_->empty_values;
  for (int column = 0; column < base::count(basis.positions); ++column) {
    const int piece = bundles_->piece_of_column[column];
    const int variable = bundles_->variable_of_column[column];
    const Position position = basis.positions[column];
    if (variable < 0) continue;
    if (position == Position::basic) {
      wanted_[variable] =
          variable >= rows_.own_variable(0) || !bundles_->is_fixed(variable) ? 1 : 0;
      piece_[variable] = piece >= 0 ? piece : bundles_->first_piece[variable];
    } else if (piece >= 0 && wanted_[variable] == 0) {
      piece_[variable] += position == bundles_->sources[piece].when_full ? 1 : 0;
    }
  }
  for (const Bundles::FoldedRow& folded : bundles_->folded_rows) {
    if (basis.positions[folded.slack.column] != Position::basic) wanted_[folded.variable] = 0;
  }
  for (int variable = 0; variable < base::count(bundles_->first_piece); ++variable) {
    for (int piece = bundles_->first_piece[variable]; piece < piece_[variable]; ++piece) {
      column_values_[bundles_->sources[piece].column] = bundles_->sources[piece].full_value;
    }
  }
}

void Kernel::factorise() {
  if (tableau_ == nullptr || is_factored_ != bundles_->needs_factors) {
    is_factored_ = bundles_->needs_factors;
    tableau_ = is_factored_ ? std::unique_ptr<Tableau>(std::make_unique<FactoredTableau>())
                            : std::make_unique<StoredTableau>();
  }
  tableau_->factorise(rows_, wanted_);
  for (AlignedVector* vector : {&price_, &cost_above_, &cost_below_, &steps_})
    vector->resize(tableau_->places());
  for (int column = 0; column < tableau_->width(); ++column) {
    const int variable = tableau_->variable_in(column);
    if (variable >= 0) rest_below(variable, piece_[variable]);
  }
  for (int position = 0; position < rows_.size(); ++position) {
    const int variable = tableau_->basic(position);
    const int piece = piece_[variable];
    make_basic(variable, piece - (pieces_[piece].cost == Bundles::kInfiniteCost ? 1 : 0));
  }
}

// Moves each variable to the breakpoint that its price favours, which makes the basis dual
// feasible. False if that is beyond reach, as for a cut that is priced below zero.
bool Kernel::rest_where_priced() {
  const auto matters = [this](double wrong_by, int piece) {
    return wrong_by > 0 &&
           wrong_by * std::min(kWidestPiece, pieces_[piece + 1].start - pieces_[piece].start) >
               kWrongSideCost;
  };
  tableau_->price(basic_cost_.data(), price_.data());
  for (int column = 0; column < tableau_->width(); ++column) {
    const int variable = tableau_->variable_in(column);
    if (variable < 0) continue;
    while (matters(price_[column] - cost_above_[column], piece_[variable])) {
      if (variable == cuts_->states()) return false;
      cross(variable, piece_[variable], true);
    }
    while (matters(cost_below_[column] - price_[column], piece_[variable] - 1)) {
      if (is_cut_slack(variable)) return false;
      cross(variable, piece_[variable] - 1, false);
    }
  }
  return true;
}

bool Kernel::restore_prices() {
  const bool dual_feasible = rest_where_priced();
  refine_values();
  return dual_feasible;
}

bool Kernel::set_tie_reward(double tie_reward) {
  if (lost_) return false;
  reward_states(tie_reward);
  for (int k = 0; k < cuts_->states(); ++k) {
    if (is_basic(k)) {
      make_basic(k, piece_[k]);
    } else {
      rest_below(k, piece_[k]);
    }
  }
  return restore_prices();
}

void Kernel::start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis,
                   double tie_reward) {
  program_ = &program;
  bundles_ = &program.bundles;
  cuts_ = &cuts;
  // With no cut binding, every basis can be made dual feasible.
  for (const int binding : {std::min(base::count(basis.binding_cuts), cuts.states() + 1), 0}) {
    allocate();
    reward_states(tie_reward);
    read_positions(basis);
    for (const int cut : std::span(basis.binding_cuts).first(binding)) {
      const int row = rows_.size();
      write_cut_row(row, cut);
      piece_[rows_.own_variable(row)] = cut_piece(row) + 1;
    }
    factorise();
    if (rest_where_priced()) return;
  }
}

}  // namespace drsddp::lp
