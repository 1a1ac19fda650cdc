#pragma once

#include <filesystem>
#include <string>

#include "store/checkpoint.hpp"
#include "store/summary.hpp"
#include "study/case.hpp"

namespace drsddp::app {

/// A header and a table that grows as training goes; or, given a label, a status line alone.
class TrainingDisplay {
 public:
  TrainingDisplay(const study::Case& study_case, std::string label);

  void begin(const io::SavedRun& start, int processes) const;
  void show(const sddp::IterationRecord& row);
  void end(const sddp::IterationRecord& row);

 private:
  void print_row(const sddp::IterationRecord& row);

  const study::Case& case_;
  std::string label_;
  sddp::IterationRecord printed_;
};

/// To stdout: the bounds, the gaps and their caveats.
void print_convergence(const io::RunSummary& summary);

/// To stdout: one line of a footer.
void print_footer_line(const std::string& name, const std::string& value);

/// "2.31 s".
std::string seconds_text(double seconds);

}  // namespace drsddp::app
