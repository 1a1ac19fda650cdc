#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "text/names.hpp"
#include "yaml/config_reader.hpp"
#include "yaml/field.hpp"

namespace drsddp::io::yaml {
namespace {

// A third part is a name or a range of the user's, and may itself hold dots. Only the keys that
// hold part of another file go deeper.
std::vector<std::string> key_parts(std::string_view key) {
  const std::string first = keyword(key.substr(0, key.find('.')));
  const bool is_deep = first == "changes" || first == "cases";
  std::vector<std::string> parts;
  for (std::size_t dot = 0;
       (is_deep || parts.size() < 2) && (dot = key.find('.')) != std::string_view::npos;) {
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

void replace_entry(Node& map, const Node& entry) {
  Node& target = entry_for(map, entry.key, entry.where) = entry;
  if (target.kind == Node::Kind::null) target.kind = Node::Kind::unset;
}

/// Makes `changes` a list that ends with `layer`, which is then laid over all the others.
void add_changes(Node& changes, Node layer) {
  if (changes.kind != Node::Kind::list) {
    Node list{.kind = Node::Kind::list, .key = "changes", .where = changes.where};
    if (changes.kind != Node::Kind::null && changes.kind != Node::Kind::unset)
      list.children.push_back(std::move(changes));
    changes = std::move(list);
  }
  if (layer.kind != Node::Kind::list) return changes.children.push_back(std::move(layer));
  std::ranges::move(layer.children, std::back_inserter(changes.children));
}

void lay_key_of_case(const Field& field, Node& root) {
  const Node& given = field.node();
  const std::string key = keyword(given.key);
  Node& target = entry_for(root, given.key, given.where);
  if (key == "cases" || key == "output") {
    field.reject("cannot differ between cases", "Remove it");
  } else if (key == "changes" && given.kind != Node::Kind::null) {
    add_changes(target, given);
  } else if (given.kind == Node::Kind::map && target.kind == Node::Kind::map) {
    for (const Node& entry : given.children) replace_entry(target, entry);
  } else {
    replace_entry(root, given);
  }
}

}  // namespace

void apply_case(Node& root, const std::string& name, base::Diagnostics& diagnostics) {
  const Node cases = entry_for(root, "cases", {});
  for (const Field& each : Field(&cases, "cases", diagnostics).entries()) {
    if (each.node().key != name) continue;
    for (const Field& field : each.entries()) lay_key_of_case(field, root);
  }
}

void apply_override(Node& root, const Override& change, base::Diagnostics& diagnostics) {
  std::optional<Node> value = override_value(change, diagnostics);
  if (!value) return;
  Node* target = &root;
  for (const std::string& part : key_parts(change.key)) {
    if (target->kind == Node::Kind::list && keyword(target->key) == "changes")
      target = &target->children.emplace_back(Node{.where = {change.option}});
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
