#include <string_view>

#include "base/text.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "workflow/workflow.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::workflow {
namespace {

/// Named by their paths in the source tree.
std::vector<io::NamedText> embedded_files() {
  return {
#include <embedded_files.inc>
  };
}

// Replaces the value of a top-level key, and keeps any comment after it.
void replace_top_value(std::string& yaml, std::string_view key, std::string_view value) {
  const std::string lead = base::concat('\n', key, ": ");
  const std::size_t start = yaml.find(lead) + lead.size();
  yaml.replace(start, yaml.find_first_of(" \n", start) - start, value);
}

std::vector<io::NamedText> example_files(const std::string& name) {
  std::vector<io::NamedText> files;
  for (io::NamedText& file : embedded_files()) {
    const std::filesystem::path source = file.name;
    if (source == base::concat("configs/", name, ".yaml")) {
      replace_top_value(file.text, "system", "system.yaml");
      replace_top_value(file.text, "output", "results");
      file.name = "config.yaml";
    } else if (source == base::concat("data/", name, ".yaml")) {
      file.name = "system.yaml";
    } else if (source.parent_path() == base::concat("data/", name)) {
      file.name = source.filename().string();
    } else {
      continue;
    }
    files.push_back(std::move(file));
  }
  return files;
}

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const io::NamedText& file : embedded_files()) {
    const std::filesystem::path source = file.name;
    if (source.parent_path() == "configs") names.push_back(source.stem().string());
  }
  return names;
}

bool is_taken(const std::filesystem::path& target) {
  std::error_code ignored;
  return std::filesystem::exists(std::filesystem::symlink_status(target, ignored));
}

}  // namespace

std::vector<std::filesystem::path> write_example(const std::string& name,
                                                 const std::filesystem::path& folder) {
  const std::vector<io::NamedText> files = example_files(name);
  base::Diagnostics diagnostics;
  if (files.empty()) {
    diagnostics.error({"--example"}, base::concat("there is no example ", io::in_quotes(name)),
                      io::suggest_from(name, example_names()));
  }
  std::error_code ignored;
  if (is_taken(folder) && !std::filesystem::is_directory(folder, ignored)) {
    diagnostics.error({folder.string()}, "this is not a folder", "Choose another name");
  }
  std::vector<std::filesystem::path> targets;
  for (const io::NamedText& file : files) {
    const std::filesystem::path& target = targets.emplace_back(folder / file.name);
    base::Diagnostics unreadable;
    if (is_taken(target) && io::read_file(target, unreadable) != file.text) {
      diagnostics.error({target.string()}, "this file is in the way, so nothing was written",
                        "Choose another folder, or move the file");
    }
  }
  diagnostics.throw_if_errors();
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!is_taken(targets[i])) io::write_file(targets[i], files[i].text);
  }
  return targets;
}

}  // namespace drsddp::workflow
