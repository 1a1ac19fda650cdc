#include <cmath>
#include <numbers>

#include "reference/linear_form.hpp"
#include "reference/mixed_grid.hpp"

namespace drsddp::reference {
namespace {

/// Lake's, Pond's and the battery's.
using Stores = std::array<Form, 3>;

struct GridBlock {
  Stores gain_per_hour;
  std::vector<Form> output_mw;  ///< Of the thermal stations, and then Dam.
  Form discharge_mw;
};

class GridTree {
 public:
  explicit GridTree(const MixedGrid& grid) : g_(grid) { stations_.push_back(grid.dam); }

  double solve() {
    for (const int first : {0, 1}) {
      const Stores middle = add_week(0, first, {20, g_.pond_mm3 / 2}, 0.5);
      for (const int second : {0, 1}) add_week(1, second, middle, 0.25);
    }
    return lp_.minimise().value();
  }

 private:
  Form column(double lower, double upper, double cost = 0) {
    Form form;
    form.terms[lp_.add_column(lower, upper, cost)] = 1;
    return form;
  }
  void hold(double lower, const Form& form, double upper) {
    lp_.add_row(lower - form.constant, upper - form.constant, form.terms);
  }

  void add_lines(int week, double weight, std::vector<Form>& spare_mw) {
    constexpr double kRadiansPerDegree = std::numbers::pi / 180;
    std::vector<Form> angle{0};
    while (angle.size() < spare_mw.size()) angle.push_back(column(-10, 10));
    for (const MixedGrid::Line& line : g_.lines) {
      if (line.closes_in_week_2 && week == 0) continue;
      const Form mw =
          column(0, line.mw, weight * line.per_mwh) - column(0, line.mw, weight * line.per_mwh);
      spare_mw[line.from] += -1 * mw;
      spare_mw[line.to] += mw;
      if (line.reactance == 0) continue;
      const Form across = angle[line.from] - angle[line.to];
      hold(-line.most_deg, (1 / kRadiansPerDegree) * across, 2 * line.most_deg);
      hold(0,
           mw - 100 / (line.reactance * line.tap) * (across - kRadiansPerDegree * line.shift_deg),
           0);
    }
  }

  void add_stations(int b, double weight, GridBlock& block, std::vector<Form>& spare_mw) {
    Form held_mw = column(0, HUGE_VAL, weight * 300) - 5;
    for (int n = 1; n < MixedGrid::kNodes; ++n) held_mw += -g_.reserve_share * g_.demand_mw[n][b];
    for (const MixedGrid::Station& station : stations_) {
      const double per_mwh = &station == &stations_.back() ? 0 : station.per_mwh;
      const Form mw =
          block.output_mw.emplace_back(column(station.least_mw, station.mw, weight * per_mwh));
      const Form reserve_mw = column(0, station.reserve_mw);
      hold(0, mw + reserve_mw, station.mw);
      hold(0, station.reserve_mw * mw - station.stable_mw * reserve_mw, HUGE_VAL);
      spare_mw[station.node] += mw;
      if (station.node > 0) held_mw += reserve_mw;
    }
    hold(0, held_mw, HUGE_VAL);
  }

  GridBlock add_block(int week, int year, int b, double weight) {
    GridBlock block;
    std::vector<Form> spare_mw;
    for (const MixedGrid::ByBlock& demand : g_.demand_mw) {
      spare_mw.push_back(
          column(0, demand[b], weight * 900) - demand[b] -
          column(0, g_.surplus_per_mwh > 0 ? HUGE_VAL : 0, weight * g_.surplus_per_mwh));
    }
    add_lines(week, weight, spare_mw);
    add_stations(b, weight, block, spare_mw);
    const Form lifted = column(0, 20);
    const Form released = column(0, 20);
    const Form charge_mw = column(0, 30);
    block.discharge_mw = column(0, 30);
    spare_mw[2] += 2 * released - 2.5 * lifted;
    spare_mw[3] += block.discharge_mw - charge_mw;
    spare_mw[4] += column(0, g_.wind_mw[b] * g_.wind_factor[year]);
    for (const Form& mw : spare_mw) hold(0, mw, 0);
    const Form raised = lifted - released - column(0, HUGE_VAL);
    block.gain_per_hour = {
        0.0036 * (g_.inflow_cumecs[year] - block.output_mw.back() - column(0, HUGE_VAL) - raised),
        0.0036 * raised, 0.8 * charge_mw - block.discharge_mw};
    return block;
  }

  /// Each stretch of time: its block and its hours.
  std::vector<std::pair<int, double>> timetable() const {
    std::vector<std::pair<int, double>> steps;
    const bool repeats = g_.order == MixedGrid::Order::typical_days;
    for (const auto& [first, days] : {std::pair{0, repeats ? 5 : 1}, {3, repeats ? 2 : 1}}) {
      for (int k = 0; k < 3 * days; ++k)
        steps.emplace_back(first + k % 3, MixedGrid::kHours[first + k % 3] / days);
    }
    return steps;
  }

  void limit_cycles(const std::vector<GridBlock>& blocks, const Form& pond_gain_mm3) {
    Form discharged_mwh;
    Form swing_mm3;
    for (int b = 0; b < MixedGrid::kBlocks; ++b) {
      const double hours = MixedGrid::kHours[b];
      discharged_mwh += hours * blocks[b].discharge_mw;
      const Form drawn_mm3 = column(0, HUGE_VAL);
      hold(0, drawn_mm3 + hours * blocks[b].gain_per_hour[1] - hours / 168 * pond_gain_mm3,
           HUGE_VAL);
      swing_mm3 += drawn_mm3;
    }
    hold(0, discharged_mwh, 7 * g_.battery_mwh);
    if (g_.pond_cycles > 0) hold(0, swing_mm3, 7 * g_.pond_cycles * g_.pond_mm3);
  }

  Stores add_week(int week, int year, const Stores& start, double probability) {
    std::vector<GridBlock> blocks;
    blocks.reserve(MixedGrid::kBlocks);
    for (int b = 0; b < MixedGrid::kBlocks; ++b)
      blocks.push_back(add_block(week, year, b, probability * MixedGrid::kHours[b]));
    Stores level{start[0], start[1], g_.battery_mwh / 2};
    const std::array<double, 3> size{40, g_.pond_mm3, g_.battery_mwh};
    const bool has_order = g_.order != MixedGrid::Order::none;
    const std::vector steps = timetable();
    for (std::size_t k = 0; k < steps.size(); ++k) {
      const auto [b, hours] = steps[k];
      for (int store = 0; store < 3; ++store) {
        level[store] += hours * blocks[b].gain_per_hour[store];
        if (has_order || k + 1 == steps.size()) hold(0, level[store], size[store]);
      }
      for (std::size_t s = 0; has_order && k > 0 && s < stations_.size(); ++s) {
        const double most_mw = stations_[s].ramp_mw * (hours + steps[k - 1].second) / 2;
        hold(-most_mw, blocks[b].output_mw[s] - blocks[steps[k - 1].first].output_mw[s], most_mw);
      }
    }
    hold(g_.battery_mwh / 2, level[2], HUGE_VAL);
    if (!has_order) limit_cycles(blocks, level[1] - start[1]);
    return level;
  }

  const MixedGrid& g_;
  std::vector<MixedGrid::Station> stations_ = g_.thermal;
  testing::PlainLp lp_;
};

}  // namespace

double MixedGrid::whole_tree_cost() const { return GridTree(*this).solve(); }

}  // namespace drsddp::reference
