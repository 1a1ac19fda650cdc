#include "stage/true_rules.hpp"

#include <algorithm>
#include <optional>

#include "base/count.hpp"
#include "system/head.hpp"
#include "system/plant.hpp"

namespace drsddp::hydro {
namespace {

/// In Mm3, cumecs or MW: above the solvers' tolerances, and below the audit's.
constexpr double kTrace = 1e-5;

model::Constraint at_most(const std::string& name, const Expression& sum, double upper) {
  return {"true rule at " + name, "", -model::kUnlimited, upper - sum.constant, sum.terms};
}

std::optional<model::Constraint> broken_loss_rule(const std::string& name, const LossLayout& loss,
                                                  const model::StageSolution& solution) {
  const double negative_inflow = std::max(-loss.inflow.at(solution.noise), 0.0);
  if (loss.of_inflow.at(solution.variables) > negative_inflow + kTrace) {
    return at_most(name, loss.of_inflow, negative_inflow);
  }
  const double not_taken = loss.not_taken.at(solution.variables);
  const double water = loss.kept_or_passed.at(solution.variables);
  if (std::min(not_taken, water) <= kTrace) return std::nullopt;
  // Either the water there covers the whole loss, or the loss takes all of it.
  return at_most(name, water >= not_taken ? loss.not_taken : loss.kept_or_passed, 0);
}

void add_broken_loss_rules(const StageLayout& layout, const model::StageSolution& solution,
                           std::vector<model::Constraint>& rules) {
  const Rivers& rivers = layout.network->rivers;
  // What reaches a place will change with a rule above it, so that place waits for the next round.
  std::vector<int> mended;
  for (const LossLayout& loss : layout.losses) {
    std::optional<model::Constraint> rule =
        broken_loss_rule(rivers.names[loss.place], loss, solution);
    const auto is_above = [&](int place) {
      return place != loss.place && places_below(rivers, place)[loss.place];
    };
    if (!rule || std::ranges::any_of(mended, is_above)) continue;
    rules.push_back(std::move(*rule));
    mended.push_back(loss.place);
  }
}

void add_broken_output_rules(const System& system, const StageLayout& layout, int s,
                             const model::StageSolution& solution,
                             std::vector<model::Constraint>& rules) {
  const HydroStation& station = system.hydro_stations[s];
  const Rivers& rivers = layout.network->rivers;
  const int from = rivers.stations[s].from;
  const double mean_mm3 = rivers.is_reservoir(from)
                              ? (solution.incoming_state[from] + solution.outgoing_state[from]) / 2
                              : 0;
  const std::optional<double> most = most_mw_per_cumec(station, layout.date, mean_mm3);
  if (!most) return;
  const StationLayout& own = layout.hydro_stations[s];
  Rate excess = layout.injections[own.injection].mw;
  add_rate(excess, own.release, -*most);
  for (const Expression& excess_mw : excess) {
    if (excess_mw.at(solution.variables) <= kTrace) continue;
    rules.push_back(at_most(station.name, excess_mw, 0));
  }
}

/// A battery can take turns within a block, but no more. Where the price is negative, training
/// counts on the waste, so it is left for the audit to report.
void add_broken_battery_rules(const System& system, const StageLayout& layout, int k,
                              const model::StageSolution& solution,
                              std::vector<model::Constraint>& rules) {
  const BatteryLayout& own = layout.batteries[k];
  if (own.is_free) return;
  const Injection& discharge = layout.injections[own.discharge];
  std::vector<model::Constraint> every_block;
  bool is_broken = false;
  for (int b = 0; b < base::count(layout.hours); ++b) {
    if (layout.nodes[discharge.node][b].price_per_mwh.at(solution.duals) < -kTrace) continue;
    Expression both_mw = discharge.mw[b];
    both_mw.add(layout.injections[own.charge].mw[b]);
    if (both_mw.terms.empty()) continue;
    const double power_mw = available_mw(system.batteries[k], layout.date, b);
    is_broken = is_broken || both_mw.at(solution.variables) > power_mw + kTrace;
    every_block.push_back(at_most(discharge.name, both_mw, power_mw));
  }
  if (is_broken) rules.insert(rules.end(), every_block.begin(), every_block.end());
}

}  // namespace

std::vector<model::Constraint> broken_true_rules(const System& system, const StageLayout& layout,
                                                 const model::StageSolution& solution) {
  std::vector<model::Constraint> rules;
  add_broken_loss_rules(layout, solution, rules);
  for (int s = 0; s < base::count(system.hydro_stations); ++s) {
    add_broken_output_rules(system, layout, s, solution, rules);
  }
  for (int k = 0; k < base::count(system.batteries); ++k)
    add_broken_battery_rules(system, layout, k, solution, rules);
  return rules;
}

}  // namespace drsddp::hydro
