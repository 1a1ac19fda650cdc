#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "audit/audit.hpp"
#include "drsddp/sddp/simulate.hpp"
#include "study/case.hpp"
#include "study/energy.hpp"
#include "study/sequences.hpp"
#include "study/statistics.hpp"

namespace drsddp::study {

/// The whole system in one stage. Costs are in that stage's money.
struct StageTotals {
  double inflow_gwh = 0;
  double stored_gwh = 0;
  double demand_mwh = 0;
  double hydro_mwh = 0;
  double thermal_mwh = 0;
  double fixed_mwh = 0;
  double shed_mwh = 0;
  double loss_mwh = 0;
  double surplus_mwh = 0;
  double spill_mwh = 0;
  double price_per_mwh = 0;  ///< Weighted by demand.
  double operating_cost = 0;
  double terminal_cost = 0;
  double discount_factor = 1;
  std::vector<double> figures;  ///< Follows StageLayout::figures.
};

/// One sequence from end to end. Costs are in the first stage's money, as the bound is.
struct SequenceTotals {
  double total_cost = 0;
  double operating_cost = 0;
  double terminal_cost = 0;
  std::array<double, hydro::kUsualCosts> usual_costs{};  ///< Few systems need memory for the rest.
  double shed_mwh = 0;
  double spill_mwh = 0;
  double inflow_gwh = 0;
  double min_stored_gwh = 0;
  double end_stored_gwh = 0;
  double foresight_cost = 0;  ///< This and the regret are 0 unless they were asked for.
  double regret = 0;
  int sequence = 0;  ///< Which one this is, since those with no solution leave gaps.
  int missed_limits = 0;
  double price_per_mwh = 0;  ///< Weighted by demand.
  double co2_tonnes = 0;
  bool runs_short = false;
};

/// One of a record of totals, by the name that users know it by.
template <typename Totals>
struct Quantity {
  std::string name;
  std::function<double(const Totals&)> of;
  Worse worse = Worse::higher;
};

inline const std::vector<Quantity<StageTotals>> kStageQuantities{
    {"inflow_gwh", &StageTotals::inflow_gwh},
    {"stored_gwh", &StageTotals::stored_gwh},
    {"demand_mwh", &StageTotals::demand_mwh},
    {"hydro_mwh", &StageTotals::hydro_mwh},
    {"thermal_mwh", &StageTotals::thermal_mwh},
    {"fixed_mwh", &StageTotals::fixed_mwh},
    {"shed_mwh", &StageTotals::shed_mwh},
    {"loss_mwh", &StageTotals::loss_mwh},
    {"surplus_mwh", &StageTotals::surplus_mwh},
    {"spill_mwh", &StageTotals::spill_mwh},
    {"price_per_mwh", &StageTotals::price_per_mwh},
    {"operating_cost", &StageTotals::operating_cost},
};

/// Those of every system.
std::vector<Quantity<SequenceTotals>> usual_sequence_quantities();
/// Those, and any more that the settings ask for.
std::vector<Quantity<SequenceTotals>> sequence_quantities(const Case& study_case);
/// The figures of the whole system, which only some systems have.
std::vector<Quantity<StageTotals>> further_stage_quantities(const hydro::StageLayout& stage);

/// What the audit found in one step.
struct StepFinding : hydro::Finding {
  int step = 0;
  /// It is of the LP's first answer, which the simulation replaced by one that keeps the true rule.
  bool is_corrected = false;
};

struct SimulatedSequence {
  int index = 0;
  std::string name;
  std::vector<hydro::StageResult> stages;
  std::vector<StageTotals> stage_totals;
  SequenceTotals totals;
  std::vector<StepFinding> findings;
  std::vector<std::vector<double>> shortage_mwh;  ///< By step and node.
};

/// Reads and audits one sequence's decisions in turn. Its arguments must outlive it.
class SequenceReader {
 public:
  SequenceReader(const hydro::AuditedSystem& audited, const EnergyMeter& meter)
      : audited_(audited), meter_(meter), audit_(audited) {}

  /// Adds the next step's totals and findings to the sequence, and gives its result.
  hydro::StageResult read(const std::shared_ptr<const hydro::StageLayout>& layout,
                          const model::StageSolution& solution, SimulatedSequence& sequence);

 private:
  const hydro::AuditedSystem& audited_;
  const EnergyMeter& meter_;
  hydro::Audit audit_;
};

/// What is paid for the state that the last decision leaves.
double final_cost_of(const Case& study_case, const model::StageSolution& last);

/// Weighted by demand, in one block or over all.
double demand_weighted_price(const hydro::StageResult& stage, std::optional<int> block = {});

/// Of so many steps, in the money of the first of them.
SequenceTotals total_steps(const SimulatedSequence& sequence, int first, int steps);

/// One kind of operating cost over so many steps, in the money of the first of them.
double total_cost_of(int kind, const SimulatedSequence& sequence, int first, int steps);

/// The sequences that met a stage with no solution, which no statistic includes.
struct FailedSequences {
  std::vector<std::pair<std::string, std::string>> names_and_reasons;
  std::string first_lp_mps;

  void add(const std::string& name, const base::SolveError& error);
  /// Throws base::SolveError if there are any. `consequence` says what became of the rest.
  void throw_if_any(const std::string& consequence) const;
};

/// The engine's options for following a policy of the case. Both arguments must outlive them.
sddp::SimulationOptions simulation_options(const Case& study_case, const Sequences& sequences);

/// By step and node, the shedding that the case counts as shortage.
std::vector<std::vector<double>> shortage_of(const Case& study_case,
                                             std::span<const model::StageSolution> solutions);

/// Follows the policy along every sequence. Each is shown to `observe` in order and then dropped,
/// so that only the totals take memory. A sequence with no solution goes to `failed`, or
/// without that throws base::SolveError.
std::vector<SequenceTotals> simulate(
    const Case& study_case, const sddp::Policy& policy, const Sequences& sequences,
    const std::function<void(const SimulatedSequence&)>& observe = {},
    FailedSequences* failed = nullptr);

/// Drops each sequence that some policy has no result for, so that all are compared on the same.
/// Throws base::SolveError if that leaves none.
void keep_common_sequences(std::vector<std::vector<SequenceTotals>>& by_policy);

/// One quantity of every sequence.
std::vector<double> column_of(std::span<const SequenceTotals> totals,
                              const std::function<double(const SequenceTotals&)>& of);

}  // namespace drsddp::study
