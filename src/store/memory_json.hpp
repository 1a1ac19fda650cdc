#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "inflows/memory_model.hpp"

/// A memory model as JSON text. Catchments go by name, so their order in a system does not count.
namespace drsddp::io {

std::string memory_json(const inflows::MemoryModel& model);

/// Throws std::invalid_argument, or the JSON library's exception, for any fault.
inflows::MemoryModel parse_memory_json(std::string_view text, int seasons);

std::string fingerprint_of(const inflows::MemoryModel& model);

/// The model over the same catchments in another order and spelling. None if they are others.
std::optional<inflows::MemoryModel> reordered(inflows::MemoryModel model,
                                              std::span<const std::string> catchments);

}  // namespace drsddp::io
