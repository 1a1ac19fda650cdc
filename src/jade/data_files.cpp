#include "jade/data_files.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <system_error>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/names.hpp"

namespace drsddp::io::jade {
namespace {

// Run files are left out: they sit among the data, and are no part of it.
std::set<std::filesystem::path> data_files_in(const std::filesystem::path& folder) {
  std::set<std::filesystem::path> files;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = name_key(entry->path().filename().string());
    if (name.ends_with(".csv") && !name.starts_with("run") && !name.starts_with('.')) {
      files.insert(entry->path());
    }
  }
  return files;
}

bool is_folder(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::is_directory(path, error);
}

// Renames unknown headings after their position, provided that the known ones are all in place.
void name_columns_by_position(CsvFile& file, const std::vector<std::string>& headings,
                              base::Diagnostics& diagnostics) {
  const NameIndex known(headings);
  const auto is_known = [&](const std::string& cell) {
    return known.find(keyword_key(cell)).has_value();
  };
  const auto header = std::ranges::find_if(
      file.rows, [&](const CsvRow& row) { return std::ranges::any_of(row.cells, is_known); });
  if (header == file.rows.end()) {
    if (file.rows.empty() || file.rows.front().cells.size() != headings.size()) return;
    diagnostics.warn({file.name},
                     base::concat("there is no header, so the columns are taken to be ",
                                  base::join(headings, ", ")),
                     "Add that header");
    file.rows.insert(file.rows.begin(), CsvRow{0, headings});
    return;
  }
  std::vector<std::string>& cells = header->cells;
  for (std::string& cell : cells) {
    if (name_key(cell) == "lockblock") cell = "LOADBLOCK";  // As JADE's own files spell it.
  }
  if (cells.size() != headings.size() || !is_known(cells.front())) return;
  for (int column = 0; column < base::count(cells); ++column) {
    if (known.find(keyword_key(cells[column])).value_or(column) != column) return;
  }
  for (int column = 0; column < base::count(cells); ++column) {
    if (is_known(cells[column])) continue;
    diagnostics.warn(file.where(*header),
                     base::concat("the column ", in_quotes(cells[column]), " is read as ",
                                  headings[column], ", by its position"),
                     "Rename it if that is right");
    cells[column] = headings[column];
  }
}

}  // namespace

DataFiles::DataFiles(const std::filesystem::path& folder, const std::string& scenario,
                     base::Diagnostics& diagnostics)
    : folder_(folder), diagnostics_(diagnostics) {
  const std::filesystem::path nested = folder / "data_files";
  if (is_folder(nested)) {
    folder_ = nested;
    for (const std::filesystem::path& file : data_files_in(folder)) {
      diagnostics.note({file.string()}, "not read, because the data is in data_files");
    }
  }
  add_folder(folder_);
  if (scenario.empty()) return;
  if (is_folder(nested / scenario)) {
    add_folder(nested / scenario);
  } else {
    diagnostics.error({(nested / scenario).string()},
                      base::concat("there is no folder for the scenario ", in_quotes(scenario)),
                      "Create it, or correct the scenario's name");
  }
}

void DataFiles::add_folder(const std::filesystem::path& folder) {
  for (const std::filesystem::path& file : data_files_in(folder)) {
    Entry& entry = files_[name_key(file.filename().string())];
    if (!entry.path.empty() && entry.path.parent_path() == file.parent_path()) {
      diagnostics_.error({file.string()},
                         base::concat("its name differs from ", entry.path.filename().string(),
                                      " only in letter case"),
                         "Remove one of the two");
    } else if (!entry.path.empty()) {
      diagnostics_.note({entry.path.string()}, "not read, because the scenario has its own");
    }
    entry.path = file;
  }
}

bool DataFiles::prefers(const std::string& newer, const std::string& older) {
  if (has(newer) && has(older)) {
    Entry& entry = files_.at(older);
    entry.accounted_for = true;
    diagnostics_.note({entry.path.string()}, base::concat("not read: ", newer, " replaces it"));
  }
  return has(newer) || !has(older);
}

std::optional<CsvFile> DataFiles::rows(const std::string& name,
                                       const std::vector<std::string>& keywords) {
  if (!has(name)) {
    diagnostics_.error({(folder_ / name).string()}, "the folder lacks this file",
                       "Add it. If there is nothing to list, its header is enough");
    return std::nullopt;
  }
  Entry& entry = files_.at(name);
  entry.accounted_for = true;
  return read_csv_file(entry.path, keywords, diagnostics_);
}

std::optional<DataTable> DataFiles::table_of(CsvFile file, const CsvColumns& columns) {
  std::optional<CsvTable> table = make_csv_table(std::move(file), columns, diagnostics_);
  if (!table) return std::nullopt;
  return DataTable{std::move(*table), &diagnostics_};
}

std::optional<DataTable> DataFiles::table(const std::string& name, const CsvColumns& columns) {
  std::optional<CsvFile> file = rows(name, columns.known());
  if (!file) return std::nullopt;
  return table_of(std::move(*file), columns);
}

std::optional<DataTable> DataFiles::positional_table(const std::string& name,
                                                     std::vector<std::string> headings,
                                                     const std::vector<std::string>& other) {
  std::optional<CsvFile> file = rows(name, headings);
  if (!file) return std::nullopt;
  const auto rows_as_wide_as = [&](const std::vector<std::string>& layout) {
    return std::ranges::count(file->rows, layout.size(),
                              [](const CsvRow& row) { return row.cells.size(); });
  };
  if (!other.empty() && rows_as_wide_as(other) > rows_as_wide_as(headings)) headings = other;
  name_columns_by_position(*file, headings, diagnostics_);
  return table_of(std::move(*file), {headings});
}

std::optional<CsvRow> take_header_row(CsvFile& file, const std::string& keyword) {
  const std::string key = keyword_key(keyword);
  for (std::size_t i = 0; i < std::min(file.rows.size(), kHeadingSearchRows); ++i) {
    if (std::ranges::count(file.rows[i].cells, key, keyword_key) == 0) continue;
    CsvRow row = std::move(file.rows[i]);
    file.rows.erase(file.rows.begin() + i);
    return row;
  }
  return std::nullopt;
}

std::optional<DataTable> DataFiles::stacked_table(CsvFile file, const std::string& keyword,
                                                  const CsvColumns& columns) {
  if (std::optional<CsvRow> names = take_header_row(file, keyword)) {
    const bool is_plain = std::ranges::count(names->cells, "year", keyword_key) > 0;
    const CsvRow dates =
        is_plain ? *names : take_header_row(file, "YEAR").value_or(CsvRow{0, {"YEAR", "WEEK"}});
    names->cells.resize(std::max(names->cells.size(), dates.cells.size()));
    for (std::size_t column = 0; column < dates.cells.size(); ++column) {
      std::string& name = names->cells[column];
      if (name.empty() || name_key(name) == "catchment") name = dates.cells[column];
    }
    const auto place = std::ranges::lower_bound(file.rows, names->line, {}, &CsvRow::line);
    file.rows.insert(place, std::move(*names));
  }
  return table_of(std::move(file), columns);
}

void DataFiles::note_unread() {
  // The absence of these is no error, so a slip in their names must be pointed out.
  const std::array<std::string, 6> may_be_absent{
      "decision_rules.csv",   "terminal_water_value.csv", "demand_response.csv",
      "fixed_generation.csv", "generator_outages.csv",    "line_outages.csv"};
  for (const auto& [name, entry] : files_) {
    if (entry.accounted_for) continue;
    const std::optional<std::string> meant = base::nearest_word(name, may_be_absent);
    if (meant && !has(*meant)) {
      diagnostics_.warn({entry.path.string()}, "not read, because of its name",
                        base::concat("Did you mean ", *meant, '?'));
    } else {
      const bool is_on_request =
          name == "thermal_fuel_storage.csv" || name == "thermal_fuel_supply.csv";
      diagnostics_.note(
          {entry.path.string()}, "not read; JADE does not read it either",
          is_on_request ? "To use it, set jade.fuel_storage to true, or import with --fuel-storage"
                        : "");
    }
  }
}

}  // namespace drsddp::io::jade
