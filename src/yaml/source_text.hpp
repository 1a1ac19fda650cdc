#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "drsddp/base/errors.hpp"

/// What has to be done to YAML text before the parser sees it, and after the parser has failed.
namespace drsddp::io::yaml {

/// The text with the same lines, made safe to parse: tab indentation becomes spaces. Throws
/// base::InputError if it is past a limit or its indentation is ambiguous.
std::string prepare_source(std::string_view text, const std::string& file);

base::InputError nesting_error(const base::Location& where);

/// The first look-alike of a space or a dash, as web pages and documents have, that stands where
/// YAML needs the plain one.
std::optional<base::Diagnostic> find_pasted_mark(std::string_view text, const std::string& file);

/// The likeliest cause of the parser's `complaint`, in the user's terms.
base::Diagnostic explain_syntax_error(std::string_view text, const base::Location& where,
                                      const std::string& complaint);

}  // namespace drsddp::io::yaml
