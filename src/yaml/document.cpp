#include "yaml/document.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/node/node.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/encoding.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "yaml/source_text.hpp"

namespace drsddp::io::yaml {
namespace {

// Long text counts as many values, so that aliases cannot multiply it either.
std::size_t copying_cost(const Node& node) {
  constexpr std::size_t kBytesPerValue = 64;
  std::size_t cost = 1 + (node.key.size() + node.text.size()) / kBytesPerValue;
  for (const Node& child : node.children) cost += copying_cost(child);
  return cost;
}

int nesting_of(const Node& node) {
  if (node.kind != Node::Kind::list && node.kind != Node::Kind::map) return 0;
  int deepest = 0;
  for (const Node& child : node.children) deepest = std::max(deepest, nesting_of(child));
  return deepest + 1;
}

/// Builds the tree from the parser's events. Throws base::InputError where it cannot go on.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string file, bool is_utf8, base::Diagnostics& diagnostics)
      : file_(std::move(file)), is_utf8_(is_utf8), diagnostics_(diagnostics) {
    root_.where = {file_, 0};
  }

  Node take() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // A closing `---` makes an empty second document. After stray text the parser reports empty
    // documents for ever.
    if (++documents_ > 2) refuse_further_document(at(mark));
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.where = at(mark)}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    check_tag(mark, tag);
    const bool merges = tag == "?" && value == "<<" && expects_key();
    // yaml-cpp 0.7 gives the escapes \_ and \N as Latin-1.
    std::string text = is_utf8_ ? repaired_utf8(value) : value;
    add({.kind = Node::Kind::scalar, .text = std::move(text), .where = at(mark)}, anchor);
    if (merges) open_.back().key_merges = true;
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) {
      throw base::InputError(at(mark), "this alias is inside the value that it stands for",
                             "Write the value out");
    }
    check_nesting(at(mark), nesting_of(found->second));
    Node copy = counted_copy(found->second, at(mark));
    copy.where = at(mark);
    add(std::move(copy), YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, tag, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Collection {
    Node node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<Node> key;  ///< Read, and waiting for its value.
    bool key_merges = false;
    std::map<std::string, int> key_lines;
    std::vector<Node> merged;
  };

  base::Location at(const YAML::Mark& mark) const { return {file_, mark.line + 1}; }

  bool expects_key() const {
    return !open_.empty() && open_.back().node.kind == Node::Kind::map && !open_.back().key;
  }

  [[noreturn]] static void refuse_further_document(const base::Location& where) {
    throw base::InputError(where, "there is text here that is no part of the first YAML document",
                           "Keep one document in the file, and remove any stray --- or comma");
  }

  void check_tag(const YAML::Mark& mark, const std::string& tag) {
    if (tag.empty() || tag == "?" || tag == "!" || tag.starts_with("tag:yaml.org,2002:")) return;
    diagnostics_.error(at(mark), base::concat("the YAML tag '", tag, "' is not supported"),
                       "Remove it, or put the whole value in quotes if it is text");
  }

  void check_nesting(const base::Location& where, int more) const {
    if (base::count(open_) + more > kMaxNesting) throw nesting_error(where);
  }

  Node counted_copy(const Node& node, const base::Location& where) {
    copied_ += copying_cost(node);
    if (copied_ > kMaxAliasedValues) {
      throw base::InputError(where,
                             base::concat("anchors and aliases copy more than the limit of ",
                                          kMaxAliasedValues, " values"),
                             "Put long series in CSV files");
    }
    return node;
  }

  void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag,
            YAML::anchor_t anchor) {
    check_tag(mark, tag);
    check_nesting(at(mark), 1);
    open_.push_back({.node = {.kind = kind, .where = at(mark)}, .anchor = anchor});
  }

  void close() {
    Collection done = std::move(open_.back());
    open_.pop_back();
    for (Node& entry : done.merged) {
      if (done.key_lines.emplace(name_key(entry.key), entry.where.line).second) {
        done.node.children.push_back(std::move(entry));
      }
    }
    add(std::move(done.node), done.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchored_[anchor] = counted_copy(node, node.where);
    if (open_.empty()) {
      if (documents_ == 1) {
        root_ = std::move(node);
      } else if (node.kind != Node::Kind::null) {
        refuse_further_document(node.where);
      }
    } else if (open_.back().node.kind == Node::Kind::list) {
      open_.back().node.children.push_back(std::move(node));
    } else {
      add_to_map(open_.back(), std::move(node));
    }
  }

  void add_to_map(Collection& map, Node node) {
    if (!map.key) {
      map.key = std::move(node);
      return;
    }
    const Node key = std::move(*map.key);
    map.key.reset();
    if (std::exchange(map.key_merges, false)) {
      node.where = key.where;
      merge(map, std::move(node));
    } else if (is_new_key(map, key)) {
      node.key = key.text;
      node.where = key.where;
      map.node.children.push_back(std::move(node));
    }
  }

  bool is_new_key(Collection& map, const Node& key) {
    if (key.kind != Node::Kind::scalar) {
      diagnostics_.error(key.where, "a key here is empty, or is not plain text",
                         "Remove any stray comma or colon; put a name such as null in quotes");
      return false;
    }
    const auto [first, is_new] = map.key_lines.emplace(name_key(key.text), key.where.line);
    if (!is_new) {
      diagnostics_.error(key.where,
                         base::concat("the key ", in_quotes(key.text),
                                      " was already given on line ", first->second),
                         "Keep one of the two; letter case does not tell keys apart");
    }
    return is_new;
  }

  void merge(Collection& map, Node source) {
    if (source.kind == Node::Kind::list) {
      for (Node& item : source.children) merge(map, std::move(item));
    } else if (source.kind == Node::Kind::map) {
      for (Node& entry : source.children) map.merged.push_back(std::move(entry));
    } else {
      diagnostics_.error(source.where, "only keys with values can be merged by <<",
                         "Write `<<: *name`, where &name marks such a group");
    }
  }

  std::string file_;
  bool is_utf8_;  ///< A path on the command line may not be, and must keep its bytes.
  base::Diagnostics& diagnostics_;
  Node root_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, Node> anchored_;
  std::size_t copied_ = 0;
  int documents_ = 0;
};

}  // namespace

std::optional<Node> parse(std::string_view text, const std::string& file,
                          base::Diagnostics& diagnostics) {
  try {
    std::istringstream stream(prepare_source(text, file));
    YAML::Parser parser(stream);
    TreeBuilder builder(file, repaired_utf8(text) == text, diagnostics);
    while (parser.HandleNextDocument(builder)) {
    }
    if (auto pasted = find_pasted_mark(text, file)) diagnostics.warnings.push_back(*pasted);
    return builder.take();
  } catch (const base::InputError& error) {
    diagnostics.errors.push_back(error.errors().front());
  } catch (const YAML::Exception& error) {
    diagnostics.errors.push_back(
        explain_syntax_error(text, {file, error.mark.line + 1}, error.msg));
  }
  return std::nullopt;
}

std::optional<Node> load(const std::filesystem::path& file, base::Diagnostics& diagnostics) {
  const std::optional<std::string> text = read_text(file, diagnostics, kMaxBytes);
  if (!text) return std::nullopt;
  return parse(*text, file.string(), diagnostics);
}

void relocate(Node& node, const base::Location& where) {
  node.where = where;
  for (Node& child : node.children) relocate(child, where);
}

}  // namespace drsddp::io::yaml
