#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>

#include "drsddp/base/errors.hpp"

/// Strict reading of the JSON that SDDP.jl and JADE write.
namespace drsddp::io::sddp_jl {

using Json = nlohmann::json;

/// Caught by `with_json`, which knows whose fault it is.
struct Fault {
  std::string problem;
  std::string remedy = "Use the file as SDDP.jl or JADE wrote it";
};

/// Runs `read` on the file's JSON, and reports any fault in it.
void with_json(const std::filesystem::path& file, base::Diagnostics& diagnostics,
               const std::function<void(const Json&)>& read);

/// Throws Fault if it is missing or of another type.
const Json& member(const Json& object, const char* key, bool (Json::*has_type)() const noexcept);

}  // namespace drsddp::io::sddp_jl
