#include "yaml/series_reader.hpp"

#include <algorithm>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/dates.hpp"
#include "text/missing_codes.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io::yaml {
namespace {

using hydro::Series;

std::optional<Series> make_series(Series::Kind kind,
                                  const std::optional<std::vector<std::vector<double>>>& rows,
                                  hydro::Date first) {
  if (!rows) return std::nullopt;
  Series series{.kind = kind, .first = first, .values = {}};
  for (const auto& row : *rows) series.width = std::max(series.width, base::count(row));
  for (const auto& row : *rows) {
    for (int block = 0; block < series.width; ++block) {
      series.values.push_back(row[row.size() == 1 ? 0 : block]);
    }
  }
  return series;
}

// Reports years or weeks that are given directly, as in {2001: 70}.
bool is_missing_its_heading(const Field& map, const hydro::Calendar& calendar) {
  if (map.node().children.empty()) return false;
  const std::string& key = map.node().children.front().key;
  const std::optional<int> number =
      to_whole_number(key.substr(0, with_plain_dashes(key).find_first_of("-,")));
  if (!number) return false;
  const std::string heading = *number > calendar.seasons ? "years" : calendar.stages_word;
  map.reject(base::concat("does not say what ", in_quotes(key), " stands for"),
             base::concat("Put the values under `", heading, ":`, as in {", heading, ": {", key,
                          ": ...}}"));
  return true;
}

void observe_numbers(const Node& node, MissingCodes& codes) {
  if (!node.text.empty()) codes.observe(read_number(node.text).value.value_or(0), node.where.line);
  for (const Node& child : node.children) observe_numbers(child, codes);
}

/// "Jan", or "Jun-Aug".
std::optional<std::vector<int>> months_named(const std::string& key) {
  const std::string plain = with_plain_dashes(key);
  const std::optional<int> first = month_named(plain.substr(0, plain.find('-')));
  const std::optional<int> last = month_named(plain.substr(plain.find('-') + 1));
  if (!first || !last) return std::nullopt;
  std::vector<int> months{*first};
  while (months.back() != *last) months.push_back(months.back() % hydro::kMonthly.seasons + 1);
  return months;
}

}  // namespace

SeriesReader::SeriesReader(std::filesystem::path folder, const hydro::System& system)
    : folder_(std::move(folder)), system_(system) {}

int SeriesReader::block_count() const { return base::count(blocks_.names()); }

std::optional<Series> SeriesReader::read(const Field& field, const std::string& owner, hydro::By by,
                                         Dimension dimension) {
  if (!field || values_read_ > kMaxSeriesValues) return std::nullopt;
  std::optional<Series> series =
      in_any_form(field, owner, {.dimension = dimension, .is_by_block = by == hydro::By::block});
  return series && accept(field, *series, by) ? series : std::nullopt;
}

bool SeriesReader::accept(const Field& field, const Series& series, hydro::By by) {
  values_read_ += series.values.size();
  if (values_read_ > kMaxSeriesValues) {
    field.reject(base::concat("takes the system past the limit of ", kMaxSeriesValues,
                              " values in its series"),
                 base::concat("Give fewer years, or a constant or a ", calendar_.seasons, "-",
                              calendar_.stage_word, " pattern"));
  } else if (series.width > 1 && by != hydro::By::block) {
    field.reject("cannot differ by block",
                 base::concat("Give one value for each ", calendar_.stage_word));
  } else if (!series.missing_years.empty() && by != hydro::By::record) {
    field.reject("leaves out " + hydro::describe_years(series.missing_years),
                 "Add it; the years must run without a gap");
  } else {
    return true;
  }
  return false;
}

std::optional<Series> SeriesReader::in_any_form(const Field& field, const std::string& owner,
                                                const RecordOptions& usual) {
  const Node& node = field.node();
  if (names_csv_file(node))
    return from_csv(field, Field(nullptr, "", field.diagnostics()), owner, usual);
  std::optional<Series> series;
  const int size = base::count(node.children);
  if (field.is(Node::Kind::map) && !names_blocks(node)) {
    series = from_keys(field, owner, usual);
  } else if (!field.is(Node::Kind::list) || (size == block_count() && size != calendar_.seasons)) {
    if (const std::optional<Row> values = row(field)) {
      series = make_series(Series::Kind::constant, Rows{*values}, calendar_.first_of(0));
    }
  } else if (size != calendar_.seasons) {
    field.reject(
        base::concat("has ", size, " values, which is neither one per block (", block_count(),
                     ") nor one per ", calendar_.stage_word, " (", calendar_.seasons, ')'),
        "Correct the list; inside [ ] decimals need a point, not a comma");
  } else if (size == block_count()) {
    field.reject(base::concat("could be by ", calendar_.stage_word, " or by block, as there are ",
                              size, " of each"),
                 base::concat("Name the blocks, or use `", calendar_.stages_word, ":`"));
  } else {
    series = make_series(Series::Kind::yearly, listed_rows(field), calendar_.first_of(0));
  }
  if (!series || !series->origin.file.empty()) return series;
  series->origin = node.where;
  MissingCodes codes(series->kind != Series::Kind::constant);
  observe_numbers(node, codes);
  codes.warn(node.where.file, field.path(), field.diagnostics());
  return series;
}

// Any block's name makes it a row, unless that block shares its name with a key of a series.
bool SeriesReader::names_blocks(const Node& map) const {
  const auto named = std::ranges::count_if(
      map.children, [&](const Node& entry) { return blocks_.find(entry.key).has_value(); });
  if (named == block_count() && named > 1) return true;
  return named > 0 &&
         std::ranges::none_of(std::vector{"csv", seasons_key_.c_str(), "years", "values"},
                              [&](const char* key) { return find_key(map, key) != nullptr; });
}

std::optional<Series> SeriesReader::from_keys(const Field& field, const std::string& owner,
                                              const RecordOptions& usual) {
  if (is_missing_its_heading(field, calendar_)) return std::nullopt;
  std::optional<Series> series;
  const std::size_t errors_before = field.diagnostics().errors.size();
  field.section([&](Section& keys) {
    const Field weeks = keys[seasons_key_], otherwise = keys["otherwise"], years = keys["years"];
    const Field start = keys["start"], values = keys["values"];
    const Field csv = keys["csv"], column = keys["column"];
    bool has_options = false;
    RecordOptions options = read_record_options(keys, usual.dimension, has_options);
    options.is_by_block = usual.is_by_block;
    if (has_options && !csv) {
      field.reject("has keys that are only for a CSV file",
                   "Name the file in `csv`, or remove them");
    } else if (bool(weeks || otherwise) + bool(years) + bool(start || values) +
                   bool(csv || column) !=
               1) {
      field.reject(
          "does not have exactly one form of series",
          base::concat("Give ", seasons_key_,
                       ", or years, or start and values, or csv, or a value for each block (",
                       base::join(blocks_.names(), ", "), ')'));
    } else if (years) {
      series = from_years(years);
    } else if ((weeks || otherwise) && keys.required(seasons_key_, "{1-3: 100}")) {
      series =
          make_series(Series::Kind::yearly, week_ranges(weeks, otherwise), calendar_.first_of(0));
    } else if ((csv || column) && keys.required("csv", "series.csv")) {
      series = from_csv(csv, column, owner, options);
    } else if (start || values) {
      const std::optional<hydro::Date> first = keys.required("start", "2025-1").date(calendar_);
      if (keys.required("values", "[100, 120]") && first) {
        series = make_series(Series::Kind::dated, listed_rows(values), *first);
      }
    }
  });
  return field.diagnostics().errors.size() == errors_before ? series : std::nullopt;
}

std::optional<SeriesReader::Rows> SeriesReader::week_ranges(const Field& weeks,
                                                            const Field& otherwise) const {
  Rows rows(calendar_.seasons);
  for (const Field& entry : weeks.entries()) {
    std::optional<std::vector<int>> listed;
    if (&calendar_ == &hydro::kMonthly) listed = months_named(entry.node().key);
    if (!listed) listed = entry.key_integer_set(1, calendar_.seasons);
    const std::optional<Row> values = row(entry);
    if (!listed || !values) return std::nullopt;
    for (const int week : *listed) {
      if (std::exchange(rows[week - 1], *values).empty()) continue;
      entry.reject(base::concat("gives ", calendar_.stage_word, " ", week, " a second value"),
                   base::concat("Give each ", calendar_.stage_word, " once"));
      return std::nullopt;
    }
  }
  const std::optional<Row> usual = otherwise ? row(otherwise) : Row{};
  if (!usual) return std::nullopt;
  std::vector<int> missing;
  for (int week = 1; week <= calendar_.seasons; ++week) {
    if (rows[week - 1].empty()) rows[week - 1] = *usual;
    if (rows[week - 1].empty()) missing.push_back(week);
  }
  if (missing.empty()) return rows;
  weeks.reject(base::concat("leaves out ", calendar_.stages_word, " ", integer_set_text(missing)),
               base::concat("Add them, or put `otherwise:` and a value beside `",
                            calendar_.stages_word, ":`"));
  return std::nullopt;
}

std::optional<SeriesReader::Rows> SeriesReader::whole_year(const Field& field) const {
  if (field.is(Node::Kind::list) && base::count(field.node().children) == calendar_.seasons) {
    return listed_rows(field);
  }
  if (field.is(Node::Kind::map) && !names_blocks(field.node())) {
    if (is_missing_its_heading(field, calendar_)) return std::nullopt;
    std::optional<Rows> rows;
    field.section([&](Section& keys) {
      const Field weeks = keys.required(seasons_key_, "{1-3: 100}"), otherwise = keys["otherwise"];
      if (weeks) rows = week_ranges(weeks, otherwise);
    });
    return rows;
  }
  const std::optional<Row> values = row(field);
  if (!values) return std::nullopt;
  return Rows(calendar_.seasons, *values);
}

std::optional<Series> SeriesReader::from_years(const Field& years) const {
  std::vector<Rows> patterns;
  std::map<int, std::size_t> by_year;
  std::size_t widest = 1;
  bool sound = true;
  for (const Field& entry : years.entries()) {
    const std::optional<std::vector<int>> listed = entry.key_integer_set(0, kLastYear);
    const std::optional<Rows> rows = whole_year(entry);
    sound = sound && listed && rows;
    if (!listed || !rows) continue;
    patterns.push_back(*rows);
    for (const Row& values : *rows) widest = std::max(widest, values.size());
    for (const int year : *listed) {
      if (by_year.emplace(year, patterns.size() - 1).second) continue;
      entry.reject(base::concat("gives ", year, " a second value"), "Give each year once");
      return std::nullopt;
    }
  }
  if (!sound) return std::nullopt;
  if (by_year.empty()) {
    years.reject("has no years", "Give them, as in {2024: 100, 2025: 120}");
    return std::nullopt;
  }
  if (by_year.size() * calendar_.seasons * widest > kMaxSeriesValues) {
    years.reject(base::concat("has more than the limit of ", kMaxSeriesValues, " values"),
                 "Give fewer years");
    return std::nullopt;
  }
  const int first = by_year.begin()->first;
  Rows rows;
  for (const auto& [year, pattern] : by_year) {
    rows.insert(rows.end(), patterns[pattern].begin(), patterns[pattern].end());
  }
  std::optional<Series> series = make_series(Series::Kind::dated, rows, calendar_.first_of(first));
  for (int year = first; series && year < by_year.rbegin()->first; ++year) {
    if (!by_year.contains(year)) series->missing_years.push_back(year);
  }
  return series;
}

std::optional<SeriesReader::Rows> SeriesReader::listed_rows(const Field& list) const {
  if (!list.is(Node::Kind::list) || list.node().children.empty()) {
    list.reject(base::concat("needs a value for each ", calendar_.stage_word),
                "Write a list, as in [100, 120]");
    return std::nullopt;
  }
  Rows rows;
  for (const Field& item : list.items()) {
    std::optional<Row> values = row(item);
    if (!values) return std::nullopt;
    rows.push_back(std::move(*values));
  }
  return rows;
}

std::optional<SeriesReader::Row> SeriesReader::row(const Field& field) const {
  if (field.is(Node::Kind::map)) return named_row(field);
  const bool is_list = field.is(Node::Kind::list);
  if (is_list && base::count(field.node().children) != block_count()) {
    field.reject(base::concat("has ", field.node().children.size(), " values, but the system has ",
                              block_count(), block_count() == 1 ? " block" : " blocks"),
                 base::concat("Give one value for each block, or one number for all; a year takes ",
                              calendar_.seasons, " values"));
    return std::nullopt;
  }
  Row values;
  for (const Field& item : is_list ? field.items() : std::vector<Field>{field}) {
    const std::optional<double> value = item.number();
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

std::optional<SeriesReader::Row> SeriesReader::named_row(const Field& field) const {
  Row values(block_count());
  for (const Field& entry : field.entries()) {
    const std::optional<int> block = blocks_.find(entry.node().key);
    if (!block) entry.reject("is not a block", suggest_from(entry.node().key, blocks_.names()));
    const std::optional<double> value = block ? entry.number() : std::nullopt;
    if (!block || !value) return std::nullopt;
    values[*block] = *value;
  }
  if (field.node().children.size() == values.size()) return values;
  field.reject("leaves out a block",
               base::concat("Give a value for each of ", base::join(blocks_.names(), ", ")));
  return std::nullopt;
}

}  // namespace drsddp::io::yaml
