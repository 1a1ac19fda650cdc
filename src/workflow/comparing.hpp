#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/folder_lock.hpp"
#include "workflow/training_run.hpp"

namespace drsddp::workflow {

/// Trains policies into folders of their own, simulates each, and compares them with the first.
class Contenders {
 public:
  struct Entry {
    std::string name;
    std::string label;  ///< For messages.
    std::string folder;
    std::vector<inflows::FitStatistic> inflow_fit;  ///< Of its case, if that is already known.
    /// That of the policy whose cuts this one starts from, which it must not end below.
    std::optional<double> inherited_bound;
  };

  /// Locks the base's output folder. Throws base::InputError if its settings allow no comparison.
  Contenders(const Study& request, const LoadedCase& base, bool force);

  /// The sequences must pair up with those of the others.
  sddp::Policy add(const Entry& entry, LoadedCase own, const study::Sequences& sequences);
  const std::vector<io::ComparedPolicy>& rows() const { return rows_; }
  /// The command and its own arguments are for a warning that says how to settle the policies.
  Comparison finish(const study::Sequences& sequences, const std::string& command,
                    const std::string& arguments);

 private:
  const Study& request_;
  const io::Config& base_;
  bool force_;
  std::optional<io::FolderLock> lock_;
  std::vector<io::ComparedPolicy> rows_;
  std::vector<std::vector<study::SequenceTotals>> totals_;
  study::FailedSequences failed_;
  std::optional<base::Diagnostic> audit_warning_;
};

/// `--radii`, ascending from 0.
std::vector<study::Radius> read_radii(const std::string& text, const study::Settings& settings,
                                      base::Diagnostics& diagnostics);
/// What the risk measure calls its size: "radius" or "weight".
std::string radius_noun(const study::Settings& settings);
/// "radius 2/m".
std::string radius_label(const study::Settings& settings, study::Radius radius);

}  // namespace drsddp::workflow
