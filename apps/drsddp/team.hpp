#pragma once

#include <memory>

#include "drsddp/sddp/train.hpp"
#include "study/case.hpp"

/// Training by several processes. The first alone prints, locks and writes; the rest assist it.
namespace drsddp::app {

/// The first process's hold on its assistants, if it has any. They wait until `train` is called or
/// this object ends, so a failure before training leaves none hanging.
class Team {
 public:
  Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  int size() const { return cluster_ ? cluster_->size() : 1; }

  /// sddp::train, at most once. Throws base::InputError if an assistant read another case.
  sddp::TrainingResult train(const study::Case& study_case, sddp::TrainingOptions options,
                             sddp::TrainingState start);

 private:
  std::unique_ptr<sddp::Cluster> cluster_;
  bool called_ = false;
};

/// The whole run of every other process. It throws only what the first cannot know of.
void assist(int argc, const char* const* argv);

}  // namespace drsddp::app
