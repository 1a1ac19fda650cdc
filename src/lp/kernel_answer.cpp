// How the kernel gives out answers, in the program's own columns and rows.
#include <algorithm>

#include "lp/kernel_inline.hpp"

namespace drsddp::lp {

void Kernel::read_state(Answer& answer) const {
  answer.values.resize(padded(program_->columns));
  for (int k = 0; k < cuts_->states(); ++k) answer.values[program_->state_columns[k]] = value_of(k);
  answer.values[program_->future_column()] = value_of(cuts_->states());
}

bool Kernel::is_held(const Bundles::FoldedRow& folded) const {
  if (is_basic(folded.variable)) return false;
  const bool at_top = piece_[folded.variable] > bundles_->first_piece[folded.variable];
  return value_of(folded.variable) != (at_top ? program_->upper : program_->lower)[folded.column];
}

bool Kernel::slack_is_full(const Bundles::FoldedRow& folded) const {
  const bool at_top = piece_[folded.variable] > bundles_->first_piece[folded.variable];
  return at_top == (folded.coefficient < 0);
}

// A held variable's reduced cost belongs to the row that holds it.
double Kernel::dual_of(const Bundles::FoldedRow& folded) const {
  if (!is_held(folded)) return folded.slack_cost;
  const double cost = pieces_[bundles_->first_piece[folded.variable]].cost;
  return folded.slack_cost + (cost - price_of(folded.variable)) / folded.coefficient;
}

bool Kernel::keeps_folded_rows(const Answer& answer) const {
  return std::ranges::all_of(bundles_->folded_rows, [&](const Bundles::FoldedRow& folded) {
    return dual_of(folded) == answer.row_duals[folded.row];
  });
}

void Kernel::unfold(const Bundles::FoldedRow& folded, Answer& answer) const {
  const double value = value_of(folded.variable);
  const Bundles::Source& source = folded.slack;
  double slack = (-shifts_[folded.row] - folded.coefficient * value - source.others) / source.ratio;
  if (is_held(folded)) slack = slack_is_full(folded) ? source.full_value : source.empty_value;
  answer.values[folded.column] = value;
  if (source.column < program_->columns) answer.values[source.column] = slack;
  answer.row_duals[folded.row] = dual_of(folded);
}

void Kernel::read_duals(Answer& answer) {
  double* duals = by_row_.data();
  for (int row = bundles_->short_rows; row < rows_.size(); ++row)
    duals[row] = price_of(rows_.own_variable(row));
  tableau_->complete_duals(basic_cost_.data(), duals);
  answer.row_duals.assign(padded(program_->rows), 0.0);
  for (int row = 0; row < rows_.first_cut_row(); ++row)
    answer.row_duals[bundles_->kept_rows[row]] = duals[row];
  answer.cut_duals.clear();
  for (int row = rows_.first_cut_row(); row < rows_.size(); ++row) {
    if (!is_basic(rows_.own_variable(row)))
      answer.cut_duals.push_back({rows_.cut_in(row), duals[row]});
  }
}

void Kernel::read_answer(Answer& answer) {
  answer.values.assign(column_values_.begin(), column_values_.begin() + program_->columns);
  answer.values.resize(padded(program_->columns), 0.0);
  for (int i = 0; i < rows_.size(); ++i) {
    if (is_cut_slack(tableau_->basic(i))) continue;
    const Bundles::Source& source = bundles_->sources[piece_[tableau_->basic(i)]];
    if (source.column >= program_->columns) continue;
    answer.values[source.column] = (basic_value_[i] - source.others) / source.ratio;
  }
  read_duals(answer);
  for (const Bundles::FoldedRow& folded : bundles_->folded_rows) unfold(folded, answer);
}

Basis Kernel::basis() const {
  Basis basis;
  basis.positions.resize(program_->columns + program_->rows);
  const auto mark = [&](int first, int count, const AlignedVector& lower) {
    for (int j = 0; j < count; ++j) {
      basis.positions[first + j] =
          column_values_[first + j] > lower[j] ? Position::at_upper : Position::at_lower;
    }
  };
  mark(0, program_->columns, program_->lower);
  mark(program_->columns, program_->rows, program_->row_lower);
  for (int i = 0; i < rows_.size(); ++i) {
    const int variable = tableau_->basic(i);
    if (is_cut_slack(variable)) continue;
    basis.positions[bundles_->sources[piece_[variable]].column] = Position::basic;
  }
  for (const Bundles::FoldedRow& folded : bundles_->folded_rows) {
    Position& slack = basis.positions[folded.slack.column];
    slack = Position::basic;
    if (!is_held(folded)) continue;
    basis.positions[folded.column] = Position::basic;
    const bool at_upper = slack_is_full(folded) == (folded.slack.when_full == Position::at_upper);
    slack = at_upper ? Position::at_upper : Position::at_lower;
  }
  for (int row = rows_.first_cut_row(); row < rows_.size(); ++row) {
    if (!is_basic(rows_.own_variable(row))) basis.binding_cuts.push_back(rows_.cut_in(row));
  }
  return basis;
}

}  // namespace drsddp::lp
