// It shares nothing with the product's formulation: water on its way is no state here, but is read
// from the flows of a node's ancestors, as is every running total; and every limit is a row with a
// slack.
#include <algorithm>
#include <cmath>
#include <utility>

#include "reference/linear_form.hpp"
#include "reference/mixed_system.hpp"
#include "support/nested_risk.hpp"

namespace drsddp::reference {
namespace {

using testing::Numbers;

constexpr double kMm3PerCumecHour = 3600 / 1e6;
constexpr double kThousandM3PerCumecHour = 3.6;

/// What the nodes before one have left to it.
struct History {
  std::array<Form, 3> storage;
  std::vector<Form> high_mm3;  ///< By stage, what left.
  std::vector<Form> canal_mm3;
  Numbers memory;
  Form pile_gj, contract_gj, co2_tonnes, balance_mwh;  ///< The last three are running totals.
  Form worst_mwh;
  std::array<Form, kMixedStages> gas_mw;  ///< As committed.
};

/// One node's decisions, as they add up over its blocks.
struct TreeNode {
  int t = 0;
  int year = 0;
  Numbers inflows;
  const History& before;
  std::array<Form, 3> end;
  Form cost;
  std::array<Form, 3> gain;
  Form high_mm3, canal_mm3, co2_tonnes, reserve_mm3, gas_gj, coal_gj, balance_mwh;
  std::array<Form, 2> weir_cumecs;  ///< By block, what stays there.
};

class MixedTree {
 public:
  MixedTree(const MixedSystem& system, const model::MultistageProblem* memory)
      : s_(system), memory_(memory) {}

  std::optional<double> solve() {
    History start{{s_.initial[0], s_.initial[1], s_.initial[2]}};
    start.pile_gj = s_.pile_initial_gj;
    start.contract_gj = s_.contract_taken_gj;
    start.balance_mwh = 100;
    std::ranges::copy(s_.gas_committed_mw, start.gas_mw.begin());
    if (memory_ != nullptr) {
      const Numbers& state = memory_->initial_state;
      start.memory = {state.end() - std::ssize(memory_->stages[0].memory_rules), state.end()};
    }
    branch(0, start, 1);
    return risk_.minimise(s_.risk);
  }

 private:
  static Form form_of(int column) {
    Form form;
    form.terms[column] = 1;
    return form;
  }
  Form column(double upper = HUGE_VAL, double lower = 0) {
    return form_of(lp_.add_column(lower, upper, 0));
  }
  void hold(double lower, const Form& form, double upper) {
    lp_.add_row(lower - form.constant, upper - form.constant, form.terms);
  }
  /// How far the form is above 0.
  Form excess(const Form& form) {
    Form over = column();
    hold(0, over - form, HUGE_VAL);
    return over;
  }

  /// The hours for which a flow that set out over [from, to] is arriving in stage t.
  double overlap(double from, double to, double travel_hours, int t) const {
    return std::max(0.0, std::min(to + travel_hours, (t + 1) * s_.stage_hours) -
                             std::max(from + travel_hours, t * s_.stage_hours));
  }
  double prompt_share(double travel_hours) const {
    return overlap(0, s_.stage_hours, travel_hours, 0) / s_.stage_hours;
  }
  Form late_mm3(const std::vector<Form>& left, double travel_hours, double flow_before) const {
    const int t = static_cast<int>(left.size());
    Form due = flow_before * kMm3PerCumecHour * overlap(-HUGE_VAL, 0, travel_hours, t);
    for (int u = 0; u < t; ++u) {
      const double hours = overlap(u * s_.stage_hours, (u + 1) * s_.stage_hours, travel_hours, t);
      due += hours / s_.stage_hours * left[u];
    }
    return due;
  }

  /// What the rivers give the grid in a block.
  struct Output {
    Form south_mw, low_mw, pool_mw, pumped_cumecs;
  };

  Form high_output_mw(const TreeNode& n, const Form& release, const Form& spill) {
    if (s_.high_planes.empty()) {
      hold(0, s_.high_mw_per_cumec[n.t] * release, 55);
      return s_.high_mw_per_cumec[n.t] * release;
    }
    Form output = column(55);
    Form by_spill = s_.high_mw_per_spill * spill;
    for (const auto& [mw, per_cumec, per_mm3] : s_.high_planes) {
      const Form storage = 0.5 * (n.before.storage[0] + n.end[0]);
      const bool is_exact = s_.high_planes.size() == 1 && mw == 0 && per_mm3 == 0;
      hold(0, mw + per_cumec * release + per_mm3 * storage + std::exchange(by_spill, 0) - output,
           is_exact ? 0 : HUGE_VAL);
    }
    return output;
  }

  /// Twice the dearest shedding and the default price of a minimum, on the power that a cumec
  /// costs.
  static double drowning_per_hour(double mw_per_spill) { return -2 * mw_per_spill * (1500 + 500); }

  /// Low makes q (0.4 - bend (q + spill)), so n chords are out by bend (100 / n)^2 / 4.
  Form low_output_mw(const Form& release, const Form& spill) {
    const double bend = 0.009 * s_.low_rise_m / 100;
    const double full_mw = 100 * (0.4 - bend * 100);
    int chords = 1;
    while (chords < 3 && bend * std::pow(100.0 / chords, 2) / 4 > 0.01 * full_mw) ++chords;
    Form output = column(40);
    for (int k = 0; k < chords; ++k) {
      const double from = 100.0 * k / chords;
      const double to = 100.0 * (k + 1) / chords;
      hold(0, bend * from * to + (0.4 - bend * (from + to)) * release - output,
           chords == 1 && low_mw_per_spill() == 0 ? 0 : HUGE_VAL);
    }
    hold(0, full_mw + low_mw_per_spill() * (release + spill - 100) - output, HUGE_VAL);
    return output;
  }

  double low_mw_per_spill() const {
    const double slope = 0.009 * s_.low_rise_m;
    return 200 * slope > 0.05 * (40 - 100 * slope) ? -slope : 0;
  }

  Output add_rivers(TreeNode& n, int b) {
    const double hours = s_.hours[b];
    const double mm3 = hours * kMm3PerCumecHour;
    const bool runs = n.t >= s_.run_first_stage;
    const Form high = column(60), high_seen = column(), canal = column();
    const Form high_drowned = column(s_.high_mw_per_spill < 0 ? HUGE_VAL : 0),
               high_spill = high_seen + high_drowned;
    const Form run = column(runs ? 50 : 0), run_spill = column();
    const Form low = column(100), low_seen = column(), pool = column(45), pool_spill = column();
    const Form low_drowned = column(low_mw_per_spill() < 0 ? HUGE_VAL : 0),
               low_spill = low_seen + low_drowned;
    const Form low_mw = low_output_mw(low, low_seen);
    const Form pumped = column(s_.pump_cumecs),
               farms = column(s_.withdrawal_cumecs[b], std::min(s_.withdrawal_cumecs[b], 0.0));

    const Form late = late_mm3(n.before.high_mm3, s_.high_travel_hours, s_.high_flow_before);
    n.weir_cumecs[b] = n.inflows[1] + prompt_share(s_.high_travel_hours) * (high + high_spill) +
                       1 / (s_.stage_hours * kMm3PerCumecHour) * late - run - run_spill - farms;
    n.gain[0] += mm3 * (n.inflows[0] + pumped - high - high_spill - canal);
    n.gain[1] += mm3 * (n.inflows[2] + run + run_spill +
                        prompt_share(s_.canal_travel_hours) * canal - pumped - low - low_spill);
    n.gain[2] += hours / 1000 * (n.inflows[3] - pool - pool_spill);
    n.high_mm3 += mm3 * (high + high_spill);
    n.canal_mm3 += mm3 * canal;
    n.reserve_mm3 += mm3 * (0.1 * low - 0.5 * high_spill);

    Form per_1000m3 = 40 * excess(s_.canal_least[n.t] - canal) +
                      6 * excess(canal - s_.canal_most[n.t]) +
                      25 * excess(s_.run_least_outflow - run - run_spill) +
                      3 * (excess(low_seen - s_.low_spillway) + low_drowned) +
                      s_.low_spill_per_1000m3 * low_spill + 30 * (s_.withdrawal_cumecs[b] - farms);
    Form per_hour = 2 * low_mw + s_.pool_spill_per_mwh * pool_spill +
                    drowning_per_hour(s_.high_mw_per_spill) * high_drowned +
                    drowning_per_hour(low_mw_per_spill()) * low_drowned;
    if (runs) {
      per_1000m3 += 25 * excess(s_.run_least_release - run);
      per_hour += 70 * excess(s_.run_least_mw - 0.5 * run);
    }
    n.cost += hours * (per_hour + kThousandM3PerCumecHour * per_1000m3);
    return {high_output_mw(n, high, high_seen) + 0.5 * run - 1.8 * pumped, low_mw, pool, pumped};
  }

  void add_grid(TreeNode& n, int b, const Output& hydro) {
    const double north_mw = s_.demand_mw[0][b] * s_.cold[n.year][n.t];
    const double south_mw = s_.demand_mw[1][b];
    const double old_mw = n.t <= s_.old_line_last_stage ? 30 : 0;
    const Form old_up = column(old_mw), old_down = column(old_mw);
    const Form new_up = column(s_.new_line_mw[n.t]), new_down = column(s_.new_line_mw[n.t]);
    const Form gas = column(s_.gas_mw[n.t]), coal = column(60, s_.coal_least_mw);
    const Form mild = column(0.1 * north_mw), deep = column(), south_shed = column(south_mw);
    const Form north_surplus = column(), south_surplus = column();
    hold(0, mild + deep, north_mw);
    hold(north_mw,
         hydro.low_mw + hydro.pool_mw + gas + coal + mild + deep + 0.97 * old_up - 1.03 * old_down +
             new_up - new_down - north_surplus,
         north_mw);
    hold(south_mw,
         hydro.south_mw + 20 * s_.wind[n.year][n.t] + south_shed + 0.97 * old_down - 1.03 * old_up +
             new_down - new_up - south_surplus,
         south_mw);
    Form per_hour = s_.gas_om_per_mwh[n.t] * gas + 300 * mild + 1500 * deep + 1200 * south_shed +
                    s_.line_per_mwh[0] * (old_up + old_down) +
                    s_.line_per_mwh[1] * (new_up + new_down) +
                    s_.surplus_per_mwh[0] * north_surplus + s_.surplus_per_mwh[1] * south_surplus;
    if (s_.corridor_mw > 0 && n.t >= s_.corridor_first_stage && n.t <= s_.corridor_last_stage) {
      per_hour +=
          150 * excess(old_up + new_up + 0.5 * hydro.low_mw - hydro.pumped_cumecs - s_.corridor_mw);
    }
    n.cost += s_.hours[b] * per_hour;
    n.co2_tonnes += s_.hours[b] * (0.4 * gas + 0.9 * coal);
    n.gas_gj += s_.hours[b] * 8 * gas;
    n.coal_gj += s_.hours[b] * 10 * coal;
    n.balance_mwh += s_.hours[b] * (hydro.pool_mw - 0.5 * coal);
  }

  /// Gives what is taken in the stage.
  Form add_contract(TreeNode& n, History& after) {
    Form taken = column(s_.contract_max_gj);
    after.contract_gj = n.before.contract_gj + taken;
    hold(0, after.contract_gj, s_.contract_max_gj);
    n.cost += s_.contract_per_gj * taken;
    if (n.t + 1 == s_.renewal_stage || n.t + 1 == s_.stages) {
      n.cost += s_.contract_per_gj * excess(s_.contract_min_gj - after.contract_gj);
      after.contract_gj = 0;
    }
    return taken;
  }

  void add_fuel(TreeNode& n, History& after) {
    const Form taken = add_contract(n, after);
    const Form gas = column(), coal = column();
    const Form coal_in = s_.contract_is_for_coal ? coal + taken : coal;
    hold(0, (s_.contract_is_for_coal ? gas : gas + taken) - n.gas_gj, 0);
    after.pile_gj = n.before.pile_gj + coal_in - n.coal_gj;
    hold(0, after.pile_gj, s_.pile_gj);
    n.cost += 12 * gas + s_.coal_per_gj[n.t] * coal;
    if (s_.pile_gj == 0) return;
    hold(0, coal_in, s_.pile_delivery_gj);
    if (s_.cheap_coal_gj > 0) n.cost += 2 * excess(coal - s_.cheap_coal_gj);
    if (n.t + 1 == s_.stages) n.cost += -s_.pile_end_per_gj * after.pile_gj;
  }

  void add_budgets(TreeNode& n, History& after) {
    after.co2_tonnes = n.before.co2_tonnes + n.co2_tonnes;
    after.balance_mwh = n.before.balance_mwh + n.balance_mwh;
    if (n.t + 1 < s_.stages) return;
    if (s_.co2_budget_tonnes > 0) {
      const Form over = excess(after.co2_tonnes - s_.co2_budget_tonnes);
      if (s_.co2_budget_penalty == 0) hold(0, over, 0);
      n.cost += s_.co2_budget_penalty * over;
    }
    const double least = s_.balance_least_mwh, most = s_.balance_most_mwh;
    if (least > -HUGE_VAL) n.cost += 45 * excess(least - after.balance_mwh);
    if (most < HUGE_VAL) n.cost += 45 * excess(after.balance_mwh - most);
  }

  void balance_weir(TreeNode& n) {
    const double due_cumecs =
        s_.weir_evaporation_mm / 1000 * 20 / (s_.stage_hours * kMm3PerCumecHour);
    Form kept_mm3;
    for (int b = 0; b < 2; ++b) {
      const Form not_evaporated = column(std::max(due_cumecs, 0.0));
      n.cost += 800 * kThousandM3PerCumecHour * s_.hours[b] * not_evaporated;
      const Form own =
          s_.hours[b] * kMm3PerCumecHour * (n.weir_cumecs[b] - due_cumecs + not_evaporated);
      if (!s_.weir_has_pond) hold(0, own, 0);
      kept_mm3 += own;
    }
    hold(0, kept_mm3, 0);
  }

  bool is_filling(int t) const { return s_.lower_dead_mm3 > 0 && t == 0; }

  void add_group(TreeNode& n, History& after) {
    const double lower_mwh = 0.4 / kMm3PerCumecHour;
    const double upper_mwh =
        lower_mwh +
        (s_.high_mw_per_cumec[n.t] + (n.t >= s_.run_first_stage ? 0.5 : 0)) / kMm3PerCumecHour;
    const double full_mwh = upper_mwh * s_.group_upper_mm3 +
                            (is_filling(n.t) ? 0 : lower_mwh * s_.capacity[1]) +
                            1000 * s_.capacity[2];
    const Form upper_mm3 = n.end[0] - excess(n.end[0] - s_.group_upper_mm3);
    const Form short_mwh = excess(s_.group_share[n.t] * full_mwh - upper_mwh * upper_mm3 -
                                  lower_mwh * n.end[1] - 1000 * n.end[2]);
    after.worst_mwh = n.before.worst_mwh + excess(short_mwh - n.before.worst_mwh);
    if (s_.group_charged_stage == 0 || s_.group_charged_stage == n.t + 1 || n.t + 1 == s_.stages)
      n.cost += 90 * std::exchange(after.worst_mwh, 0);
  }

  void add_commitment(TreeNode& n, History& after) {
    if (s_.gas_notice == 0) return;
    after.gas_mw = n.before.gas_mw;
    if (const int due = n.t + s_.gas_notice; due < s_.stages)
      after.gas_mw[due] = column(s_.gas_mw[due]);
    const Form unmade_mwh = s_.stage_hours * n.before.gas_mw[n.t] - 1.0 / 8 * n.gas_gj;
    hold(0, unmade_mwh, HUGE_VAL);
    n.cost += 2 * (1500 + s_.surplus_per_mwh[0]) * unmade_mwh;
  }

  void add_storage(TreeNode& n) {
    if (is_filling(n.t)) {
      const Form dead_mm3 = column(s_.lower_dead_mm3 / 2);
      n.gain[1] += -1 * dead_mm3;
      n.cost += 35'000 * (s_.lower_dead_mm3 / 2 - dead_mm3);
      hold(0, n.end[1], 0);
    }
    const double depth_m = s_.evaporation_mm / 1000;
    const Form not_evaporated = column(std::max(depth_m * s_.area_km2, 0.0));
    const Form mean_mm3 = 0.5 * (n.before.storage[0] + n.end[0]);
    n.gain[0] += not_evaporated - depth_m * (s_.area_km2 + s_.area_km2_per_mm3 * mean_mm3);
    n.cost += 900'000 * not_evaporated;
    n.gain[1] += late_mm3(n.before.canal_mm3, s_.canal_travel_hours, s_.canal_flow_before);
    for (int r = 0; r < 3; ++r) {
      hold(0, n.before.storage[r] + n.gain[r] - n.end[r], 0);
      n.cost += s_.storage_penalty[r] * excess(s_.least_storage[r][n.t] - n.end[r]);
    }
    if (s_.reserve_mm3 > 0) n.cost += 20'000 * excess(s_.reserve_mm3 - n.end[0] - n.reserve_mm3);
  }

  /// Sets the node's inflows, and gives the memory that follows them.
  Numbers draw_inflows(TreeNode& n) const {
    if (memory_ == nullptr) {
      for (const ByYearAndStage& record : s_.inflows) n.inflows.push_back(record[n.year][n.t]);
      return {};
    }
    const model::Stage& stage = memory_->stages[n.t];
    n.inflows = stage.outcomes[n.year].noise;
    for (const auto& [to, from, value] : stage.outcomes[n.year].effects) {
      n.inflows[to] += value * n.before.memory[from];
    }
    Numbers next;
    for (const model::MemoryRule& rule : stage.memory_rules) {
      next.push_back(rule.constant);
      for (const auto& [k, value] : rule.memory) next.back() += value * n.before.memory[k];
      for (const auto& [k, value] : rule.noise) next.back() += value * n.inflows[k];
    }
    return next;
  }

  int add_node(int t, int year, const History& before) {
    TreeNode n{.t = t, .year = year, .before = before};
    for (int r = 0; r < 3; ++r) n.end[r] = column(s_.capacity[r]);
    History after{n.end, before.high_mm3, before.canal_mm3, draw_inflows(n)};
    for (int b = 0; b < 2; ++b) add_grid(n, b, add_rivers(n, b));
    balance_weir(n);
    add_storage(n);
    add_group(n, after);
    add_commitment(n, after);
    add_fuel(n, after);
    add_budgets(n, after);
    if (s_.co2_cap_tonnes > 0) hold(0, n.co2_tonnes, s_.co2_cap_tonnes);
    after.high_mm3.push_back(n.high_mm3);
    after.canal_mm3.push_back(n.canal_mm3);
    if (t + 1 < s_.stages) {
      const double discount = std::pow(s_.annual_discount, 1.0 / (s_.monthly ? 12 : 52));
      n.cost += discount * form_of(branch(t + 1, after, 0));
    }
    const int total = lp_.add_column(-HUGE_VAL, HUGE_VAL, 0);
    hold(0, n.cost - form_of(total), 0);
    return total;
  }

  int branch(int t, const History& before, double objective) {
    testing::NestedRisk::Branching branching{lp_.add_column(-HUGE_VAL, HUGE_VAL, objective)};
    for (int year = 0; year < kMixedYears; ++year) {
      branching.child_costs.push_back(add_node(t, year, before));
      branching.nominal.push_back(1.0 / kMixedYears);
      Numbers& noise = branching.noises.emplace_back(Numbers{s_.cold[year][t], s_.wind[year][t]});
      for (const ByYearAndStage& record : s_.inflows) noise.push_back(record[year][t]);
    }
    if (t > 0) branching.own_set = s_.later_risk;
    risk_.add(branching);
    return branching.risk;
  }

  const MixedSystem& s_;
  const model::MultistageProblem* memory_;
  testing::PlainLp lp_;
  testing::NestedRisk risk_{lp_};
};

}  // namespace

std::optional<double> whole_tree_cost(const MixedSystem& system,
                                      const model::MultistageProblem* memory) {
  return MixedTree(system, memory).solve();
}

}  // namespace drsddp::reference
