#include "results/simulation_folder.hpp"

#include <cstdint>

#include "base/count.hpp"
#include "results/columns.hpp"
#include "study/energy.hpp"

namespace drsddp::io {
namespace {

using SimulationDetail = study::SimulationSettings::Detail;

// Either limit keeps the files of a national system near 100 MB.
constexpr std::int64_t kMostWeeksInFullDetail = 5'200;
constexpr std::int64_t kMostWeeksInWeeklyDetail = 520'000;

SimulationDetail detail_for(SimulationDetail asked, const study::Sequences& sequences) {
  if (asked != SimulationDetail::automatic) return asked;
  const std::int64_t weeks = std::int64_t{sequences.count} * sequences.steps;
  if (weeks <= kMostWeeksInFullDetail) return SimulationDetail::full;
  return weeks <= kMostWeeksInWeeklyDetail ? SimulationDetail::weekly : SimulationDetail::costs;
}

std::vector<std::string> simulation_file_names() {
  std::vector<std::string> names = DetailFiles::file_names();
  names.insert(names.end(), {"settings.yaml", "about.csv", "costs.csv", "summary.csv",
                             "weekly_summary.csv", "extremes.csv", "weekly.csv", "failed.csv"});
  return names;
}

template <typename Quantities>
Headings quantity_names(const Quantities& quantities) {
  Headings names;
  for (const auto& quantity : quantities) names.emplace_back(quantity.name);
  return names;
}

template <typename Quantities, typename Totals>
std::vector<double> quantity_values(const Quantities& quantities, const Totals& totals) {
  std::vector<double> values;
  values.reserve(quantities.size());
  for (const auto& quantity : quantities) values.push_back(totals.*quantity.member);
  return values;
}

Headings weekly_headings() {
  Headings headings = sequence_headings(quantity_names(study::kStageQuantities));
  headings.insert(headings.end(), {"terminal_cost", "discount_factor"});
  return headings;
}

}  // namespace

SimulationFolder::SimulationFolder(const std::filesystem::path& folder,
                                   const study::Case& study_case, const study::Sequences& sequences)
    : case_(study_case),
      sequences_(sequences),
      folder_(folder, simulation_file_names()),
      spread_(study_case.system) {
  const SimulationDetail detail = detail_for(study_case.settings.simulation.detail, sequences);
  if (detail != SimulationDetail::costs) {
    weekly_.emplace(folder_.path() / "weekly.csv", weekly_headings());
  }
  if (detail == SimulationDetail::full) detail_.emplace(folder_.path(), study_case.system);
}

void SimulationFolder::add(const study::SimulatedSequence& sequence) {
  spread_.add(sequence);
  extremes_.add(sequence);
  if (weekly_) write_weeks(*weekly_, sequence.index, sequence.stage_totals);
  if (detail_) detail_->add(sequence);
}

void SimulationFolder::commit(std::span<const study::SequenceTotals> totals,
                              const study::FailedSequences& failed, const Origin& origin) {
  if (weekly_) weekly_->commit();
  if (detail_) detail_->commit();
  write_about(origin, base::count(totals));
  write_failed(failed);
  write_costs(totals);
  write_summary(totals);
  write_weekly_summary();
  write_extremes();
  folder_.commit();
}

void SimulationFolder::write_weeks(CsvWriter& file, int sequence,
                                   std::span<const study::StageTotals> weeks) const {
  const std::string name = sequences_.name(sequence);
  for (int step = 0; step < base::count(weeks); ++step) {
    const study::StageTotals& week = weeks[step];
    file.row(name, step_cells(step, case_.settings.horizon.start + step),
             quantity_values(study::kStageQuantities, week), week.terminal_cost,
             week.discount_factor);
  }
}

void SimulationFolder::write_about(const Origin& origin, int solved) const {
  const study::Sequences shown = study::solved_part(sequences_, solved);
  write_file(folder_.path() / "settings.yaml", origin.settings_yaml);
  CsvWriter file(
      folder_.path() / "about.csv",
      {"format_version", "source", "sequences", "steps", "held_out_sequences", "inflows_scaled",
       "tail_share", "initial_stored_gwh", "policy_fingerprint", "failed_sequences"});
  file.row(kResultsFormatVersion, to_string(sequences_.source), shown.count, sequences_.steps,
           shown.held_out, int{sequences_.scaled}, case_.settings.simulation.tail,
           study::EnergyMeter(case_.system).stored_gwh(case_.formulation.problem.initial_state),
           origin.policy_fingerprint, sequences_.count - solved);
  file.commit();
}

void SimulationFolder::write_failed(const study::FailedSequences& failed) const {
  if (failed.names_and_reasons.empty()) return;
  CsvWriter file(folder_.path() / "failed.csv", {"sequence", "reason"});
  for (const auto& [name, reason] : failed.names_and_reasons) file.row(name, reason);
  file.commit();
}

void SimulationFolder::write_costs(std::span<const study::SequenceTotals> totals) const {
  CsvWriter file(folder_.path() / "costs.csv",
                 joined_headings({{"sequence"}, quantity_names(study::kSequenceQuantities)}));
  for (const study::SequenceTotals& each : totals) {
    file.row(sequences_.name(each.sequence), quantity_values(study::kSequenceQuantities, each));
  }
  file.commit();
}

void SimulationFolder::write_summary(std::span<const study::SequenceTotals> totals) const {
  CsvWriter file(folder_.path() / "summary.csv",
                 joined_headings({{"quantity", "mean", "standard_deviation", "standard_error"},
                                  range_headings(),
                                  {"tail_mean", "worst", "worst_sequence"}}));
  for (const auto& quantity : study::kSequenceQuantities) {
    const study::Summary summary = study::summarise(study::column_of(totals, quantity.member),
                                                    case_.settings.simulation.tail, quantity.worse);
    file.row(quantity.name, summary.mean, summary.standard_deviation, summary.standard_error,
             summary.min, summary.quantiles, summary.max, summary.tail_mean, summary.worst,
             sequences_.name(totals[summary.worst_index].sequence));
  }
  file.commit();
}

void SimulationFolder::write_weekly_summary() const {
  CsvWriter file(folder_.path() / "weekly_summary.csv",
                 joined_headings({step_headings({"quantity", "name", "mean"}), range_headings()}));
  for (int step = 0; step < sequences_.steps; ++step) {
    for (int i = 0; i < base::count(spread_.labels()); ++i) {
      const study::WeeklySpread::Label& label = spread_.labels()[i];
      const study::WeeklySpread::Spread spread = spread_.at(step, i);
      file.row(step_cells(step, case_.settings.horizon.start + step), label.quantity, label.name,
               spread.mean, spread.min, spread.quantiles, spread.max);
    }
  }
  file.commit();
}

void SimulationFolder::write_extremes() const {
  CsvWriter file(folder_.path() / "extremes.csv", weekly_headings());
  for (const auto& kept : extremes_.kept()) write_weeks(file, kept.index, kept.weeks);
  file.commit();
}

}  // namespace drsddp::io
