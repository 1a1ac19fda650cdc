#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "text/names.hpp"
#include "yaml/config_reader.hpp"
#include "yaml/field.hpp"

namespace drsddp::io::yaml {
namespace {

// A third part is a name or a range of the user's, and may itself hold dots.
std::vector<std::string> key_parts(std::string_view key) {
  std::vector<std::string> parts;
  for (std::size_t dot = 0; parts.size() < 2 && (dot = key.find('.')) != std::string_view::npos;) {
    parts.emplace_back(trimmed(key.substr(0, dot)));
    key.remove_prefix(dot + 1);
  }
  parts.emplace_back(trimmed(key));
  return parts;
}

std::optional<Node> override_value(const Override& change, base::Diagnostics& diagnostics) {
  base::Diagnostics found;
  std::optional<Node> value = parse(change.value, change.option, found);
  for (const base::Diagnostic& error : found.errors) {
    diagnostics.error({change.option},
                      base::concat("in the value of ", change.key, ", ", error.problem),
                      error.remedy);
  }
  // An unset shell variable must not pass for the default.
  if (value && value->kind == Node::Kind::null && name_key(change.value) != "null") {
    diagnostics.error({change.option}, base::concat(in_quotes(change.key), " is given no value"),
                      "Write key=value, or key=null for the default");
    return std::nullopt;
  }
  if (value) relocate(*value, {change.option});
  return value;
}

Node& entry_for(Node& map, const std::string& key, const base::Location& where) {
  map.kind = Node::Kind::map;
  const auto found = std::ranges::find(map.children, keyword(key),
                                       [](const Node& entry) { return keyword(entry.key); });
  if (found != map.children.end()) return *found;
  return map.children.emplace_back(Node{.key = key, .where = where});
}

}  // namespace

void apply_override(Node& root, const Override& change, base::Diagnostics& diagnostics) {
  std::optional<Node> value = override_value(change, diagnostics);
  if (!value) return;
  Node* target = &root;
  for (const std::string& part : key_parts(change.key)) {
    if (target->kind == Node::Kind::scalar || target->kind == Node::Kind::list) {
      diagnostics.error(
          {change.option},
          base::concat(in_quotes(change.key), " cannot be set, as ",
                       target == &root ? "the config" : target->key, " is not a group of keys"),
          "Check the key here and in the config");
      return;
    }
    target = &entry_for(*target, part, {change.option});
  }
  if (value->kind == Node::Kind::null) value->kind = Node::Kind::unset;
  value->key = target->key;
  *target = std::move(*value);
}

}  // namespace drsddp::io::yaml
