#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "drsddp/base/errors.hpp"

namespace drsddp::io {

/// UTF-8, UTF-16, UTF-32 or Windows-1252 bytes as UTF-8 with LF line ends and no byte-order mark;
/// or nothing, with an error about `file`.
std::optional<std::string> decode_text(std::string bytes, const std::string& file,
                                       base::Diagnostics& diagnostics);

/// The text with each byte that is no part of UTF-8 read as Latin-1.
std::string repaired_utf8(std::string_view text);

}  // namespace drsddp::io
