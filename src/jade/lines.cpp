// Transmission lines and their losses.

#include <utility>

#include "base/text.hpp"
#include "jade/folder_reading.hpp"

namespace drsddp::io::jade {
namespace {

using LossModel = FolderOptions::LossModel;

constexpr int kMostLossTranches = 100;

std::string tranche_heading(int tranche) { return base::concat("LOSS_TRANCHE_", tranche); }
std::string fraction_heading(int tranche) { return base::concat("LOSS_FRACTION_", tranche); }

CsvColumns line_columns() {
  CsvColumns columns{{"FROM_NODE", "TO_NODE", "CAPACITY"}, {"RESISTANCE"}};
  for (int tranche = 1; tranche <= kMostLossTranches; ++tranche) {
    columns.optional.push_back(tranche_heading(tranche));
    columns.optional.push_back(fraction_heading(tranche));
  }
  return columns;
}

// The number of pairs of loss columns; a column outside the pairs is an error.
int count_loss_tranches(const DataTable& table) {
  int pairs = 0;
  for (int tranche = 1; tranche <= kMostLossTranches; ++tranche) {
    const bool has_end = table.column(tranche_heading(tranche)) >= 0;
    const bool has_fraction = table.column(fraction_heading(tranche)) >= 0;
    if (!has_end && !has_fraction) continue;
    if (!has_end || !has_fraction || tranche != pairs + 1) {
      table.error(base::concat("the loss columns of tranche ", pairs + 1, " are incomplete"),
                  "Give LOSS_TRANCHE_k and LOSS_FRACTION_k for k = 1, 2 and so on");
      break;
    }
    ++pairs;
  }
  return pairs;
}

LossModel resolve_loss_model(const DataTable& table, int tranches, LossModel asked) {
  const bool has_resistance = table.column("RESISTANCE") >= 0;
  if (asked == LossModel::as_given) {
    if (has_resistance && tranches > 0) {
      table.error("the lines have both a RESISTANCE and loss tranches",
                  "Choose with jade.loss_model, or with Loss model in run.csv");
    }
    return tranches > 0     ? LossModel::piecewise
           : has_resistance ? LossModel::resistive
                            : LossModel::none;
  }
  if ((asked == LossModel::piecewise && tranches == 0) ||
      (asked == LossModel::resistive && !has_resistance)) {
    table.error(asked == LossModel::piecewise
                    ? "the piecewise loss model needs LOSS_TRANCHE_1 and LOSS_FRACTION_1"
                    : "the resistive loss model needs a RESISTANCE column",
                "Add what it needs, or choose another loss model");
    return LossModel::none;
  }
  if (tranches > 0 && asked != LossModel::piecewise) {
    table.diagnostics->note(table.origin(),
                            "the loss tranches are not used by the chosen loss model");
  }
  if (has_resistance && asked != LossModel::resistive) {
    table.diagnostics->note(table.origin(), "RESISTANCE is not used by the chosen loss model");
  }
  return asked;
}

// A line may have fewer tranches than the table has columns for, but at least one.
std::vector<hydro::LossTranche> loss_tranches(const Record& record, int tranches) {
  while (tranches > 1 && record.text(tranche_heading(tranches)).empty() &&
         record.text(fraction_heading(tranches)).empty()) {
    --tranches;
  }
  std::vector<hydro::LossTranche> losses;
  losses.reserve(tranches);
  for (int tranche = 1; tranche <= tranches; ++tranche) {
    losses.push_back(
        {record.number(tranche_heading(tranche)), record.number(fraction_heading(tranche))});
  }
  return losses;
}

}  // namespace

void read_lines(FolderReading& reading, LossModel loss_model) {
  const auto table = reading.files.table("transmission.csv", line_columns());
  if (!table) return;
  const int tranches = count_loss_tranches(*table);
  const LossModel model = resolve_loss_model(*table, tranches, loss_model);
  for (const Record& record : records_by_key(table, {"FROM_NODE", "TO_NODE"})) {
    hydro::Line line{.from = record.reference("FROM_NODE", reading.nodes),
                     .to = record.reference("TO_NODE", reading.nodes),
                     .capacity_mw = hydro::Series::constant(record.number("CAPACITY")),
                     .origin = record.where()};
    if (model == LossModel::piecewise) line.losses = loss_tranches(record, tranches);
    if (model == LossModel::resistive) line.resistance = record.number("RESISTANCE");
    reading.system.lines.push_back(std::move(line));
  }
}

}  // namespace drsddp::io::jade
