// The part of SeriesReader that takes series from CSV files.
#include <algorithm>

#include "base/text.hpp"
#include "yaml/paths.hpp"
#include "yaml/series_reader.hpp"

namespace drsddp::io::yaml {
namespace {

const RecordUnit* read_unit(const Field& field, Dimension dimension) {
  const std::optional<std::string> name = field.text();
  if (!name) return nullptr;
  if (const RecordUnit* unit = unit_named(*name, dimension)) return unit;
  std::vector<std::string> names;
  for (const RecordUnit* unit : units_of(dimension)) names.push_back(unit->spellings.front());
  if (names.empty()) {
    field.reject("is only for a flow or a power",
                 "Give this series in the unit that its key names");
  } else {
    const bool is_energy = unit_named(*name, Dimension::power) != nullptr;
    field.reject(base::concat("cannot be ", in_quotes(*name)),
                 base::concat("Give one of ", base::join(names, ", "),
                              is_energy ? ". An inflow of energy belongs in inflows_mw" : ""));
  }
  return nullptr;
}

}  // namespace

bool names_csv_file(const Node& node) {
  const std::string name = name_key(node.text);
  return name.ends_with(".csv") || name.ends_with(".tsv") || name.ends_with(".txt");
}

RecordOptions read_record_options(Section& keys, Dimension dimension, bool& is_any_given) {
  constexpr int kLongestGap = 1000;
  const Field unit = keys["unit"], dates = keys["dates"], missing = keys["missing"];
  const Field fill = keys["fill_gaps"], drop = keys["drop_years_with_gaps"];
  const Field times = keys["times"];
  is_any_given = unit || dates || missing || fill || drop || times;
  RecordOptions options{.dimension = dimension,
                        .unit = read_unit(unit, dimension),
                        .missing_code = missing.number(),
                        .longest_filled_gap = fill.integer(0, kLongestGap).value_or(0),
                        .drops_years_with_gaps = drop.boolean().value_or(false),
                        .times = times.number().value_or(1)};
  dates.choose(hydro::choice(options.day_order, kDayOrderNames));
  return options;
}

SeriesTable* SeriesReader::table(const Field& file) {
  const std::optional<std::string> name = file.text();
  if (!name) return nullptr;
  const std::filesystem::path path = resolve_path(*name, folder_);
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    file.reject(base::concat("names ", path.string(), ", which does not exist"),
                "Give the path of a CSV file, relative to this file");
    return nullptr;
  }
  const auto [entry, is_new] = tables_.try_emplace(path);
  std::optional<SeriesTable>& found = entry->second;
  if (!is_new) return found ? &*found : nullptr;
  std::optional<RecordFile> record = read_record_file(path, calendar_, file.diagnostics());
  return record ? &found.emplace(std::move(*record), system_) : nullptr;
}

std::optional<hydro::Series> SeriesReader::from_csv(const Field& file, const Field& column,
                                                    const std::string& owner,
                                                    const RecordOptions& options) {
  SeriesTable* const source = table(file);
  if (source == nullptr) return std::nullopt;
  if (source->file().layout == Layout::wide) {
    if (!column) return source->take(-1, options, file.diagnostics());
    column.reject("names a column, but a table by year and month holds one series", "Remove it");
    return std::nullopt;
  }
  const std::string heading = column.text().value_or(owner);
  if (const std::optional<int> found = source->find_column(heading)) {
    return source->take(*found, options, file.diagnostics());
  }
  file.reject(base::concat("needs a column ", in_quotes(heading), " in ", source->origin().file),
              base::concat("Add it, or name another with {csv: FILE, column: NAME}. ",
                           suggest_from(heading, source->headings())));
  return std::nullopt;
}

std::optional<std::vector<hydro::Catchment>> SeriesReader::read_all_columns(const Field& field,
                                                                            Dimension dimension) {
  const Node* const csv = field.is(Node::Kind::map) ? find_key(field.node(), "csv") : nullptr;
  if (!field.is(Node::Kind::scalar) && (csv == nullptr || !names_csv_file(*csv)))
    return std::nullopt;
  SeriesTable* const source =
      table(csv == nullptr ? field : Field(csv, field.path() + ".csv", field.diagnostics()));
  // A catchment may itself be called csv.
  if (csv != nullptr && source != nullptr && source->find_column("csv")) return std::nullopt;
  const std::string by_name =
      base::concat("Name its reservoir or junction, as in ", field.path(), ": {Lake: ");
  RecordOptions options{dimension};
  if (csv != nullptr) {
    field.section([&](Section& keys) {
      bool ignored = false;
      keys["csv"];
      keys.redirect("column", by_name + "{csv: FILE, column: NAME}}");
      options = read_record_options(keys, dimension, ignored);
    });
  }
  std::vector<hydro::Catchment> catchments;
  if (source == nullptr) return catchments;
  const CsvTable& all = source->file().table;
  if (source->file().layout == Layout::wide) {
    field.reject("is a table by year and month, which does not say whose inflow it holds",
                 by_name + "FILE}");
    return catchments;
  }
  for (const int column : all.other_columns) {
    const auto is_number = [&](const CsvRow& row) {
      return read_number(row.cell(column), all.style).value.has_value();
    };
    if (source->file().layout != Layout::dated || std::ranges::any_of(all.rows, is_number))
      continue;
    field.reject(base::concat("would make a catchment of every column, and ",
                              in_quotes(all.header.cells[column]), " has no numbers"),
                 by_name + "{csv: FILE, column: NAME}}");
    return catchments;
  }
  for (const int column : all.other_columns) {
    hydro::Catchment& own = catchments.emplace_back(
        hydro::Catchment{.name = all.header.cells[column], .origin = source->origin()});
    std::optional<hydro::Series> series = source->take(column, options, field.diagnostics());
    if (series && !accept(field, *series, hydro::By::record)) break;
    assign(own.inflow, std::move(series));
  }
  return catchments;
}

void SeriesReader::report_unused_columns(base::Diagnostics& diagnostics) const {
  for (const auto& [path, source] : tables_) {
    if (source) source->report_unused_columns(diagnostics);
  }
}

}  // namespace drsddp::io::yaml
