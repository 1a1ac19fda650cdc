#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Binary records that show whether they were written whole.
namespace drsddp::io {

/// The payload between its length and its checksum.
std::string framed(std::string_view payload);

/// Takes the frame at the front of `bytes` and returns its payload; or nothing, if it is torn.
std::optional<std::string_view> take_frame(std::string_view& bytes);

}  // namespace drsddp::io
