#include <algorithm>
#include <cstdlib>
#include <functional>
#include <set>
#include <sstream>

#include "base/text.hpp"
#include "text/files.hpp"
#include "yaml/config_reader.hpp"
#include "yaml/schemas.hpp"
#include "yaml/support.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::testing {
namespace {

using Tree = io::yaml::Node;
using KeySet = std::set<std::string>;

const Tree* member(const Tree& map, const std::string& key) {
  for (const Tree& entry : map.children) {
    if (entry.key == key) return &entry;
  }
  return nullptr;
}

/// Tells a thing that is measured in water from one in energy.
bool could_be(const Tree& value, const Tree& schema) {
  const Tree* properties = member(schema, "properties");
  const Tree* required = member(schema, "required");
  if (properties == nullptr || required == nullptr) return true;
  return std::ranges::all_of(
             value.children,
             [&](const Tree& given) { return member(*properties, given.key) != nullptr; }) &&
         std::ranges::all_of(required->children,
                             [&](const Tree& key) { return member(value, key.text) != nullptr; });
}

Tree loaded_tree(const std::filesystem::path& file) {
  base::Diagnostics found;
  Tree root = io::yaml::load(file, found).value_or(Tree{});
  found.throw_if_errors();
  return root;
}

/// Walks a sample file beside its schema. Wherever the schema has fixed keys, it adds a key that
/// resembles none, so that the reader lists the keys that it knows there.
class SchemaComparison {
 public:
  using Reader = std::function<void(const Tree&, base::Diagnostics&)>;

  SchemaComparison(const std::string& kind, Reader reader)
      : schema_(loaded_tree(source_dir() / "data/schemas" / (kind + ".schema.json"))),
        manual_(read_bytes(source_dir() / "docs" / (kind + ".md")) +
                read_bytes(source_dir() / "docs/grid.md")),
        reader_(std::move(reader)) {}

  void run(std::initializer_list<const char*> samples) {
    for (const char* name : samples) {
      sample_ = loaded_tree(yaml_sample(name));
      walk(sample_, schema_);
    }
    expect_all_compared(schema_);
  }

 private:
  KeySet keys_of_reader(Tree& map) {
    constexpr std::string_view kLead = "the keys here are ";
    map.children.push_back(
        {.kind = Tree::Kind::scalar, .key = "qqqqqqqqqqqq", .text = "1", .where = map.where});
    base::Diagnostics found;
    reader_(sample_, found);
    map.children.pop_back();
    KeySet keys;
    for (const base::Diagnostic& error : found.errors) {
      const std::size_t lead = error.remedy.find(kLead);
      if (lead == std::string::npos) continue;
      std::istringstream list(error.remedy.substr(lead + kLead.size()));
      for (std::string key; std::getline(list >> std::ws, key, ',');) keys.insert(key);
    }
    return keys;
  }

  void compare_keys(Tree& map, const Tree& properties) {
    KeySet keys;
    for (const Tree& property : properties.children) {
      if (property.key.find("month") != std::string::npos) continue;  // The samples are weekly.
      keys.insert(property.key);
      EXPECT_TRUE(manual_.find(base::concat('`', property.key, '`')) != std::string::npos)
          << "the manual does not list " << property.key;
    }
    EXPECT_EQ(keys_of_reader(map), keys) << "at line " << map.where.line;
    compared_.insert(&properties);
  }

  void walk(Tree& value, const Tree& schema) {
    if (const Tree* reference = member(schema, "$ref")) {
      walk(value, *member(*member(schema_, "$defs"),
                          reference->text.substr(reference->text.rfind('/') + 1)));
    }
    if (const Tree* choices = member(schema, "anyOf")) {
      for (const Tree& choice : choices->children) {
        if (could_be(value, choice)) walk(value, choice);
      }
    }
    if (value.children.empty()) return;
    const Tree* properties = member(schema, "properties");
    if (properties != nullptr) {
      // Otherwise the value is of another form, such as numbers by block.
      if (member(*properties, value.children.front().key) == nullptr) return;
      compare_keys(value, *properties);
    }
    for (Tree& child : value.children) {
      const Tree* rule =
          properties != nullptr
              ? member(*properties, child.key)
              : member(schema, value.kind == Tree::Kind::list ? "items" : "additionalProperties");
      if (rule != nullptr) walk(child, *rule);
    }
  }

  void expect_all_compared(const Tree& part) const {
    if (part.key == "properties") {
      EXPECT_TRUE(compared_.contains(&part))
          << "the sample never reaches schema line " << part.where.line;
    }
    for (const Tree& child : part.children) expect_all_compared(child);
  }

  Tree schema_;
  Tree sample_;
  std::string manual_;
  Reader reader_;
  std::set<const Tree*> compared_;
};

TEST(Schemas, AreThoseThatTheTablesImply) {
  for (const auto& [name, text] : {std::pair{"config.schema.json", config_schema()},
                                   {"system.schema.json", system_schema()}}) {
    const std::filesystem::path file = source_dir() / "data/schemas" / name;
    if (std::getenv("DRSDDP_WRITE_SCHEMAS") != nullptr) io::write_file(file, text);
    EXPECT_TRUE(read_bytes(file) == text)
        << name << " is stale: run this test again with DRSDDP_WRITE_SCHEMAS=1";
  }
}

TEST(Schemas, TheConfigsHasTheKeysOfTheReaderAndTheManual) {
  SchemaComparison("config", [](const Tree& root, base::Diagnostics& found) {
    io::yaml::read_config(root, yaml_sample("config.yaml"), found);
  }).run({"config.yaml"});
}

TEST(Schemas, TheSystemsHasTheKeysOfTheReaderAndTheManual) {
  SchemaComparison("system", [](const Tree& root, base::Diagnostics& found) {
    io::read_system(root, yaml_sample("system.yaml"), found);
  }).run({"system.yaml", "physics.yaml", "fuel.yaml", "cascade.yaml", "grid.yaml", "hourly.yaml"});
}

}  // namespace
}  // namespace drsddp::testing
