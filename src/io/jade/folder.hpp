#pragma once

#include <filesystem>
#include <string>

#include "drsddp/base/errors.hpp"
#include "drsddp/hydro/system.hpp"

namespace drsddp::io {

struct FolderOptions {
  enum class LossModel { as_given, none, piecewise, resistive };
  LossModel loss_model = LossModel::as_given;
  std::string scenario;  ///< Files in data_files/<scenario> replace the folder's own.
  bool operator==(const FolderOptions&) const = default;
};

/// Reads a DOASA/JADE data folder, old or new layout. Faults of format go to `diagnostics`;
/// hydro::check_system finds those of meaning.
hydro::System read_jade_folder(const std::filesystem::path& folder, const FolderOptions& options,
                               base::Diagnostics& diagnostics);

}  // namespace drsddp::io
