#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

#include "drsddp/base/errors.hpp"
#include "jade/folder.hpp"
#include "support/files.hpp"

namespace drsddp::testing {

enum class Layout { older, newer };

/// A copy, free to edit, of the synthetic data folder beside this file. The newer layout has the
/// older files as well, as folders often do.
class SmallFolder : public ScratchDir {
 public:
  explicit SmallFolder(Layout layout = Layout::newer) {
    std::filesystem::copy(source_dir() / "tests/jade/folder", path());
    if (layout == Layout::newer) return;
    for (const char* file : {"demand_response.csv", "fixed_generation.csv", "generator_outages.csv",
                             "line_outages.csv"}) {
      std::filesystem::remove(path() / file);
    }
  }

  /// Replaces the first `from` in the file; an empty one is at the end.
  void edit(const std::string& file, const std::string& from, const std::string& to) const {
    std::string text = read_bytes(path() / file);
    const std::size_t at = from.empty() ? text.size() : text.find(from);
    if (at == std::string::npos) throw std::logic_error(file + " has no " + from);
    write(file, text.replace(at, from.size(), to));
  }

  /// Throws base::InputError.
  hydro::System system(const io::FolderOptions& options = {}) const {
    base::Diagnostics diagnostics;
    hydro::System read = io::read_jade_folder(path(), options, diagnostics);
    diagnostics.throw_if_errors();
    return read;
  }

  base::Diagnostics findings(const io::FolderOptions& options = {}) const {
    base::Diagnostics diagnostics;
    io::read_jade_folder(path(), options, diagnostics);
    return diagnostics;
  }
};

}  // namespace drsddp::testing
