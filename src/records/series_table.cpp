#include "records/series_table.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace drsddp::io {
namespace {

std::string describe_step(std::chrono::seconds step) {
  using namespace std::chrono;
  for (const auto& [length, word] : {std::pair<seconds, const char*>{years(1), "year"},
                                     {months(1), "month"},
                                     {hours(730), "month"},
                                     {weeks(1), "week"},
                                     {days(1), "day"},
                                     {hours(1), "hour"},
                                     {minutes(1), "minute"}}) {
    if (step % length != seconds(0)) continue;
    return step == length ? word : base::concat(step / length, ' ', word, 's');
  }
  return base::concat(step.count(), " seconds");
}

void warn_of_other_unit(const RecordFile& file, int column, const RecordOptions& options,
                        base::Diagnostics& diagnostics) {
  const std::vector<const RecordUnit*> units = units_of(options.dimension);
  if (units.empty()) return;
  const RecordUnit& used = options.unit != nullptr ? *options.unit : *units.front();
  const std::string heading(file.table.header.cell(column));
  for (const std::string& text : {heading, file.preamble}) {
    if (mentions_unit(text, used)) return;
    const auto other = std::ranges::find_if(
        units, [&](const RecordUnit* unit) { return mentions_unit(text, *unit); });
    if (other == units.end()) continue;
    const std::string& name = (*other)->spellings.front();
    return diagnostics.warn(
        file.table.where(file.table.header),
        base::concat("the file speaks of ", name, ", but its values are taken to be in ",
                     used.spellings.front()),
        base::concat("If they are in ", name, ", say so, as in {csv: FILE, unit: ", name, '}'));
  }
}

}  // namespace

std::vector<std::string> SeriesTable::headings() const {
  std::vector<std::string> names;
  names.reserve(file_.table.other_columns.size());
  for (const int column : file_.table.other_columns)
    names.push_back(file_.table.header.cells[column]);
  return names;
}

std::optional<int> SeriesTable::find_column(const std::string& heading) const {
  const std::string key = name_key(heading);
  for (const int column : file_.table.other_columns) {
    if (name_key(file_.table.header.cells[column]) == key) return column;
  }
  return std::nullopt;
}

const Timeline* SeriesTable::timeline(DayOrder order, base::Diagnostics& diagnostics) {
  const auto [entry, is_new] = timelines_.try_emplace(order);
  std::optional<Timeline>& found = entry->second;
  if (is_new)
    found = read_timeline(file_, NameIndex(system_.blocks), *system_.calendar, order, diagnostics);
  if (!found) return nullptr;
  if (is_new && !found->is_by_stage && file_.layout != Layout::years) {
    diagnostics.note(
        origin(),
        base::concat("each value is for the ", describe_step(found->step),
                     file_.dates_are_ends ? " that ends at" : " that holds or starts at",
                     " its date, and counts for the time that it has in each ",
                     system_.is_chronological && !system_.blocks_per_day ? "block or " : "",
                     system_.calendar->stage_word),
        system_.has_real_lengths
            ? ""
            : "To give each stage its real hours too, set stage_lengths: real");
  }
  return &*found;
}

std::optional<hydro::Series> SeriesTable::take(int column, const RecordOptions& options,
                                               base::Diagnostics& diagnostics) {
  used_columns_.insert(column);
  const Timeline* const times = timeline(options.day_order, diagnostics);
  if (times == nullptr) return std::nullopt;
  if (options.dimension == Dimension::of_stage && !times->is_by_stage &&
      file_.layout != Layout::years && !follows_blocks(file_, *times, options, system_)) {
    add_file_error(diagnostics, origin(),
                   "this series has a meaning only for a whole stage, so it cannot be averaged",
                   base::concat("Give it by year and ", system_.calendar->stage_word));
    return std::nullopt;
  }
  base::Diagnostics found;
  warn_of_other_unit(file_, column, options, found);
  std::optional<hydro::Series> series = read_column(file_, *times, column, options, system_, found);
  // The columns of a file tend to have the same things to say.
  const auto is_new = [](const base::Diagnostic& own,
                         const std::vector<base::Diagnostic>& earlier) {
    return std::ranges::none_of(earlier, [&](const base::Diagnostic& other) {
      return other.where.file == own.where.file && other.where.line == own.where.line &&
             other.problem == own.problem;
    });
  };
  for (base::Diagnostic& own : found.errors) {
    if (is_new(own, diagnostics.errors))
      add_file_error(diagnostics, own.where, own.problem, own.remedy);
  }
  for (const auto list : {&base::Diagnostics::warnings, &base::Diagnostics::notes}) {
    for (const base::Diagnostic& own : found.*list) {
      if (is_new(own, diagnostics.*list)) (diagnostics.*list).push_back(own);
    }
  }
  return series;
}

void SeriesTable::report_unused_columns(base::Diagnostics& diagnostics) const {
  std::vector<std::string> unused;
  for (const int column : file_.table.other_columns) {
    const std::string& heading = file_.table.header.cells[column];
    if (used_columns_.contains(column) ||
        (file_.layout == Layout::wide && season_in_heading(heading)))
      continue;
    unused.push_back(in_quotes(heading));
  }
  // A publisher's file has columns of codes and totals, where the user's own has only series.
  if (file_.layout == Layout::dated || file_.layout == Layout::wide) {
    if (!unused.empty())
      diagnostics.note(origin(), "these columns are not read: " + base::join(unused, ", "));
    return;
  }
  for (const std::string& heading : unused) {
    diagnostics.warn(origin(), "nothing in the system reads the column " + heading,
                     "Refer to it in the system file, or remove it");
  }
}

}  // namespace drsddp::io
