#include "results/staged_folder.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/text.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::io {
namespace {

void writing_folder(const std::filesystem::path& folder, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::filesystem::filesystem_error& error) {
    throw base::WriteError(
        base::concat("cannot write the folder ", folder.string(), ": ", error.code().message()));
  }
}

}  // namespace

StagedFolder::StagedFolder(const std::filesystem::path& target, std::vector<std::string> results)
    : results_(std::move(results)) {
  writing_folder(target, [&] {
    target_ = std::filesystem::weakly_canonical(target);
    const std::string hidden = '.' + target_.filename().string();
    staged_ = target_.parent_path() / (hidden + ".partial");
    replaced_ = target_.parent_path() / (hidden + ".replaced");
    // Clears up after a run that was killed, perhaps between the two renames of `commit`.
    if (exists(replaced_) && !exists(target_)) std::filesystem::rename(replaced_, target_);
    discard(replaced_);
    discard(staged_);
    create_directories(staged_);
  });
}

StagedFolder::~StagedFolder() { discard(staged_); }

TableSink StagedFolder::sink() {
  return [this](const ResultTable& piece) {
    if (!tables_.contains(piece.name)) tables_.emplace(piece.name, staged_ / (piece.name + ".csv"));
    tables_.at(piece.name).append(piece);
  };
}

void StagedFolder::commit() {
  using Options = std::filesystem::copy_options;
  for (auto& [name, file] : tables_) file.commit();
  writing_folder(target_, [&] {
    if (exists(target_)) {
      for (const auto& entry : std::filesystem::directory_iterator(target_)) {
        const std::filesystem::path name = entry.path().filename();
        if (std::ranges::count(results_, name.string()) > 0 || name.string().starts_with(".nfs"))
          continue;
        std::filesystem::copy(entry, staged_ / name, Options::recursive | Options::copy_symlinks);
      }
      std::filesystem::rename(target_, replaced_);
    }
    std::filesystem::rename(staged_, target_);
    discard(replaced_);
  });
}

}  // namespace drsddp::io
