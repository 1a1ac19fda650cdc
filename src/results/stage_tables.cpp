#include "results/stage_tables.hpp"

#include <utility>

#include "base/count.hpp"

namespace drsddp::io {
namespace {

bool has_column(const hydro::Table& table, int column) {
  if (table.rows.empty()) return column < table.headings_if_empty;
  return std::ranges::any_of(table.rows, [&](const std::vector<hydro::Cell>& row) {
    return !std::holds_alternative<std::monostate>(row[column]);
  });
}

void add_published(const hydro::Table& published, const hydro::StageResult& stage, int block,
                   ResultTable& table) {
  for (int k = 0; k < base::count(published.headings); ++k) {
    if (!has_column(published, k)) continue;
    const std::string& heading = published.headings[k];
    if (hydro::heads_names(heading)) {
      table.add(heading, published.rows,
                [&](const auto& row) { return std::get<std::string>(row[k]); });
    } else {
      table.add(heading, published.rows,
                [&](const auto& row) { return stage.number_in(row[k], block); });
    }
  }
}

}  // namespace

ResultTable SequenceStep::table(std::string name, int rows) const {
  ResultTable begun{std::move(name), rows};
  begun.add("sequence", sequence);
  begun.add_step(step, date);
  return begun;
}

ResultTable totals_table(std::string name, const SequenceStep& at, const study::StageTotals& totals,
                         std::span<const study::Quantity<study::StageTotals>> further) {
  ResultTable table = at.table(std::move(name), 1);
  for (const auto& each : study::kStageQuantities) table.add(each.name, each.of(totals));
  table.add("terminal_cost", totals.terminal_cost);
  table.add("discount_factor", totals.discount_factor);
  for (const auto& each : further) table.add(each.name, each.of(totals));
  return table;
}

void tabulate_missed_limits(const hydro::System& system, const SequenceStep& at,
                            const hydro::StageResult& stage, const TableSink& sink) {
  const std::vector<hydro::MissedLimit>& missed = stage.missed_limits;
  if (missed.empty()) return;
  ResultTable table = at.table("missed_limits", base::count(missed));
  table.add("block", missed,
            [&](const auto& each) { return each.block < 0 ? "" : system.blocks[each.block]; });
  table.add("kind", missed, &hydro::MissedLimit::kind);
  table.add("name", missed, &hydro::MissedLimit::name);
  table.add("unit", missed, &hydro::MissedLimit::unit);
  table.add("limit", missed, &hydro::MissedLimit::limit);
  table.add("value", missed, &hydro::MissedLimit::value);
  table.add("cost", missed, &hydro::MissedLimit::cost);
  sink(table);
}

void tabulate_details(const hydro::System& system, const SequenceStep& at,
                      const hydro::StageResult& stage, const TableSink& sink) {
  for (const hydro::Table& published : stage.layout->tables) {
    if (published.rows.empty() && published.headings_if_empty == 0) continue;
    const bool is_by_block = published.by == hydro::By::block;
    for (int block = 0; block < (is_by_block ? base::count(stage.hours) : 1); ++block) {
      ResultTable table = at.table(published.name, base::count(published.rows));
      if (is_by_block) {
        table.add("block", system.blocks[block]);
        table.add("hours", stage.hours[block]);
      }
      add_published(published, stage, block, table);
      sink(table);
    }
  }
}

}  // namespace drsddp::io
