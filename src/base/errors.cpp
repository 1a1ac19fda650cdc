#include "drsddp/base/errors.hpp"

#include <utility>

#include "drsddp/base/text.hpp"

namespace drsddp::base {
namespace {

std::string as_sentence(const std::string& text) {
  return text.ends_with('.') || text.ends_with('?') ? text : text + '.';
}

std::string describe_all(const std::vector<Diagnostic>& diagnostics) {
  std::vector<std::string> lines;
  lines.reserve(diagnostics.size());
  for (const Diagnostic& diagnostic : diagnostics) lines.push_back(describe(diagnostic));
  return join(lines, "\n");
}

}  // namespace

std::string describe(const Diagnostic& diagnostic) {
  std::string text = diagnostic.where.file;
  if (diagnostic.where.line > 0) text += concat(':', diagnostic.where.line);
  if (!text.empty()) text += ": ";
  text += as_sentence(diagnostic.problem);
  if (!diagnostic.remedy.empty()) text += concat(' ', as_sentence(diagnostic.remedy));
  return text;
}

void Diagnostics::error(Location where, std::string problem, std::string remedy) {
  errors.push_back({std::move(where), std::move(problem), std::move(remedy)});
}

void Diagnostics::warn(Location where, std::string problem, std::string remedy) {
  warnings.push_back({std::move(where), std::move(problem), std::move(remedy)});
}

void Diagnostics::note(Location where, std::string problem, std::string remedy) {
  notes.push_back({std::move(where), std::move(problem), std::move(remedy)});
}

void Diagnostics::throw_if_errors() const {
  if (!errors.empty()) throw InputError(errors);
}

InputError::InputError(std::vector<Diagnostic> errors)
    : std::runtime_error(describe_all(errors)), errors_(std::move(errors)) {}

InputError::InputError(Location where, std::string problem, std::string remedy)
    : InputError(
          std::vector<Diagnostic>{{std::move(where), std::move(problem), std::move(remedy)}}) {}

SolveError::SolveError(const std::string& explanation, std::string mps)
    : std::runtime_error(explanation), mps_(std::move(mps)) {}

}  // namespace drsddp::base
