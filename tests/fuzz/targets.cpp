#include "fuzz/targets.hpp"

#include <algorithm>
#include <memory>
#include <set>
#include <stdexcept>

#include "jade/sddp_jl_cuts.hpp"
#include "jade/selector.hpp"
#include "jade/small_folder.hpp"
#include "text/csv_table.hpp"
#include "text/csv_writer.hpp"
#include "text/encoding.hpp"
#include "workflow/import.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::fuzz {
namespace {

using Folder = std::shared_ptr<const testing::ScratchDir>;

void require(bool holds, const std::string& promise) {
  if (!holds) throw std::logic_error("broken promise: " + promise);
}

bool is_accepted(const base::Diagnostics& found) {
  for (const base::Diagnostic& error : found.errors) {
    require(!error.where.file.empty() && !error.remedy.empty(),
            "a file and remedy in " + describe(error));
  }
  return found.errors.empty();
}

bool run_text(const std::string& bytes) {
  base::Diagnostics found;
  if (const auto text = io::decode_text(bytes, "text", found)) {
    base::Diagnostics again;
    require(io::decode_text("text:" + *text, "text", again) && again.warnings.empty(),
            "valid UTF-8");
    require(text->find('\r') == std::string::npos, "LF line ends");
  }
  return is_accepted(found);
}

bool run_csv(const std::string& text) {
  const io::CsvColumns columns{{"name", "level"}, {}, true};
  base::Diagnostics found;
  const auto file = io::parse_csv_file(text, "csv", columns.known(), found);
  const auto table = file ? io::make_csv_table(*file, columns, found) : std::nullopt;
  if (!table) return is_accepted(found);
  for (const io::CsvRow& row : table->rows) {
    table->number(row, table->column("level"), found);
    const std::string line = io::csv_line(row.cells);
    io::CsvRow copy;
    require(io::CsvScanner(line).next(copy) && copy.cells == row.cells, "cells read back: " + line);
  }
  return is_accepted(found);
}

bool run_selector(const std::string& text) {
  static const io::NameIndex weeks = io::jade::number_set(1, 52);
  const io::jade::Selection selection = io::jade::select(text, weeks);
  require(selection.positions.empty() != selection.problem.empty(), "items or a problem");
  require(std::ranges::all_of(selection.positions, [](int week) { return week >= 0 && week < 52; }),
          "items of the set");
  return selection.problem.empty();
}

bool run_config(const std::filesystem::path& config) {
  base::Diagnostics found;
  const io::Inputs inputs = io::read_inputs(config, {}, found);
  if (!is_accepted(found)) return false;
  model::check(study::make_case(inputs.system, inputs.config.settings).formulation.problem);
  return true;
}

// Reads `config` with one of the folder's files replaced.
Target file_target(const Folder& folder, const std::string& file, const std::string& config) {
  const std::string sample = testing::read_bytes(folder->path() / file);
  return {file, sample, [=](const std::string& bytes) {
            folder->write(file, bytes);
            const bool accepted = run_config(folder->path() / config);
            folder->write(file, sample);
            return accepted;
          }};
}

Target cuts_target(const Folder& folder) {
  base::Diagnostics found;
  const io::Inputs inputs = io::read_inputs(folder->path() / "run.csv", {}, found);
  const study::Case small = study::make_case(inputs.system, inputs.config.settings);
  const sddp::Cut cut{{900.5, {-2, -3}}, {10, 20}};
  const std::filesystem::path file = folder->path() / "cuts.json";
  io::write_sddp_jl_cuts(file, small, {{{cut, cut}, {cut}, {}}}, found);
  return {"cuts.json", testing::read_bytes(file), [=](const std::string& bytes) {
            base::Diagnostics faults;
            const auto policy =
                io::read_sddp_jl_cuts(folder->write("cuts.json", bytes), small, faults);
            require(!is_accepted(faults) || policy.cuts.size() == 3, "cuts for each week");
            return faults.errors.empty();
          }};
}

}  // namespace

std::vector<Target> all_targets() {
  std::vector<Target> targets{
      {"text", "\xEF\xBB\xBFPūkaki,1\r\n", run_text},
      {"csv", "Title\nname;level;x\n\"a;\"\"b\";1,5;'=c % note\nd;1.234,5\n", run_csv},
      {"selector", "all;!2-10;5", run_selector}};
  const Folder older = std::make_shared<testing::SmallFolder>(testing::Layout::older);
  const Folder newer = std::make_shared<testing::SmallFolder>();
  const std::set<std::filesystem::path> files(std::filesystem::directory_iterator(newer->path()),
                                              {});
  for (const std::filesystem::path& file : files) {
    const bool is_older = std::filesystem::exists(older->path() / file.filename());
    targets.push_back(file_target(is_older ? older : newer, file.filename(), "run.csv"));
  }
  targets.push_back(cuts_target(newer));

  const Folder imported = std::make_shared<testing::ScratchDir>();
  base::Diagnostics found;
  for (const io::NamedText& file : io::imported_files({newer->path()}, imported->path(), found)) {
    imported->write(file.name, file.text);
    targets.push_back(file_target(imported, file.name, "config.yaml"));
  }
  found.throw_if_errors();
  return targets;
}

}  // namespace drsddp::fuzz
