#include "results/audit_summary.hpp"

#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::io {

void AuditSummary::add(const study::SimulatedSequence& sequence) {
  for (const study::StepFinding& finding : sequence.findings) {
    Row& row = rows_[{finding.is_corrected, finding.kind, finding.name}];
    if (row.steps++ == 0 || finding.size > row.worst.size) {
      row.worst = finding;
      row.worst_sequence = sequence.name;
    }
    row.sequences += std::exchange(row.latest_sequence, sequences_) == sequences_ ? 0 : 1;
    if (!finding.cost) continue;
    row.cost =
        row.cost.value_or(0) + *finding.cost * sequence.stage_totals[finding.step].discount_factor;
  }
  ++sequences_;
}

ResultTable AuditSummary::table() const {
  std::vector<Row> rows;
  rows.reserve(rows_.size());
  for (const auto& [key, row] : rows_) rows.push_back(row);
  ResultTable table{"audit", base::count(rows)};
  table.add("kind", rows, [](const Row& row) { return row.worst.kind; });
  table.add("name", rows, [](const Row& row) { return row.worst.name; });
  table.add("corrected", rows, [](const Row& row) { return row.worst.is_corrected; });
  table.add("sequences", rows, &Row::sequences);
  table.add("steps", rows, &Row::steps);
  table.add("worst", rows, [](const Row& row) { return row.worst.size; });
  table.add("unit", rows, [](const Row& row) { return row.worst.unit; });
  table.add("worst_sequence", rows, &Row::worst_sequence);
  table.add("worst_step", rows, [](const Row& row) { return row.worst.step + 1; });
  table.add("mean_cost_error", rows, [&](const Row& row) {
    return row.cost ? std::optional(*row.cost / sequences_) : std::nullopt;
  });
  return table;
}

std::vector<std::string> AuditSummary::sentences() const {
  std::map<std::pair<bool, std::string>, std::pair<const Row*, int>> worst_and_places;
  for (const auto& [key, row] : rows_) {
    auto& [worst, places] = worst_and_places[{row.worst.is_corrected, row.worst.kind}];
    if (places++ == 0 || row.worst.size > worst->worst.size) worst = &row;
  }
  std::vector<std::string> sentences;
  for (const auto& [key, found] : worst_and_places) {
    const auto& [row, places] = found;
    const study::StepFinding& worst = row->worst;
    sentences.push_back(base::concat(
        worst.kind, ": ", worst.name, ", by ", base::rounded_text(worst.size, 4), ' ', worst.unit,
        " in step ", worst.step + 1, " of sequence ", row->worst_sequence,
        places > 1 ? base::concat(", the worst of ", places, " places") : "",
        worst.is_corrected ? " (corrected in these results, but not in the bound)" : ""));
  }
  return sentences;
}

}  // namespace drsddp::io
