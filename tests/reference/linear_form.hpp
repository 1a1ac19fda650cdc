#pragma once

#include "support/plain_lp.hpp"

namespace drsddp::reference {

/// A linear form in the LP's columns.
struct Form {
  Form(double value = 0) : constant(value) {}  // NOLINT(google-explicit-constructor)
  double constant;
  testing::PlainLp::Terms terms;
};

inline Form operator*(double factor, Form form) {
  form.constant *= factor;
  for (auto& term : form.terms) term.second *= factor;
  return form;
}
inline Form& operator+=(Form& sum, const Form& more) {
  sum.constant += more.constant;
  for (const auto& [column, value] : more.terms) sum.terms[column] += value;
  return sum;
}
inline Form operator+(Form sum, const Form& more) { return sum += more; }
inline Form operator-(Form sum, const Form& less) { return sum += -1 * less; }

}  // namespace drsddp::reference
