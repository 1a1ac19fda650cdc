#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "base/count.hpp"
#include "base/text.hpp"
#include "records/series_table.hpp"
#include "records/stage_means.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"
#include "text/missing_codes.hpp"

namespace drsddp::io {
namespace {

bool is_blank(std::string_view cell) {
  constexpr std::array kWords{"", "na", "n/a", "#n/a", "nan", "null", "-", "--"};
  return cell.size() <= 4 && std::ranges::count(kWords, name_key(cell)) > 0;
}

/// Turns one column, in one block, into a series.
class ColumnReader {
 public:
  const RecordFile& file;
  const Timeline& timeline;
  int column;
  int block;
  const RecordOptions& options;
  const hydro::System& system;
  base::Diagnostics& diagnostics;
  std::span<const Period> periods{
      std::ranges::lower_bound(timeline.periods, block, {}, &Period::block),
      std::ranges::upper_bound(timeline.periods, block, {}, &Period::block)};
  const CsvTable& table = file.table;
  const hydro::Calendar& calendar = *system.calendar;
  std::string label = column < 0 ? "the table" : in_quotes(table.header.cell(column));

  std::optional<hydro::Series> read(MissingCodes& codes) const {
    std::optional<std::vector<Reading>> readings = read_cells(codes);
    if (!readings) return std::nullopt;
    const std::vector<Gap> filled = fill_short_gaps(
        *readings,
        options.longest_filled_gap * timeline.step +
            (options.longest_filled_gap > 0 ? timeline.step / 2 : std::chrono::seconds(0)));
    if (!filled.empty()) {
      diagnostics.note(
          place_of(filled.front().begin),
          base::concat(filled.size(), filled.size() == 1 ? " gap in " : " gaps in ", label,
                       filled.size() == 1 ? " is" : " are", " filled by straight lines, from ",
                       time_text(filled.front().begin), " on"));
    }
    std::vector<StageMean> means = stage_means(*readings, calendar);
    std::erase_if(means, [](const StageMean& mean) { return !mean.is_whole; });
    if (!has_every_hour(*readings) || !has_no_gap(gaps_between(*readings), means))
      return std::nullopt;
    std::optional<hydro::Series> series = series_of(means);
    if (series && follows_blocks(file, timeline, options, system))
      split_into_blocks(*series, means, *readings);
    return series;
  }

  void refuse_gap(Instant begin, Instant end) const {
    const auto at = std::ranges::upper_bound(periods, begin, {}, &Period::end);
    const bool has_row = at != periods.end() && at->begin <= begin;
    const auto steps = (end - begin + timeline.step / 2) / timeline.step;
    const bool is_pattern = file.layout == Layout::pattern;
    diagnostics.error(
        place_of(begin),
        base::concat(has_row ? label + " is empty for " : "there is no row for ", time_text(begin),
                     steps > 1 ? base::concat(", or for the ", steps - 1, " after it") : ""),
        is_pattern
            ? base::concat("Add it; a table with no year column needs all ", calendar.seasons, " ",
                           calendar.stages_word)
            : base::concat("Add it; the ", calendar.stages_word,
                           " must run without a gap. Or fill gaps with a straight line, as "
                           "in {csv: FILE, fill_gaps: ",
                           std::max<std::int64_t>(steps, 1),
                           file.is_pattern()
                               ? "}"
                               : "}, or leave their years out with drop_years_with_gaps: true"));
  }

 private:
  /// Each block takes the mean of its own time. One that the stage is too short for repeats the day
  /// before, since a pattern must serve leap years too.
  void split_into_blocks(hydro::Series& series, const std::vector<StageMean>& means,
                         const std::vector<Reading>& readings) const {
    series.width = base::count(system.blocks);
    series.values.clear();
    for (const StageMean& stage : means) {
      const hydro::Date date = date_with_hours(stage.date);
      const double scale =
          system.is_hourly()
              ? 1
              : real_hours(stage.date) / std::max(hours_in(stage.date), real_hours(stage.date));
      const auto at = [&](double hours) {
        return first_day(stage.date) +
               std::chrono::seconds(std::llround(hours * scale * hydro::kSecondsPerHour));
      };
      double hours = 0;
      for (int b = 0; b < series.width; ++b) {
        const Instant begin = at(hours);
        hours += system.hours.covers(date) ? block_hours(system, date, b) : 0;
        const Instant end = std::min<Instant>(at(hours), first_day(stage.date + 1));
        series.values.push_back(begin < end          ? mean_between(readings, begin, end)
                                : system.is_hourly() ? series.values.end()[-hydro::kHoursPerDay]
                                                     : stage.value);
      }
    }
  }

  /// A year by the hour may lack none, even at its ends.
  bool has_every_hour(const std::vector<Reading>& readings) const {
    if (file.layout != Layout::hours || !file.is_pattern()) return true;
    Instant covered = first_day(calendar.first_of(kPatternYear));
    Instant next = first_day(calendar.first_of(kPatternYear + 1));
    const Instant year_end = next;
    for (const Reading& reading : readings) {
      if (reading.begin > covered) next = std::min(next, reading.begin);
      if (reading.begin == covered) covered = reading.end;
    }
    if (covered < year_end) refuse_gap(covered, next);
    return covered == year_end;
  }

  std::string time_text(Instant time) const {
    return describe_time(file, timeline, NameIndex(system.blocks), calendar, time, block);
  }

  /// The row of that time, or the next.
  base::Location place_of(Instant time) const {
    if (periods.empty()) return table.where(table.header);
    const auto at = std::ranges::upper_bound(periods, time, {}, &Period::end);
    return table.where(table.rows[(at == periods.end() ? periods.back() : *at).row]);
  }

  /// A total for a whole stage is spread over the hours that the system gives it, so none is lost.
  double hours_of(const Period& period) const {
    if (!timeline.is_by_stage)
      return std::chrono::duration<double, std::ratio<3600>>(period.end - period.begin).count();
    return hours_in(stage_at(period.begin, calendar));
  }

  /// That date, or else the same season in the first year for which the system gives hours.
  hydro::Date date_with_hours(hydro::Date date) const {
    if (system.hours.covers(date)) return date;
    return date.in_year(system.hours.first.year +
                        (date.season < system.hours.first.season ? 1 : 0));
  }

  double hours_in(hydro::Date stage) const {
    if (system.has_real_lengths) return real_hours(stage);
    const hydro::Date date = date_with_hours(stage);
    const double hours = system.hours.covers(date) ? stage_hours(system, date) : 0;
    return hours > 0 ? hours : calendar.usual_hours;
  }

  bool is_summed() const { return options.dimension == Dimension::amount && !timeline.is_by_stage; }

  std::optional<std::vector<Reading>> read_cells(MissingCodes& codes) const {
    const bool is_total = is_summed() || (options.unit != nullptr && options.unit->is_total);
    const double factor = options.times * (options.unit != nullptr ? options.unit->factor : 1);
    std::vector<Reading> readings;
    bool is_sound = true;
    for (const Period& period : periods) {
      const CsvRow& row = table.rows[period.row];
      const int own = column < 0 ? period.column : column;
      if (file.layout != Layout::pattern && is_blank(row.cell(own))) continue;
      const std::optional<double> value = table.number(row, own, diagnostics);
      is_sound = is_sound && value;
      if (!value || value == options.missing_code) continue;
      codes.observe(*value, row.line);
      readings.push_back(
          {period.begin, period.end, *value * factor / (is_total ? hours_of(period) : 1)});
    }
    return is_sound ? std::optional(std::move(readings)) : std::nullopt;
  }

  /// Whole years may be missing. If the user asks, so may any year with a gap, which leaves
  /// `means`.
  bool has_no_gap(const std::vector<Gap>& gaps, std::vector<StageMean>& means) const {
    constexpr int kMostShown = 5;
    const bool takes_hours = follows_blocks(file, timeline, options, system);
    if (means.empty() && (gaps.empty() || !takes_hours)) return refuse_as_empty();
    // Otherwise a gap in a stage at either end only shortens the record.
    const Instant first = takes_hours ? Instant::min() : Instant(first_day(means.front().date));
    const Instant last = takes_hours ? Instant::max() : Instant(first_day(means.back().date));
    std::set<int> broken_years;
    int refused = 0;
    for (const Gap& gap : gaps) {
      if (gap.end <= first || gap.begin > last) continue;
      std::set<int> own;
      for (const Instant end : {gap.begin, gap.end}) {
        const int year = stage_at(end, calendar).year;
        if (end != first_day(calendar.first_of(year))) own.insert(year);
      }
      broken_years.insert(own.begin(), own.end());
      if (!own.empty() && !options.drops_years_with_gaps && refused++ < kMostShown)
        refuse_gap(gap.begin, gap.end);
    }
    if (refused > 0) return false;
    if (broken_years.empty()) return !means.empty() || refuse_as_empty();
    std::erase_if(means,
                  [&](const StageMean& mean) { return broken_years.contains(mean.date.year); });
    diagnostics.note(table.where(table.header),
                     base::concat(label, " has gaps in ",
                                  hydro::describe_years({broken_years.begin(), broken_years.end()}),
                                  ", so it is left out then"));
    return !means.empty() || refuse_as_empty();
  }

  bool refuse_as_empty() const {
    if (periods.empty()) {
      refuse_gap(timeline.periods.front().begin, timeline.periods.front().end);
    } else {
      diagnostics.error(table.where(table.header),
                        base::concat(label, " has no whole ", calendar.stage_word, " of values"),
                        "Give a longer record, or fill its gaps, as in {csv: FILE, fill_gaps: 3}");
    }
    return false;
  }

  std::optional<hydro::Series> series_of(const std::vector<StageMean>& means) const {
    hydro::Series series{.kind = hydro::Series::Kind::dated,
                         .first = means.front().date,
                         .values = {},
                         .origin = table.where(table.header)};
    int year = series.first.year;
    for (const StageMean& mean : means) {
      while (year + 1 < mean.date.year) series.missing_years.push_back(++year);
      year = mean.date.year;
      series.values.push_back(mean.value * (is_summed() ? real_hours(mean.date) : 1));
    }
    const Instant begin = first_day(series.first);
    const Instant end = first_day(means.back().date + 1);
    if (file.is_pattern()) return as_pattern(std::move(series), begin, end);
    if (periods.front().begin < begin || periods.back().end > end) {
      diagnostics.note(series.origin,
                       base::concat("values are read from ", to_string(series.first), " to ",
                                    to_string(series.last()),
                                    ", since any rows beyond are blank or fill only part of a ",
                                    calendar.stage_word));
    }
    return series;
  }

  std::optional<hydro::Series> as_pattern(hydro::Series series, Instant begin, Instant end) const {
    const Instant year_begin = first_day(calendar.first_of(kPatternYear));
    const Instant year_end = first_day(calendar.first_of(kPatternYear + 1));
    if (begin > year_begin || end < year_end) {
      begin > year_begin ? refuse_gap(year_begin, begin) : refuse_gap(end, year_end);
      return std::nullopt;
    }
    series.kind = hydro::Series::Kind::yearly;
    series.first = calendar.first_of(0);
    return series;
  }
};

/// The first stage that one series has and another lacks.
std::optional<hydro::Date> first_lacking(const hydro::Series& has, const hydro::Series& lacks) {
  for (int row = 0; row < has.rows() && has.kind == hydro::Series::Kind::dated; ++row) {
    if (!lacks.covers(has.date_of(row))) return has.date_of(row);
  }
  return std::nullopt;
}

}  // namespace

bool follows_blocks(const RecordFile& file, const Timeline& timeline, const RecordOptions& options,
                    const hydro::System& system) {
  return options.is_by_block && system.is_chronological && !system.blocks_per_day &&
         !timeline.is_by_stage && file.layout != Layout::years && file.table.column("block") < 0;
}

std::optional<hydro::Series> read_column(const RecordFile& file, const Timeline& timeline,
                                         int column, const RecordOptions& options,
                                         const hydro::System& system,
                                         base::Diagnostics& diagnostics) {
  const CsvTable& table = file.table;
  const int blocks = table.column("block") < 0 ? 1 : base::count(system.blocks);
  if (blocks > 1 && options.unit != nullptr && options.unit->is_total) {
    diagnostics.error(
        table.where(table.header), "totals cannot be given by block",
        "Give each block's mean, in " + units_of(options.dimension).front()->spellings.front());
    return std::nullopt;
  }
  const auto reader = [&](int block) {
    return ColumnReader{file, timeline, column, block, options, system, diagnostics};
  };
  MissingCodes codes(/*is_series=*/true);
  std::vector<hydro::Series> by_block;
  for (int block = 0; block < blocks; ++block) {
    if (auto series = reader(block).read(codes)) by_block.push_back(std::move(*series));
  }
  codes.warn(table.name,
             column < 0 ? "the table" : "the column " + in_quotes(table.header.cell(column)),
             diagnostics);
  if (base::count(by_block) < blocks) return std::nullopt;
  for (int block = 1; block < blocks; ++block) {
    for (const auto& [has, lacks] : {std::pair{0, block}, {block, 0}}) {
      const std::optional<hydro::Date> date = first_lacking(by_block[has], by_block[lacks]);
      if (!date) continue;
      reader(lacks).refuse_gap(first_day(*date), first_day(*date) + timeline.step);
      return std::nullopt;
    }
  }
  hydro::Series series = by_block.front();
  if (blocks == 1 && options.is_by_block && system.blocks.size() > 1 &&
      timeline.step < std::chrono::days(1) && !timeline.is_by_stage &&
      !follows_blocks(file, timeline, options, system)) {
    diagnostics.warn(
        table.where(table.header),
        base::concat("the system does not say which hours each block stands for, so every block "
                     "gets the mean of its whole ",
                     system.calendar->stage_word, ", and the peaks in this file are lost"),
        "Let blocks_from_hours make the blocks, or give the series by block");
  }
  if (blocks == 1) return series;
  series.width = blocks;
  series.values.clear();
  for (int row = 0; row < by_block.front().rows(); ++row) {
    for (const hydro::Series& own : by_block) series.values.push_back(own.values[row]);
  }
  return series;
}

}  // namespace drsddp::io
