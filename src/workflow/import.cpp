#include "workflow/import.hpp"

#include <algorithm>
#include <system_error>

#include "base/text.hpp"
#include "checks/checks.hpp"
#include "jade/folder.hpp"
#include "matpower/grid.hpp"
#include "study/case.hpp"
#include "system/lookup.hpp"
#include "text/csv_writer.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "workflow/inputs.hpp"
#include "workflow/workflow.hpp"
#include "yaml/paths.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io {
namespace {

// A run file may be named from the current directory or, as JADE does, by its name in the folder.
std::filesystem::path find_run_file(const std::filesystem::path& folder,
                                    const std::filesystem::path& named) {
  const std::filesystem::path name = named.empty() ? "run.csv" : named;
  std::error_code error;
  if (std::filesystem::is_regular_file(named, error)) return named;
  for (const auto& file : {folder / name, folder / (name.string() + ".csv")}) {
    if (std::filesystem::is_regular_file(file, error)) return file;
  }
  return named;
}

// A run file's system is the folder that holds it, unless it is told otherwise.
std::vector<Override> system_override(const std::filesystem::path& folder,
                                      const std::filesystem::path& run_file) {
  std::error_code error;
  if (std::filesystem::equivalent(folder, "." / run_file.parent_path(), error)) return {};
  return {
      {"system", yaml::scalar_text(std::filesystem::absolute(folder, error).string()), "FOLDER"}};
}

study::Settings settings_from_data(const hydro::System& system) {
  study::Settings settings;
  hydro::Horizon& horizon = settings.horizon;
  horizon.start = system.hours.first;
  horizon.stages = std::min(system.hours.rows(), hydro::kWeekly.seasons);
  horizon.terminal_value = !system.terminal_value.empty();
  const hydro::Series& record = system.catchments.front().inflow;
  for (int year = record.first.year; record.covers(system.calendar->last_of(year)); ++year) {
    if (!record.covers({year, 1})) continue;
    settings.inflows.years.push_back(year);
    if (record.covers(horizon.start.in_year(year) + (horizon.stages - 1))) {
      settings.simulation.years.push_back(year);
    }
  }
  return settings;
}

Inputs inputs_without_run_file(const workflow::ImportSource& source,
                               base::Diagnostics& diagnostics) {
  Inputs inputs{
      {}, read_jade_folder(source.folder, {.fuel_storage = source.fuel_storage}, diagnostics)};
  if (!diagnostics.errors.empty()) return inputs;
  hydro::check_system(inputs.system, diagnostics);
  if (!diagnostics.errors.empty()) return inputs;
  inputs.config.settings = settings_from_data(inputs.system);
  study::check_case(inputs.system, inputs.config.settings, diagnostics);
  diagnostics.note({source.folder.string()},
                   "there is no run.csv, so the config covers the first year of data, with every "
                   "inflow year and any terminal value",
                   "Edit config.yaml, or name a run file with --run");
  return inputs;
}

// A steady state has no gap estimate, so it keeps its count of iterations.
void train_to_a_gap(Config& config, const std::filesystem::path& run_file,
                    base::Diagnostics& diagnostics) {
  if (config.settings.horizon.steady_state) return;
  if (!run_file.empty()) {
    diagnostics.note({run_file.string()},
                     base::concat("config.yaml trains to a gap, within a time limit, in place of "
                                  "this file's ",
                                  config.settings.training.stop.iterations, " iterations"),
                     "To stop at that count, set training.iterations");
  }
  config.has_stopping_rule = false;
  settle_by_default(config);
}

std::string latest_inflows_text(const Inputs& inputs) {
  std::string text = "year,month," + csv_line(hydro::names_of(inputs.system.catchments));
  for (const auto& [date, inflows] : inputs.config.settings.inflows.latest) {
    text += base::concat(date.year, ',', date.season, ',');
    for (const double cumecs : inflows) append_csv_cells(text, cumecs);
    text.back() = '\n';
  }
  return text;
}

void refuse_jade_options(const workflow::ImportSource& source, const std::string& kind,
                         base::Diagnostics& diagnostics) {
  if (source.run_file.empty() && !source.fuel_storage) return;
  diagnostics.error({source.fuel_storage ? "--fuel-storage" : "--run"},
                    "this is for a JADE folder, and not " + kind, "Leave it out");
}

std::vector<NamedText> imported_grid(const workflow::ImportSource& source,
                                     const std::filesystem::path& target,
                                     base::Diagnostics& diagnostics) {
  // A case has no date, and every week of it is the same.
  constexpr int kAnyYear = 2025;
  refuse_jade_options(source, "a MATPOWER case", diagnostics);
  const std::string dc = source.dc.empty() ? "plain" : source.dc;
  if (dc != "plain" && dc != "series")
    diagnostics.error({"--dc"}, in_quotes(dc) + " is no convention", "Give plain or series");
  using matpower::DcConvention;
  const hydro::System system = matpower::read_grid(
      source.folder, dc == "series" ? DcConvention::series : DcConvention::plain, diagnostics);
  Config config;
  config.system = target / "system.yaml";
  config.output = target / "results";
  config.settings.horizon.start = hydro::kWeekly.first_of(kAnyYear);
  config.settings.horizon.stages = 1;
  config.settings.inflows.years = config.settings.simulation.years = {kAnyYear};
  if (diagnostics.errors.empty()) study::check_case(system, config.settings, diagnostics);
  if (!diagnostics.errors.empty()) return {};
  config.has_stopping_rule = false;
  settle_by_default(config);
  std::vector<NamedText> files =
      system_files(system, "system",
                   base::concat("Imported from a MATPOWER case, in the ", dc, " DC convention."));
  files.push_back({"config.yaml", config_text(config, target)});
  return files;
}

std::vector<NamedText> imported_deck(const std::filesystem::path& index,
                                     const workflow::ImportSource& source,
                                     const std::filesystem::path& target,
                                     base::Diagnostics& diagnostics) {
  refuse_jade_options(source, "a NEWAVE deck", diagnostics);
  Inputs inputs = read_inputs(index, {}, diagnostics);
  if (!diagnostics.errors.empty()) return {};
  std::vector<NamedText> files =
      system_files(inputs.system, "system", "Imported from a NEWAVE deck.");
  Config& config = inputs.config;
  if (!config.latest_inflows.empty()) {
    files.push_back({"latest-inflows.csv", latest_inflows_text(inputs)});
    config.latest_inflows = target / files.back().name;
  }
  config.system = target / "system.yaml";
  config.output = target / "results";
  files.push_back({"config.yaml", config_text(config, target)});
  return files;
}

}  // namespace

std::vector<NamedText> imported_files(const workflow::ImportSource& source,
                                      const std::filesystem::path& target,
                                      base::Diagnostics& diagnostics) {
  std::error_code ignored;
  if (name_key(source.folder.extension().string()) == ".m" &&
      !std::filesystem::is_directory(source.folder, ignored)) {
    return imported_grid(source, target, diagnostics);
  }
  if (!source.dc.empty())
    diagnostics.error({"--dc"}, "this is for a MATPOWER case, whose name ends in .m",
                      "Leave it out");
  if (const auto index = yaml::deck_index(source.folder))
    return imported_deck(*index, source, target, diagnostics);
  const std::filesystem::path run = find_run_file(source.folder, source.run_file);
  std::vector<Override> overrides = system_override(source.folder, run);
  if (source.fuel_storage) overrides.push_back({"jade.fuel_storage", "true", "--fuel-storage"});
  Inputs inputs = run.empty() ? inputs_without_run_file(source, diagnostics)
                              : read_inputs(run, overrides, diagnostics);
  if (!diagnostics.errors.empty()) return {};

  // The system now holds the scenario, the loss model and the penalties.
  Config& config = inputs.config;
  config.system = target / "system.yaml";
  config.folder = {};
  config.below_min_penalty_per_mwh.reset();
  config.above_max_penalty_per_mwh.reset();
  config.penalty_content = {};
  config.output = target / "results";
  train_to_a_gap(config, run, diagnostics);
  std::vector<NamedText> files =
      system_files(inputs.system, "system", "Imported from a DOASA/JADE data folder.");
  files.push_back({"config.yaml", config_text(config, target)});
  return files;
}

}  // namespace drsddp::io

namespace drsddp::workflow {

std::filesystem::path import_folder(const ImportSource& source, const std::filesystem::path& target,
                                    bool force, Observer& observer) {
  base::Diagnostics diagnostics;
  const std::vector<io::NamedText> files = io::imported_files(source, target, diagnostics);
  for (const io::NamedText& file : files) {
    if (std::error_code error; !force && std::filesystem::exists(target / file.name, error)) {
      diagnostics.error({(target / file.name).string()}, "this file is already there",
                        "Choose another --output, or use --force to replace it");
    }
  }
  observer.report(diagnostics);
  for (const io::NamedText& file : files) io::write_file(target / file.name, file.text);
  return target / files.back().name;
}

}  // namespace drsddp::workflow
