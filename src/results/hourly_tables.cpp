#include "results/hourly_tables.hpp"

#include "base/count.hpp"

namespace drsddp::io {

HourlyTables::HourlyTables(const study::Case& study_case, TableSink sink)
    : case_(study_case), sink_(std::move(sink)), congestion_(*study_case.hourly_system) {}

void HourlyTables::write_prefixed(ResultTable table) const {
  table.name.insert(0, kHourlyPrefix);
  sink_(table);
}

void HourlyTables::add(const study::HourlySequence& sequence, const hydro::StageResult& stage) {
  const hydro::System& system = *case_.hourly_system;
  const study::StageTotals& totals = sequence.fine.stage_totals.back();
  const SequenceStep at{sequence.fine.name, base::count(sequence.fine.stage_totals) - 1,
                        stage.date};
  const TableSink prefixed = [this](const ResultTable& table) { write_prefixed(table); };
  ++visits_;
  congestion_.add(stage, totals.discount_factor);
  tabulate_hours(system, sequence.fine.index, at, stage, sink_);
  prefixed(totals_table(stage.date.calendar->adjective, at, totals,
                        study::further_stage_quantities(*stage.layout)));
  tabulate_missed_limits(system, at, stage, prefixed);
  if (std::ranges::binary_search(case_.settings.simulation.hourly_detail, at.step + 1))
    tabulate_details(system, at, stage, prefixed);
}

std::vector<std::string> HourlyTables::finish(
    std::span<const study::HourlySequence> sequences) const {
  AuditSummary audit;
  for (const study::HourlySequence& sequence : sequences) {
    audit.add(sequence.fine);
    if (!sequence.is_solved) continue;
    const study::HourlyTotals fine = sequence.totals();
    const study::SequenceTotals& coarse = sequence.coarse;
    ResultTable row{"costs"};
    row.add("sequence", sequence.fine.name);
    const auto add_pair = [&](const std::string& heading, double by_hour, double in_blocks) {
      row.add(heading, by_hour);
      row.add("coarse_" + heading, in_blocks);
    };
    add_pair("total_cost", fine.total_cost, coarse.total_cost);
    add_pair("operating_cost", fine.operating_cost, coarse.operating_cost);
    add_pair("shed_mwh", fine.shed_mwh, coarse.shed_mwh);
    add_pair("end_stored_gwh", fine.end_stored_gwh, coarse.end_stored_gwh);
    write_prefixed(row);
  }
  write_prefixed(audit.table());
  const double steps = base::count(sequences.front().scenario.noise);
  if (visits_ > 0 && !case_.system.lines.empty()) sink_(congestion_.table(visits_ / steps));
  return audit.sentences();
}

}  // namespace drsddp::io
