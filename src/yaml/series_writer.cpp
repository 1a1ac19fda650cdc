#include "yaml/series_writer.hpp"

#include <algorithm>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/csv_table.hpp"
#include "text/csv_writer.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io::yaml {
namespace {

bool can_head_a_series(const std::string& name) {
  const std::string key = keyword_key(name);
  return !key.empty() && key != "year" && key != "week" && key != "month" && key != "block" &&
         !is_remarks_heading(key);
}

bool has_decimal_mark(const std::string& name) {
  return name.find_first_of(",.") != std::string::npos;
}

// Beside a name such as 1,5 a reader cannot tell 1.234 from 1234, but 1.2340 is plain.
std::string cell_text(double value, bool marks_are_mixed) {
  std::string text = number_text(value);
  const bool has_three_decimals = text.size() > 4 && text[text.size() - 4] == '.';
  return marks_are_mixed && has_three_decimals ? text + '0' : text;
}

}  // namespace

SeriesWriter::SeriesWriter(std::string stem, std::vector<std::string> blocks,
                           const hydro::Calendar& calendar)
    : stem_(std::move(stem)), blocks_(std::move(blocks)), calendar_(calendar) {}

std::string SeriesWriter::row_text(const hydro::Series& series, int row) const {
  if (series.width == 1) return number_text(series.values[row]);
  std::vector<std::string> parts;
  parts.reserve(series.width);
  for (int block = 0; block < series.width; ++block) {
    parts.push_back(base::concat(scalar_text(blocks_[block]), ": ",
                                 number_text(series.values[row * series.width + block])));
  }
  return base::concat('{', base::join(parts, ", "), '}');
}

std::string SeriesWriter::week_ranges_text(const hydro::Series& series) const {
  std::vector<std::string> runs;
  for (int row = 0; row < series.rows();) {
    const std::string value = row_text(series, row);
    std::vector<int> weeks;
    while (row < series.rows() && row_text(series, row) == value) weeks.push_back(++row);
    runs.push_back(base::concat(integer_set_text(weeks), ": ", value));
  }
  return base::concat("{", calendar_.stages_word, ": {", base::join(runs, ", "), "}}");
}

SeriesWriter::Table& SeriesWriter::table_for(const hydro::Series& series,
                                             const std::string& topic) {
  int on_topic = 0;
  for (Table& table : tables_) {
    if (table.topic != topic) continue;
    ++on_topic;
    const hydro::Series& other = *table.columns.front();
    if (other.kind == series.kind && other.first == series.first && other.width == series.width &&
        other.rows() == series.rows() && other.missing_years == series.missing_years) {
      return table;
    }
  }
  const std::string number = on_topic == 0 ? "" : base::concat('-', on_topic + 1);
  return tables_.emplace_back(Table{topic, base::concat(stem_, '-', topic, number, ".csv")});
}

std::string SeriesWriter::text(const hydro::Series& series, const std::string& topic,
                               const std::string& owner) {
  constexpr std::size_t kLongestInline = 70;
  if (series.kind == hydro::Series::Kind::constant) return row_text(series, 0);
  if (series.kind == hydro::Series::Kind::yearly) {
    if (std::string ranges = week_ranges_text(series); ranges.size() <= kLongestInline)
      return ranges;
  }
  Table& table = table_for(series, topic);
  std::string heading = owner;
  for (int number = 2; !can_head_a_series(heading) || table.headings.find(heading); ++number) {
    heading = base::concat(owner, '#', number);
  }
  table.headings.add(heading);
  table.columns.push_back(&series);
  const std::string file = scalar_text(table.file_name);
  return heading == owner ? file
                          : base::concat("{csv: ", file, ", column: ", scalar_text(heading), '}');
}

std::string SeriesWriter::table_text(const Table& table) const {
  const hydro::Series& shape = *table.columns.front();
  const bool dated = shape.kind == hydro::Series::Kind::dated;
  std::string text =
      base::concat(dated ? "year," : "", calendar_.stage_word, ',', shape.width > 1 ? "block," : "",
                   csv_line(table.headings.names()));
  const bool marks_are_mixed = std::ranges::any_of(table.headings.names(), has_decimal_mark) ||
                               std::ranges::any_of(blocks_, has_decimal_mark);
  for (int i = 0; i < base::count(shape.values); ++i) {
    const hydro::Date date =
        dated ? shape.date_of(i / shape.width) : calendar_.first_of(0) + i / shape.width;
    if (dated) append_csv_cells(text, date.year);
    append_csv_cells(text, date.season);
    if (shape.width > 1) append_csv_cells(text, blocks_[i % shape.width]);
    for (const hydro::Series* column : table.columns)
      text += cell_text(column->values[i], marks_are_mixed) + ',';
    text.back() = '\n';
  }
  return text;
}

std::vector<NamedText> SeriesWriter::csv_files() const {
  std::vector<NamedText> files;
  files.reserve(tables_.size());
  for (const Table& table : tables_) files.push_back({table.file_name, table_text(table)});
  return files;
}

}  // namespace drsddp::io::yaml
