#include <utility>

#include "base/text.hpp"
#include "study/radii.hpp"
#include "text/numbers.hpp"
#include "yaml/config_table.hpp"
#include "yaml/paths.hpp"
#include "yaml/scalars.hpp"
#include "yaml/series_reader.hpp"

namespace drsddp::io {
namespace yaml {
namespace {

/// A member as YAML; empty if it has no value.
struct MemberText {
  const std::filesystem::path& folder;

  std::string operator()(std::monostate /*none*/) const { return ""; }
  std::string operator()(const int* value) const { return base::concat(*value); }
  std::string operator()(const std::uint64_t* value) const { return base::concat(*value); }
  std::string operator()(const double* value) const { return base::concat(*value); }
  std::string operator()(const bool* value) const { return *value ? "true" : "false"; }
  std::string operator()(const study::Radius* radius) const { return to_string(*radius); }
  std::string operator()(const hydro::Choice& choice) const {
    return choice.words.at(choice.chosen);
  }
  std::string operator()(const std::vector<int>* years) const { return integer_set_text(*years); }
  std::string operator()(const std::string* text) const {
    return text->empty() ? "" : scalar_text(*text);
  }
  std::string operator()(const std::filesystem::path* path) const {
    return path->empty() ? "" : scalar_text(path_seen_from(*path, folder));
  }

  std::string operator()(const Node* tree) const {
    return tree->kind == Node::Kind::null ? "" : on_one_line(*tree);
  }

  std::string on_one_line(const Node& node) const {
    if (node.kind == Node::Kind::null) return "null";
    if (node.kind == Node::Kind::scalar) {
      if (names_csv_file(node)) return scalar_text(path_seen_from(node.text, folder));
      return parse_number(node.text) ? node.text : scalar_text(node.text);
    }
    const bool is_map = node.kind == Node::Kind::map;
    std::vector<std::string> items;
    for (const Node& child : node.children)
      items.push_back((is_map ? scalar_text(child.key) + ": " : "") + on_one_line(child));
    return base::concat(is_map ? '{' : '[', base::join(items, ", "), is_map ? '}' : ']');
  }

  template <typename Number>
  std::string operator()(const std::optional<Number>* value) const {
    return *value ? base::concat(**value) : "";
  }

  std::string operator()(const std::map<std::string, double>* values) const {
    std::string lines;
    for (const auto& [name, value] : *values)
      lines += base::concat("\n    ", scalar_text(name), ": ", value);
    return lines;
  }

  std::string operator()(const std::map<hydro::Date, double>* values) const {
    std::string lines;
    for (const auto& [date, value] : *values)
      lines += base::concat("\n    ", date.year, '-', date.season, ": ", value);
    return lines;
  }

  // Neighbours with one value share a line.
  template <typename Value>
  std::string operator()(const std::map<int, Value>* values) const {
    std::string lines;
    for (auto next = values->begin(); next != values->end();) {
      const Value& value = next->second;
      std::vector<int> run{next->first};
      for (++next; next != values->end() && next->first == run.back() + 1 && next->second == value;
           ++next) {
        run.push_back(next->first);
      }
      lines += base::concat("\n    ", integer_set_text(run), ": ", (*this)(&value));
    }
    return lines;
  }
};

}  // namespace

std::vector<Setting> settings_of(Config config, const std::filesystem::path& folder) {
  config.settings.horizon.stages = config.settings.horizon.study_stages();
  Config blank = default_config(*config.settings.horizon.start.calendar);
  const std::vector<KeyGroup> groups = config_table(config), defaults = config_table(blank);
  std::vector<Setting> settings;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    for (std::size_t k = 0; k < groups[g].keys.size(); ++k) {
      const Key& key = groups[g].keys[k];
      const std::string text = std::visit(MemberText{folder}, key.member);
      if (text.empty()) continue;
      const bool is_set = text != std::visit(MemberText{folder}, defaults[g].keys[k].member);
      const bool is_written = is_set || key.use.need != hydro::Use::Need::optional;
      const bool is_recorded = is_set || key.dependence.even_at_default;
      settings.push_back({groups[g].name, key.name, text, is_written,
                          is_recorded ? key.dependence.fit : std::nullopt});
    }
  }
  return settings;
}

}  // namespace yaml

std::string config_text(const Config& config, const std::filesystem::path& folder) {
  Config written = config;
  written.cases = {};
  // Years that the user left to follow the training years go on following them.
  study::SimulationSettings& simulation = written.settings.simulation;
  if (simulation.years == config.settings.inflows.years && simulation.origin.file.empty()) {
    simulation.years.clear();
  }
  std::string text = base::concat("version: ", yaml::kFormatVersion, '\n');
  std::string section;
  for (const yaml::Setting& setting : yaml::settings_of(written, folder)) {
    if (!setting.is_written) continue;
    if (std::exchange(section, setting.section) != setting.section && !section.empty())
      text += section + ":\n";
    text += base::concat(section.empty() ? "" : "  ", setting.key,
                         setting.text.starts_with('\n') ? ":" : ": ", setting.text, '\n');
  }
  return text;
}

}  // namespace drsddp::io
