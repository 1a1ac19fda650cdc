#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace drsddp::base {

/// Where the user wrote something. `file` may name an option such as "--set"; line 0 is no line.
struct Location {
  std::string file;
  int line = 0;
};

struct Diagnostic {
  Location where;
  std::string problem;
  std::string remedy;
  /// A shell command that carries out the remedy. Optional.
  std::string command = {};
};

/// "file:line: problem. Remedy.", or "... Remedy, run:" and the command on a line of its own.
std::string describe(const Diagnostic& diagnostic);

/// Collects findings so that one run reports them all.
struct Diagnostics {
  std::vector<Diagnostic> errors;
  std::vector<Diagnostic> warnings;  ///< Legal, but probably wrong.
  std::vector<Diagnostic> notes;     ///< Defaults applied, and files or settings not used.

  void error(Location where, std::string problem, std::string remedy);
  void warn(Location where, std::string problem, std::string remedy);
  void note(Location where, std::string problem, std::string remedy = "");
  /// Throws InputError if there is any error.
  void throw_if_errors() const;
};

/// Bad usage or input.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> errors);
  InputError(Location where, std::string problem, std::string remedy);
  const std::vector<Diagnostic>& errors() const { return errors_; }

 private:
  std::vector<Diagnostic> errors_;
};

/// A file could not be written.
class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An LP is infeasible, or no solver could certify an answer to it.
class SolveError : public std::runtime_error {
 public:
  explicit SolveError(const std::string& explanation, std::string mps = "");
  /// The LP in MPS format, or nothing if no single LP is at fault.
  const std::string& mps() const { return mps_; }

 private:
  std::string mps_;
};

}  // namespace drsddp::base
