#pragma once

#include <optional>

#include "system/system.hpp"
#include "yaml/config.hpp"

namespace drsddp::io {

struct DeckCase {
  hydro::System system;
  Config config;
};

/// `index` is the deck's caso.dat. Nothing, with the first error that was met, if it cannot be
/// read. What is not used goes to the notes and warnings.
std::optional<DeckCase> read_deck(const std::filesystem::path& index,
                                  base::Diagnostics& diagnostics);

}  // namespace drsddp::io
