#include "store/training_log.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "store/own_files.hpp"
#include "store/summary.hpp"
#include "text/csv_writer.hpp"

namespace drsddp::io {

void write_log(const std::filesystem::path& folder, std::span<const sddp::IterationRecord> log) {
  std::vector<std::string> header{"iteration",    "lower_bound",        "seconds",
                                  "gap_estimate", "gap_standard_error", "gap_margin_95",
                                  "gap_paths",    "lp_solves"};
  for (const auto& [name, member] : kSolveCountFields) header.emplace_back(name);
  CsvWriter table(folder / kLogFile, header);
  for (const sddp::IterationRecord& row : log) {
    std::array<std::optional<double>, 4> gap;
    if (row.gap) gap = {row.gap->mean, row.gap->standard_error, row.gap->margin_95, row.gap->paths};
    std::vector<std::int64_t> counts{row.counts.lp_solves()};
    for (const auto& [name, member] : kSolveCountFields) counts.push_back(row.counts.*member);
    table.row(row.iteration, row.lower_bound, row.seconds, gap, counts);
  }
  table.commit();
}

std::vector<sddp::IterationRecord> read_log(const std::filesystem::path& folder) {
  OwnCsvReader table(folder / kLogFile);
  const auto number = [&table](const char* heading) { return table.number(table.column(heading)); };
  std::vector<sddp::IterationRecord> log;
  while (table.next()) {
    const int expected = base::count(log) + 1;
    sddp::IterationRecord row{
        .iteration = table.integer(table.column("iteration"), expected, expected),
        .lower_bound = number("lower_bound"),
        .seconds = number("seconds")};
    for (const auto& [name, member] : kSolveCountFields)
      row.counts.*member = std::llround(number(name));
    if (!table.row().cell(table.column("gap_estimate")).empty()) {
      row.gap = {number("gap_estimate"), number("gap_standard_error"), number("gap_margin_95"),
                 table.integer(table.column("gap_paths"), 0, std::numeric_limits<int>::max())};
    }
    log.push_back(row);
  }
  return log;
}

std::vector<sddp::IterationRecord> read_whole_log(const std::filesystem::path& folder) {
  std::vector<sddp::IterationRecord> log = read_log(folder);
  const RunSummary summary = read_summary(folder);
  if (std::ssize(log) != summary.iterations ||
      (!log.empty() && log.back().lower_bound != summary.lower_bound)) {
    throw base::InputError({(folder / kLogFile).string()},
                           base::concat("it does not end where ", kSummaryFile, " does"),
                           kRestoreRemedy);
  }
  return log;
}

}  // namespace drsddp::io
