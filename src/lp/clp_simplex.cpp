#include "lp/clp_simplex.hpp"

#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <cmath>

#include "base/count.hpp"

namespace drsddp::lp {
namespace {

constexpr int kPerturbationOff = 102;
constexpr int kPerturbationOn = 50;
constexpr int kKeepWorkArrays = 1;
constexpr int kReuseFactorisation = 7;

ClpSimplex::Status to_status(Position position) {
  if (position == Position::basic) return ClpSimplex::basic;
  return position == Position::at_upper ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound;
}

Position to_position(ClpSimplex::Status status) {
  if (status == ClpSimplex::basic) return Position::basic;
  return status == ClpSimplex::atUpperBound ? Position::at_upper : Position::at_lower;
}

// CLP does better with no bound than with one that is never reached.
Interval as_given(Interval original, double lower, double upper) {
  return {std::isfinite(original.lower) ? lower : -COIN_DBL_MAX,
          std::isfinite(original.upper) ? upper : COIN_DBL_MAX};
}

void load_program(const ScaledProgram& program, ClpSimplex& model) {
  std::vector<int> indexes;
  std::vector<double> values;
  indexes.reserve(program.by_column.entries.size());
  values.reserve(program.by_column.entries.size());
  for (const Entry& entry : program.by_column.entries) {
    indexes.push_back(entry.index);
    values.push_back(entry.value);
  }
  std::vector<double> lower(program.lower.begin(), program.lower.end());
  std::vector<double> upper(program.columns, COIN_DBL_MAX);
  for (int j = 0; j < program.future_column(); ++j) {
    const Interval bounds =
        as_given(program.original.columns[j].bounds, lower[j], program.upper[j]);
    lower[j] = bounds.lower;
    upper[j] = bounds.upper;
  }
  model.loadProblem(program.columns, program.rows, program.by_column.starts.data(), indexes.data(),
                    values.data(), lower.data(), upper.data(), program.cost.data(), nullptr,
                    nullptr);
  // CLP's simplex cannot run on an empty matrix.
  const int future = program.future_column();
  const double one = 1;
  model.addRow(1, &future, &one, -COIN_DBL_MAX, COIN_DBL_MAX);
}

}  // namespace

Clp::Clp() = default;
Clp::~Clp() = default;

void Clp::configure() {
  model_->setLogLevel(0);
  model_->setRandomSeed(1);
  model_->setMaximumIterations(1000 + 20 * (program_->rows + program_->columns));
  model_->scaling(method_ == ClpMethod::rescaled ? 3 : 0);
  model_->setPerturbation(method_ == ClpMethod::perturbed ? kPerturbationOn : kPerturbationOff);
  model_->setPrimalTolerance(method_ == ClpMethod::loose ? 1e-8 : 1e-9);
  model_->setDualTolerance(method_ == ClpMethod::warm_dual ? 1e-9 : 1e-11);
}

template <typename Call>
void Clp::guarded(const Call& call) {
  try {
    if (!broken_) call();
  } catch (const CoinError&) {
    broken_ = true;
  }
}

void Clp::start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis,
                ClpMethod method, double tie_reward) {
  program_ = &program;
  cuts_ = &cuts;
  method_ = method;
  model_ = std::make_unique<ClpSimplex>();
  loaded_cuts_.clear();
  carried_.clear();
  factorised_ = broken_ = false;
  guarded([&] {
    configure();
    load_program(program, *model_);
    for (int k = 0; k < base::count(program.state_preference); ++k) {
      const int column = program.state_columns[k];
      model_->setObjectiveCoefficient(
          column, program.cost[column] - tie_reward * program.state_preference[k]);
    }
    load_basis(basis);
  });
}

void Clp::load_basis(const Basis& basis) {
  const ScaledProgram& program = *program_;
  model_->createStatus();
  for (const int cut : basis.binding_cuts) load_cut(cut);
  if (broken_ || method_ != ClpMethod::warm_dual || basis.positions.empty()) return;
  for (int j = 0; j < program.columns; ++j)
    model_->setColumnStatus(j, to_status(basis.positions[j]));
  for (int i = 0; i < program.rows; ++i) {
    model_->setRowStatus(i, to_status(basis.positions[program.columns + i]));
  }
  for (int k = 0; k < base::count(loaded_cuts_); ++k) {
    model_->setRowStatus(program.rows + 1 + k, ClpSimplex::atLowerBound);
  }
}

void Clp::set_row_shifts(const AlignedVector& shifts) {
  for (int i = 0; i < program_->rows && !broken_; ++i) {
    const Interval limits =
        as_given(program_->original.rows[i].limits, program_->row_lower[i] - shifts[i],
                 program_->row_upper[i] - shifts[i]);
    model_->setRowBounds(i, limits.lower, limits.upper);
  }
  const std::span<const double> carried = program_->carried(shifts);
  carried_.assign(carried.begin(), carried.end());
  for (int k = 0; k < base::count(loaded_cuts_) && !carried.empty() && !broken_; ++k) {
    model_->setRowLower(program_->rows + 1 + k, cuts_->intercept(loaded_cuts_[k], carried_));
  }
}

bool Clp::load_cut(int cut) {
  if (std::ranges::find(loaded_cuts_, cut) != loaded_cuts_.end()) return false;
  std::vector<int> columns;
  std::vector<double> values;
  for (int k = 0; k < cuts_->states(); ++k) {
    if (cuts_->slopes(cut)[k] == 0) continue;
    columns.push_back(program_->state_columns[k]);
    values.push_back(-cuts_->slopes(cut)[k]);
  }
  if (!cuts_->is_feasibility(cut)) {
    columns.push_back(program_->future_column());
    values.push_back(1);
  }
  guarded([&] {
    if (factorised_) model_->finish();
    model_->addRow(base::count(columns), columns.data(), values.data(),
                   cuts_->intercept(cut, carried_), COIN_DBL_MAX);
    model_->setRowStatus(model_->numberRows() - 1, ClpSimplex::basic);
  });
  loaded_cuts_.push_back(cut);
  factorised_ = false;
  return true;
}

bool Clp::optimise() {
  guarded([this] {
    if (method_ == ClpMethod::warm_dual) {
      model_->dual(0, factorised_ ? kReuseFactorisation : kKeepWorkArrays);
      factorised_ = true;
    } else if (method_ == ClpMethod::barrier) {
      // It crosses over to a basis, from which the dual simplex meets the tolerances and any cuts.
      model_->barrier(true);
      model_->dual();
      method_ = ClpMethod::cold_dual;
    } else if (method_ == ClpMethod::primal) {
      model_->primal();
    } else {
      model_->dual();
    }
    pivots_ += model_->numberIterations();
  });
  return !broken_ && model_->status() == 0;
}

void Clp::read_state(Answer& answer) const {
  const double* values = model_->primalColumnSolution();
  answer.values.assign(values, values + program_->columns);
  answer.values.resize(padded(program_->columns), 0.0);
}

void Clp::read_answer(Answer& answer) const {
  read_state(answer);
  const double* duals = model_->dualRowSolution();
  answer.row_duals.assign(duals, duals + program_->rows);
  answer.row_duals.resize(padded(program_->rows), 0.0);
  answer.cut_duals.clear();
  for (int k = 0; k < base::count(loaded_cuts_); ++k) {
    answer.cut_duals.push_back({loaded_cuts_[k], duals[program_->rows + 1 + k]});
  }
}

Basis Clp::basis() const {
  Basis basis;
  for (int j = 0; j < program_->columns; ++j) {
    basis.positions.push_back(to_position(model_->getColumnStatus(j)));
  }
  for (int i = 0; i < program_->rows; ++i) {
    basis.positions.push_back(to_position(model_->getRowStatus(i)));
  }
  for (int k = 0; k < base::count(loaded_cuts_); ++k) {
    if (model_->getRowStatus(program_->rows + 1 + k) != ClpSimplex::basic) {
      basis.binding_cuts.push_back(loaded_cuts_[k]);
    }
  }
  return basis;
}

}  // namespace drsddp::lp
