#include "lp/solver.hpp"

#include <type_traits>

namespace drsddp::lp {

Basis slack_basis(const ScaledProgram& program) {
  Basis basis;
  basis.positions.resize(program.columns, Position::at_lower);
  basis.positions.resize(program.columns + program.rows, Position::basic);
  return basis;
}

Basis crash_basis(const ScaledProgram& program) {
  Basis basis{std::vector(program.columns + program.rows, Position::at_lower)};
  for (int j = 0; j < program.columns; ++j) {
    if (program.cost[j] == 0 && program.lower[j] < 0 && program.upper[j] > 0)
      basis.positions[j] = Position::basic;
  }
  return basis;
}

Solver::Solver(bool use_kernel) : use_kernel_(use_kernel) {
  [[maybe_unused]] static const InstructionSet kChosenOnce = active_instruction_set =
      preferred_instruction_set();
}

void Solver::start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis) {
  program_ = &program;
  cuts_ = &cuts;
  saved_ = basis;
  holder_ = Holder::saved;
}

Basis Solver::basis() const {
  if (holder_ == Holder::kernel) return kernel_.basis();
  return holder_ == Holder::clp ? clp_.basis() : saved_;
}

base::SolveCounts Solver::counts() const {
  base::SolveCounts counts = counts_;
  counts.pivots = kernel_.pivots() + clp_.pivots();
  return counts;
}

double Solver::slope(int parameter) const {
  double sum = 0;
  for (const Entry& entry : program_->by_parameter[parameter]) {
    sum -= entry.value * answer_.row_duals[entry.index];
  }
  return sum * program_->cost_unit;
}

double Solver::carried_slope(int state) const {
  double sum = 0;
  for (const Entry& dual : answer_.cut_duals) {
    sum += dual.value * cuts_->carried_slopes(dual.index)[state];
  }
  return sum * program_->cost_unit;
}

// Re-solves while the pool holds a violated cut, and reads the answer.
template <typename Simplex>
bool Solver::optimise_under_cuts(Simplex& simplex, const ScaledProgram& program) {
  const int most_rounds = 100 + 10 * cuts_->size();
  simplex.set_row_shifts(shifts_);
  for (int round = 0; round < most_rounds; ++round) {
    if (!simplex.optimise()) return false;
    simplex.read_state(answer_);
    const int violated = certificate_.find_violated_cut(program, *cuts_, carried(), answer_);
    if (violated >= 0 && simplex.load_cut(violated)) continue;
    simplex.read_answer(answer_);
    return true;
  }
  return false;
}

template <typename Simplex>
Solver::Verdict Solver::attempt(Simplex& simplex, const ScaledProgram& program) {
  if (!optimise_under_cuts(simplex, program)) return Verdict::failed;
  if (std::is_same_v<Simplex, Kernel> && tamper_) {
    tamper_(answer_);
    certificate_.find_violated_cut(program, *cuts_, carried(), answer_);
  }
  if (certificate_.accepts(program, *cuts_, shifts_, answer_)) return Verdict::certified;
  return certificate_.nearly_accepts() ? Verdict::near : Verdict::failed;
}

bool Solver::solve_with_kernel() {
  if (holder_ == Holder::clp) saved_ = clp_.basis();
  const bool is_ready = holder_ == Holder::kernel ||
                        (holder_ == Holder::saved_and_rewarded_kernel && kernel_.set_tie_reward(0));
  if (!is_ready) kernel_.start(*program_, *cuts_, saved_);
  holder_ = Holder::kernel;
  const auto solve = [this] { return attempt(kernel_, *program_) == Verdict::certified; };
  if (solve()) return true;
  // Most failures are rounding that has built up in the inverse or the values.
  const auto solve_refined = [&] {
    kernel_.refine_values();
    return solve();
  };
  if (solve_refined()) return true;
  kernel_.start(*program_, *cuts_, kernel_.basis());
  return solve() || solve_refined();
}

bool Solver::solve_with_clp(const ScaledProgram& program) {
  const auto attempt_by = [&](ClpMethod method) {
    if (holder_ != Holder::clp) clp_.start(program, *cuts_, saved_, method);
    holder_ = Holder::saved;
    return attempt(clp_, program);
  };
  const auto accept = [&](ClpMethod method) {
    ++counts_.clp_solves;
    // A model that needed help, or belongs to a temporary program, is not kept.
    if (method == ClpMethod::warm_dual && &program == program_) {
      holder_ = Holder::clp;
    } else {
      saved_ = clp_.basis();
    }
    return true;
  };
  if (prefers_barrier_ && attempt_by(ClpMethod::barrier) == Verdict::certified)
    return accept(ClpMethod::barrier);
  std::optional<ClpMethod> near;
  for (const ClpMethod method : {ClpMethod::warm_dual, ClpMethod::cold_dual, ClpMethod::primal,
                                 ClpMethod::perturbed, ClpMethod::rescaled, ClpMethod::loose}) {
    const Verdict verdict = attempt_by(method);
    if (verdict == Verdict::near) near = method;
    if (verdict == Verdict::certified || near == ClpMethod::loose) return accept(method);
    ++counts_.clp_retries;
  }
  // The last rung is not always the one that comes nearest.
  return near && attempt_by(*near) != Verdict::failed && accept(*near);
}

// A small reward for the preferred states picks among the optima. Its values stand only if the true
// duals certify them: otherwise it outweighed a real difference, and a smaller one is tried.
void Solver::break_ties(const ScaledProgram& program) {
  if (program.state_preference.empty()) return;
  const bool by_kernel = holder_ == Holder::kernel;
  const Answer optimum = answer_;
  saved_ = basis();
  holder_ = Holder::saved;
  for (const double tie_reward : {1e-4, 1e-6, 1e-8}) {
    if (!by_kernel) {
      clp_.start(program, *cuts_, saved_, ClpMethod::warm_dual, tie_reward);
    } else if (!kernel_.set_tie_reward(tie_reward)) {
      kernel_.start(program, *cuts_, saved_, tie_reward);
    }
    if (!(by_kernel ? optimise_under_cuts(kernel_, program) : optimise_under_cuts(clp_, program)))
      continue;
    answer_.row_duals = optimum.row_duals;
    answer_.cut_duals = optimum.cut_duals;
    if (!certificate_.accepts(program, *cuts_, shifts_, answer_)) continue;
    if (by_kernel) holder_ = Holder::saved_and_rewarded_kernel;
    return;
  }
  answer_ = optimum;
  certificate_.find_violated_cut(program, *cuts_, carried(), answer_);
  certificate_.accepts(program, *cuts_, shifts_, answer_);
}

bool Solver::solve_shifted(std::span<const double> parameters, bool breaking_ties) {
  const auto finish = [&](const ScaledProgram& program, bool solved) {
    if (solved && breaking_ties) break_ties(program);
    return solved;
  };
  if (!program_->covers(parameters)) {
    saved_ = basis();
    holder_ = Holder::saved;
    const ScaledProgram wider = widened(*program_, parameters);
    return finish(wider, solve_with_clp(wider));
  }
  if (holder_ == Holder::saved && saved_.positions.empty() && program_->bundles.needs_factors &&
      use_kernel_ && !prefers_barrier_)
    saved_ = crash_basis(*program_);
  const bool warm = holder_ != Holder::saved || !saved_.positions.empty();
  if (use_kernel_ && warm) {
    if (solve_with_kernel()) {
      ++counts_.kernel_solves;
      return finish(*program_, true);
    }
    ++counts_.kernel_rejections;
    holder_ = Holder::saved;
  }
  return finish(*program_, solve_with_clp(*program_));
}

bool Solver::solve(std::span<const double> parameters) {
  program_->row_shifts(parameters, shifts_);
  return solve_shifted(parameters, false);
}

bool Solver::solve_for_duals(std::span<const double> parameters) {
  program_->row_shifts(parameters, shifts_);
  if (holder_ == Holder::kernel && program_->covers(parameters)) {
    kernel_.set_row_shifts(shifts_);
    kernel_.read_state(answer_);
    if (kernel_.is_optimal() && kernel_.keeps_folded_rows(answer_) &&
        certificate_.find_violated_cut(*program_, *cuts_, carried(), answer_) < 0)
      return true;
  }
  return solve_shifted(parameters, false);
}

bool Solver::decide(std::span<const double> parameters) {
  program_->row_shifts(parameters, shifts_);
  return solve_shifted(parameters, true);
}

bool Solver::solve_eased(std::span<const double> parameters) {
  constexpr double kEase = 1e-5;
  program_->row_shifts(parameters, shifts_);
  for (int i = 0; i < program_->rows; ++i) {
    const Interval limits = program_->original.rows[i].limits;
    if (limits.upper == kInfinity) shifts_[i] += kEase;
    if (limits.lower == -kInfinity) shifts_[i] -= kEase;
  }
  return solve_shifted(parameters, false);
}

}  // namespace drsddp::lp
