#include "results/money_summary.hpp"

#include <cmath>
#include <map>

#include "base/count.hpp"
#include "system/properties.hpp"
#include "system/units.hpp"
#include "text/names.hpp"

namespace drsddp::io {

MoneySummary::MoneySummary(const study::Case& study_case, int steps)
    : system_(study_case.system),
      layout_(study_case.formulation.stages.front()),
      capacity_values_(layout_->capacities.size()) {
  for (const auto* all : {&layout_->injections, &layout_->fixed_outputs}) {
    for (const hydro::Injection& own : *all)
      traders_.push_back(
          {std::string(own.source), own.name, own.owner, system_.nodes[own.node].name});
  }
  for (const hydro::Line& line : system_.lines)
    traders_.push_back({"line", hydro::way_name(line.from, line.to, line.name)});
  for (const hydro::Node& node : system_.nodes) {
    traders_.push_back({"demand", node.name, "", node.name});
    if (node.surplus_cost_per_mwh > 0) traders_.push_back({"surplus", node.name, "", node.name});
  }
  for (const auto& [span, months] : {std::pair{"month", 1}, {"quarter", 3}, {"year", 12}}) {
    for (int step = 0; step < steps; ++step) {
      const hydro::Date date = study_case.settings.horizon.start + step;
      for (auto day = first_day(date); day < first_day(date + 1); ++day) {
        const hydro::Date month = hydro::stage_of(day, hydro::kMonthly);
        const int number = (month.season - 1) / months + 1;
        if (day == first_day(study_case.settings.horizon.start) ||
            periods_.back().year != month.year || periods_.back().number != number)
          periods_.push_back({span,
                              month.year,
                              number,
                              {},
                              std::vector<study::RunningMean>(system_.nodes.size() + 1)});
        periods_.back().hours[step] += hydro::kHoursPerDay;
      }
    }
  }
}

void MoneySummary::add(const study::SimulatedSequence& sequence) {
  ++sequences_;
  std::vector<double> savings(capacity_values_.size());
  for (int step = 0; step < base::count(sequence.stages); ++step) {
    const double discount_factor = sequence.stage_totals[step].discount_factor;
    add_trades(sequence.stages[step], discount_factor);
    for (int k = 0; k < base::count(savings); ++k)
      savings[k] += discount_factor * sequence.stages[step].capacity_values[k];
  }
  for (int k = 0; k < base::count(savings); ++k) capacity_values_[k].add(savings[k]);
  add_prices(sequence);
}

void MoneySummary::add_trades(const hydro::StageResult& stage, double discount_factor) {
  for (int b = 0; b < base::count(stage.hours); ++b) {
    const auto sell = [&](Trader& trader, int node, double mw) {
      const double mwh = stage.hours[b] * mw;
      trader.mwh += mwh;
      trader.discounted_mwh += discount_factor * mwh;
      trader.revenue += discount_factor * mwh * stage.nodes[node][b].price_per_mwh;
    };
    auto next = traders_.begin();
    for (int i = 0; i < base::count(stage.injected_mw); ++i) {
      const hydro::Injection& own = layout_->injections[i];
      sell(*next++, own.node, (own.is_load ? -1 : 1) * stage.injected_mw[i][b]);
    }
    for (int i = 0; i < base::count(stage.fixed_mw); ++i)
      sell(*next++, layout_->fixed_outputs[i].node, stage.fixed_mw[i][b]);
    for (int l = 0; l < base::count(stage.lines); ++l) {
      const hydro::Link& link = layout_->network->links[l];
      sell(next[link.line], link.from, -stage.lines[l].sent_mw[b]);
      sell(next[link.line], link.to, stage.lines[l].received_mw[b]);
    }
    next += base::count(system_.lines);
    for (int n = 0; n < base::count(stage.nodes); ++n) {
      const hydro::NodeResult& node = stage.nodes[n][b];
      sell(*next++, n, node.shed_mw - node.demand_mw);
      if (system_.nodes[n].surplus_cost_per_mwh > 0) sell(*next++, n, -node.surplus_mw);
    }
  }
}

void MoneySummary::add_block_prices(const study::SimulatedSequence& sequence,
                                    Period& period) const {
  const int blocks = base::count(system_.blocks);
  period.block_prices.resize(system_.nodes.size() * blocks);
  for (int k = 0; k < base::count(period.block_prices); ++k) {
    double sum = 0;
    double total_hours = 0;
    for (const auto& [step, hours] : period.hours) {
      const hydro::StageResult& stage = sequence.stages[step];
      const double own_hours = hours * stage.hours[k % blocks] / stage.total_hours();
      sum += own_hours * stage.nodes[k / blocks][k % blocks].price_per_mwh;
      total_hours += own_hours;
    }
    period.block_prices[k].add(total_hours > 0 ? sum / total_hours : 0);
  }
}

void MoneySummary::add_prices(const study::SimulatedSequence& sequence) {
  for (Period& period : periods_) {
    if (system_.blocks.size() > 1) add_block_prices(sequence, period);
    for (int place = 0; place < base::count(period.prices); ++place) {
      double sum = 0;
      double total_hours = 0;
      for (const auto& [step, hours] : period.hours) {
        sum += hours * (place == 0 ? sequence.stage_totals[step].price_per_mwh
                                   : sequence.stages[step].price_per_mwh(place - 1));
        total_hours += hours;
      }
      period.prices[place].add(sum / total_hours);
    }
  }
}

void MoneySummary::tabulate_revenues(const TableSink& sink) const {
  constexpr double kNegligibleMwh = 1e-6;
  const auto add_amounts = [&](const Trader& trader, ResultTable& row) {
    const bool has_price =
        trader.kind != "line" && std::abs(trader.discounted_mwh) > kNegligibleMwh * sequences_;
    row.add("energy_mwh", trader.mwh / sequences_);
    row.add("revenue", trader.revenue / sequences_);
    row.add("capture_price_per_mwh",
            has_price ? std::optional(trader.revenue / trader.discounted_mwh) : std::nullopt);
    sink(row);
  };
  std::map<std::string, Trader> owners;
  for (const Trader& trader : traders_) {
    ResultTable row{"revenues"};
    row.add("kind", trader.kind);
    row.add("name", trader.name);
    row.add("owner", trader.owner);
    row.add("node", trader.node);
    add_amounts(trader, row);
    if (trader.owner.empty()) continue;
    Trader& all =
        owners.try_emplace(name_key(trader.owner), Trader{.owner = trader.owner}).first->second;
    all.mwh += trader.mwh;
    all.discounted_mwh += trader.discounted_mwh;
    all.revenue += trader.revenue;
  }
  for (const auto& [key, all] : owners) {
    ResultTable row{"owners"};
    row.add("owner", all.owner);
    add_amounts(all, row);
  }
}

void MoneySummary::tabulate_prices(const TableSink& sink) const {
  for (const Period& period : periods_) {
    double total_hours = 0;
    for (const auto& [step, hours] : period.hours) total_hours += hours;
    for (int place = 0; place < base::count(period.prices); ++place) {
      ResultTable row{"prices"};
      row.add("span", period.span);
      row.add("year", period.year);
      row.add("number", period.number);
      row.add("hours", total_hours);
      row.add("node", place == 0 ? "" : system_.nodes[place - 1].name);
      row.add_difference("mean_price_per_mwh", period.prices[place].estimate());
      sink(row);
    }
    for (std::size_t k = 0; k < period.block_prices.size(); ++k) {
      ResultTable row{"block_prices"};
      row.add("span", period.span);
      row.add("year", period.year);
      row.add("number", period.number);
      row.add("node", system_.nodes[k / system_.blocks.size()].name);
      row.add("block", system_.blocks[k % system_.blocks.size()]);
      row.add_difference("mean_price_per_mwh", period.block_prices[k].estimate());
      sink(row);
    }
  }
}

void MoneySummary::tabulate(const TableSink& sink) const {
  tabulate_revenues(sink);
  tabulate_prices(sink);
  for (int k = 0; k < base::count(capacity_values_); ++k) {
    ResultTable row{"capacity_values"};
    row.add("kind", std::string(layout_->capacities[k].kind));
    row.add("name", layout_->capacities[k].name);
    row.add_difference("value_per_mw", capacity_values_[k].estimate());
    sink(row);
  }
}

}  // namespace drsddp::io
