#include "drsddp/base/errors.hpp"

#include <utility>

#include "base/text.hpp"

namespace drsddp::base {
namespace {

std::string as_sentence(std::string text) {
  // Only a name from a faulty file makes a sentence so long, and its ends say what is wrong.
  constexpr std::size_t kLongest = 1500;
  constexpr std::size_t kKeptAtEachEnd = 150;
  if (text.size() > kLongest) {
    const auto letter_start = [&](std::size_t at) {
      while (at > 0 && (text[at] & 0xC0) == 0x80) --at;
      return at;
    };
    text = concat(text.substr(0, letter_start(kKeptAtEachEnd)), " ... ",
                  text.substr(letter_start(text.size() - kKeptAtEachEnd)));
  }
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
  if (!diagnostic.command.empty())
    return concat(text, ' ', diagnostic.remedy, ", run:\n    ", diagnostic.command);
  return diagnostic.remedy.empty() ? text : concat(text, ' ', as_sentence(diagnostic.remedy));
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
