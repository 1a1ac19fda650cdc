#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/system.hpp"
#include "yaml/document.hpp"

/// The YAML system file, which docs/system.md describes.
namespace drsddp::io {

/// Faults of format go to `diagnostics`. If there are none, hydro::check_system is left to find
/// those of meaning; otherwise it is run here on the parts that could be read.
hydro::System read_system_file(const std::filesystem::path& file, base::Diagnostics& diagnostics);

/// The same, from the tree of that file.
hydro::System read_system(const yaml::Node& root, const std::filesystem::path& file,
                          base::Diagnostics& diagnostics);

/// Lays a config's `changes` over a system: one group of its keys, or a list of such, in turn. The
/// paths in them are from the current directory. hydro::check_system is left to judge the result.
void apply_changes(const yaml::Node& changes, hydro::System& system,
                   base::Diagnostics& diagnostics);

/// Null if the file, or its `calendar`, cannot be read.
const hydro::Calendar* calendar_of_system_file(const std::filesystem::path& file);

struct NamedText {
  std::string name;  ///< Of a file, without a folder.
  std::string text;
};

/// The files that read back as exactly `system`, which must have passed hydro::check_system: a CSV
/// file `<stem>-<quantity>.csv` for each kind of long series, and last `<stem>.yaml`, headed by
/// `comment`.
std::vector<NamedText> system_files(const hydro::System& system, const std::string& stem,
                                    std::string_view comment = "");

/// Writes those files, the YAML one as `file`. Throws base::WriteError.
void write_system_file(const hydro::System& system, const std::filesystem::path& file,
                       std::string_view comment = "");

}  // namespace drsddp::io
