#pragma once

#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"

namespace drsddp::hydro {

/// A constant plus a sum of terms.
struct Expression {
  double constant = 0;
  std::vector<model::Term> terms;

  /// Adds `factor` times `other`.
  void add(const Expression& other, double factor = 1) {
    if (factor == 0) return;
    constant += factor * other.constant;
    for (const model::Term& term : other.terms) {
      terms.push_back({term.index, factor * term.coefficient});
    }
  }

  double at(std::span<const double> values) const {
    double sum = constant;
    for (const model::Term& term : terms) sum += term.coefficient * values[term.index];
    return sum;
  }
};

template <typename Value>
using ByBlock = std::vector<Value>;

/// A flow or a power. A block of no hours is not in the LP, and all its quantities are 0.
using Rate = ByBlock<Expression>;

inline void add_rate(Rate& sum, const Rate& more, double factor = 1) {
  sum.resize(more.size());
  for (std::size_t b = 0; b < more.size(); ++b) sum[b].add(more[b], factor);
}

}  // namespace drsddp::hydro
