#pragma once

#include <filesystem>

#include "results/staged_folder.hpp"
#include "study/case.hpp"
#include "study/tuning.hpp"

namespace drsddp::io {

inline constexpr const char* kTuningFolder = "tune";
inline constexpr const char* kTunedConfig = "tuned.yaml";

/// The files of a cross-validation, which replace an earlier one's together at `commit`.
/// Throws base::WriteError.
class TuningFolder {
 public:
  TuningFolder(const std::filesystem::path& folder, const study::Case& study_case,
               bool by_model = false);

  /// Keeps the cuts of a policy that was trained without one fold, so that they can be audited.
  void add(const study::FoldPolicy& trained) const;
  void commit(const study::Tuning& tuning);

 private:
  const study::Case& case_;
  bool by_model_;
  StagedFolder folder_;
};

}  // namespace drsddp::io
