#pragma once

#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/text.hpp"
#include "drsddp/ambiguity/ambiguity.hpp"
#include "drsddp/base/errors.hpp"
#include "store/own_files.hpp"
#include "store/policy_json.hpp"

/// What policy.json and summary.json share. Only their two sources include this.
namespace drsddp::io::policy_files {

using Json = nlohmann::ordered_json;

inline Json versioned_object() { return {{"format_version", kPolicyFormatVersion}}; }

inline std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// The enumerator, from the first to `last`, that `name_of` calls `name`.
template <typename Enum, typename NameOf>
Enum named(const std::string& name, Enum last, const NameOf& name_of) {
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (name_of(static_cast<Enum>(i)) == name) return static_cast<Enum>(i);
  }
  throw std::invalid_argument(base::concat("'", name, "' has no meaning"));
}

inline Json fields_of(const ambiguity::Set& set) {
  Json fields{{"measure", measure_name(set.measure)}, {"radius", set.radius}};
  for (const ambiguity::Parameter& parameter : definition_of(set.measure).parameters) {
    fields[parameter.key] = set.*parameter.member;
  }
  return fields;
}

inline ambiguity::Set set_from(const Json& fields) {
  const std::string name = fields.at("measure").get<std::string>();
  const std::optional<ambiguity::Measure> measure = ambiguity::measure_named(name);
  if (!measure) throw std::invalid_argument(base::concat("'", name, "' has no meaning"));
  return {.measure = *measure,
          .radius = fields.at("radius").get<double>(),
          .weight = fields.value("weight", 0.0),
          .tail = fields.value("tail", 1.0)};
}

/// `read` of the parsed text, which may throw std::invalid_argument. Throws base::InputError for
/// any fault, and for a newer format.
template <typename Read>
auto read_versioned(std::string_view text, const std::string& file, const Read& read,
                    int newest = kPolicyFormatVersion) {
  const auto damaged = [&file](std::string_view cause) {
    cause.remove_prefix(cause.starts_with("[json.") ? cause.find(' ') + 1 : 0);
    return base::InputError({file}, base::concat("the file is damaged: ", cause), kRestoreRemedy);
  };
  try {
    const Json json = Json::parse(text);
    const int version = json.at("format_version").get<int>();
    if (version > newest) {
      throw base::InputError(
          {file},
          base::concat("its format_version is ", version, ", and this drsddp reads up to ", newest),
          "Use the newer drsddp that wrote it");
    }
    return read(json);
  } catch (const Json::exception& error) {
    throw damaged(error.what());
  } catch (const std::invalid_argument& error) {
    throw damaged(error.what());
  }
}

}  // namespace drsddp::io::policy_files
