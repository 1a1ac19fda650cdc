#pragma once

#include <span>
#include <string>
#include <utility>

#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/train.hpp"
#include "workflow/wording.hpp"

namespace drsddp::workflow {

/// Hears how the work goes, on the thread that asked for it. This base class ignores it all.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void on_notes(std::span<const base::Diagnostic> /*notes*/) {}
  virtual void on_warnings(std::span<const base::Diagnostic> /*warnings*/) {}
  /// A line worth keeping.
  virtual void on_progress(const std::string& /*text*/) {}
  /// A passing count, which may come often.
  virtual void on_step(const std::string& /*text*/, int /*done*/, int /*total*/) {}

  /// `label` is empty unless the policy is one of several. Rows count the runs before a resume.
  virtual void on_training_start(const std::string& /*label*/, int /*iterations*/) {}
  virtual void on_iteration(const sddp::IterationRecord& /*row*/) {}
  virtual void on_training_end(const sddp::IterationRecord& /*row*/) {}

  /// Asked between iterations, sequences, and stages bounded or valued. Yes ends in Interrupted.
  virtual bool should_stop() { return false; }
  /// Brackets the work that a stop would save, and that is better not ended from outside.
  virtual void on_saving_work(bool /*begins*/) {}

  /// Passes on the notes and warnings, then throws base::InputError if there is any error.
  void report(const base::Diagnostics& found) {
    warning_count_ += static_cast<int>(found.warnings.size());
    on_notes(found.notes);
    on_warnings(found.warnings);
    found.throw_if_errors();
  }
  void note(const base::Diagnostic& found) { report({.notes = {found}}); }
  void warn(const base::Diagnostic& found) { report({.warnings = {found}}); }
  int warning_count() const { return warning_count_; }

  /// Of the system last loaded, for showing its results.
  const Wording& wording() const { return wording_; }
  void set_wording(Wording wording) { wording_ = std::move(wording); }

 private:
  Wording wording_;
  int warning_count_ = 0;
};

/// The observer asked for a stop. The message says what is saved, and how to go on.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace drsddp::workflow
