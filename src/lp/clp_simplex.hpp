#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lp/answer.hpp"
#include "lp/cut_pool.hpp"
#include "lp/scaled_program.hpp"

class ClpSimplex;

namespace drsddp::lp {

/// The rungs of the retry ladder, from fastest to most forgiving. The first is only for a large LP
/// with no basis, where pivoting takes time as the square of its size.
enum class ClpMethod { barrier, warm_dual, cold_dual, primal, perturbed, rescaled, loose };

/// CLP behind the same few operations as the kernel.
class Clp {
 public:
  Clp();
  Clp(const Clp&) = delete;
  Clp& operator=(const Clp&) = delete;
  ~Clp();

  /// Builds a new model, so nothing that CLP remembers or has adjusted carries over. Only
  /// warm_dual uses the basis's positions; all load its cuts. `tie_reward` is as for the kernel.
  void start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis,
             ClpMethod method, double tie_reward = 0);
  void set_row_shifts(const AlignedVector& shifts);
  /// False if the cut is already a row.
  bool load_cut(int cut);
  /// False if CLP finds no optimum within its iteration cap, or has thrown since `start`.
  bool optimise();

  void read_state(Answer& answer) const;
  void read_answer(Answer& answer) const;
  Basis basis() const;
  std::int64_t pivots() const { return pivots_; }

 private:
  void configure();
  void load_basis(const Basis& basis);
  /// CoinError is no std::exception, so nothing above would catch it.
  template <typename Call>
  void guarded(const Call& call);

  const ScaledProgram* program_ = nullptr;
  const CutPool* cuts_ = nullptr;
  ClpMethod method_ = ClpMethod::warm_dual;
  std::unique_ptr<ClpSimplex> model_;
  std::vector<int> loaded_cuts_;
  std::vector<double> carried_;
  bool factorised_ = false;
  bool broken_ = false;
  std::int64_t pivots_ = 0;
};

}  // namespace drsddp::lp
