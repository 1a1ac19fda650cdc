#pragma once

#include <functional>
#include <span>

#include "drsddp/base/solve_counts.hpp"
#include "lp/certificate.hpp"
#include "lp/clp_simplex.hpp"
#include "lp/kernel.hpp"

namespace drsddp::lp {

/// Every row's activity basic. Unlike an empty Basis, it lets the kernel make the cold solve.
Basis slack_basis(const ScaledProgram& program);

/// The columns that cost nothing and run both ways, as a grid's flows do. Few of them end at a
/// bound. The kernel fills it up with rows' activities.
Basis crash_basis(const ScaledProgram& program);

/// Solves one program for a run of parameter values, each warm from the last. The kernel goes
/// first, then CLP down its retry ladder, until an answer earns a certificate. Results depend only
/// on the calls since `start`. One thread uses a Solver at a time.
class Solver {
 public:
  explicit Solver(bool use_kernel);

  /// Makes CLP try its barrier method first, which suits a very large LP that has no basis.
  void prefer_barrier() { prefers_barrier_ = true; }

  /// The program and the pool must stay alive, and unchanged, until the next `start`.
  void start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis);

  /// False if there is no certified optimum; `least_violation` tells whether any point is feasible.
  [[nodiscard]] bool solve(std::span<const double> parameters);
  /// The same, but of the equally cheap values it takes those that the program prefers, so that the
  /// state does not depend on the basis. They earn the same certificate, from the same duals.
  [[nodiscard]] bool decide(std::span<const double> parameters);
  /// The same as `solve`, with each one-sided row a little looser. That settles duals at a kink.
  [[nodiscard]] bool solve_eased(std::span<const double> parameters);
  /// The same as `solve`, for the duals alone: if the last solve's are still optimal they stand,
  /// and the values and costs mean nothing until the next solve.
  [[nodiscard]] bool solve_for_duals(std::span<const double> parameters);

  // Of the last successful solve, in the program's original units.

  /// The cost of the values, future included.
  double primal_cost() const { return certificate_.primal_cost() * program_->cost_unit; }
  /// The optimum at any p' in range is at least lower_bound + sum of slope(k) * (p'[k] - p[k]).
  double lower_bound() const { return certificate_.lower_bound() * program_->cost_unit; }
  double slope(int parameter) const;
  /// The same for a carried state, which has no range to keep.
  double carried_slope(int state) const;
  std::span<const double> carried() const { return program_->carried(shifts_); }
  /// Before its weight.
  double future_cost() const { return certificate_.future_cost() * program_->cost_unit; }
  double value(int column) const { return answer_.values[column] * program_->column_unit[column]; }
  double dual(int row) const {
    return answer_.row_duals[row] * program_->cost_unit / program_->row_unit[row];
  }
  Basis basis() const;

  base::SolveCounts counts() const;

  /// Lets a test spoil the kernel's answers before the certificate sees them.
  void tamper_with_kernel(std::function<void(Answer&)> tamper) { tamper_ = std::move(tamper); }

 private:
  /// What holds the latest basis. After breaking a tie it is saved, and the kernel has another that
  /// is as good.
  enum class Holder { saved, kernel, clp, saved_and_rewarded_kernel };
  /// An answer that is near is feasible, and taken only as a last resort.
  enum class Verdict { failed, near, certified };

  bool solve_shifted(std::span<const double> parameters, bool breaking_ties);
  void break_ties(const ScaledProgram& program);
  template <typename Simplex>
  bool optimise_under_cuts(Simplex& simplex, const ScaledProgram& program);
  template <typename Simplex>
  Verdict attempt(Simplex& simplex, const ScaledProgram& program);
  bool solve_with_kernel();
  bool solve_with_clp(const ScaledProgram& program);

  bool use_kernel_;
  bool prefers_barrier_ = false;
  const ScaledProgram* program_ = nullptr;
  const CutPool* cuts_ = nullptr;
  Holder holder_ = Holder::saved;
  Basis saved_;
  Kernel kernel_;
  Clp clp_;
  Certificate certificate_;
  AlignedVector shifts_;
  Answer answer_;
  base::SolveCounts counts_;
  std::function<void(Answer&)> tamper_;
};

}  // namespace drsddp::lp
