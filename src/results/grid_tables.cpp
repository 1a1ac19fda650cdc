#include "results/grid_tables.hpp"

#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/plant.hpp"
#include "system/sequence.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::io {

void tabulate_hours(const hydro::System& system, int sequence, const SequenceStep& at,
                    const hydro::StageResult& stage, const TableSink& sink) {
  constexpr int kMostSequences = 10;
  if (sequence >= kMostSequences || !system.is_chronological) return;
  std::vector<int> blocks;
  std::vector<double> repeats(stage.hours.size());
  for (const hydro::Run& run : runs_of(system, stage.layout->date)) {
    blocks.insert(blocks.end(), run.blocks.begin(), run.blocks.end());
    for (const int b : run.blocks) repeats[b] = run.repeats;
  }
  ResultTable table = at.table("hours", base::count(blocks));
  table.add("block", blocks, [&](int b) { return system.blocks[b]; });
  table.add("hours", blocks, [&](int b) { return stage.hours[b]; });
  table.add("repeats", blocks, [&](int b) { return repeats[b]; });
  const auto add_over_nodes = [&](const char* heading, double hydro::NodeResult::*member,
                                  const auto& combine) {
    table.add(heading, blocks, [&](int b) {
      double value = stage.nodes.front()[b].*member;
      for (const auto& node : std::span(stage.nodes).subspan(1))
        value = combine(value, node[b].*member);
      return value;
    });
  };
  add_over_nodes("demand_mw", &hydro::NodeResult::demand_mw, std::plus{});
  add_over_nodes("fixed_mw", &hydro::NodeResult::fixed_mw, std::plus{});
  std::map<std::string_view, std::vector<double>> mw_by_source;
  for (int i = 0; i < base::count(stage.injected_mw); ++i) {
    std::vector<double>& mw = mw_by_source[stage.layout->injections[i].source];
    mw.resize(stage.hours.size());
    std::ranges::transform(mw, stage.injected_mw[i], mw.begin(), std::plus{});
  }
  for (const auto& source : mw_by_source)
    table.add(base::concat(source.first, "_mw"), blocks, [&](int b) { return source.second[b]; });
  add_over_nodes("shed_mw", &hydro::NodeResult::shed_mw, std::plus{});
  table.add("curtailed_mw", blocks, [&](int b) { return stage.curtailed_mw(b); });
  table.add("price_per_mwh", blocks, [&](int b) { return study::demand_weighted_price(stage, b); });
  add_over_nodes("min_price_per_mwh", &hydro::NodeResult::price_per_mwh, std::ranges::min);
  add_over_nodes("max_price_per_mwh", &hydro::NodeResult::price_per_mwh, std::ranges::max);
  sink(table);
}

void Congestion::add(const hydro::StageResult& stage, double discount_factor) {
  constexpr double kAllButRounding = 1 - 1e-7;
  const hydro::StageLayout& layout = *stage.layout;
  hours_ += stage.total_hours();
  for (int l = 0; l < base::count(layout.network->links); ++l) {
    const hydro::Link& link = layout.network->links[l];
    const hydro::Line& line = system_.lines[link.line];
    const auto [low_mw, high_mw] = flows_within_angles(system_, line);
    Sums& sums = lines_[link.line];
    for (int b = 0; b < base::count(stage.hours); ++b) {
      const double sent_mw = stage.lines[l].sent_mw[b];
      const double received_mw = stage.lines[l].received_mw[b];
      const double mw = (sent_mw + received_mw) / 2;
      if (mw <= 0) continue;
      const double most_mw =
          std::min({available_mw(line, layout.date, b), link.losses.back().up_to_mw,
                    l == link.line ? high_mw : -low_mw});
      sums.full_hours += mw >= kAllButRounding * most_mw ? stage.hours[b] : 0;
      sums.carried_mwh += mw * stage.hours[b];
      sums.rent += discount_factor * stage.hours[b] *
                   (received_mw * stage.nodes[link.to][b].price_per_mwh -
                    sent_mw * stage.nodes[link.from][b].price_per_mwh);
    }
  }
  for (int k = 0, line = 0; k < base::count(layout.capacities); ++k) {
    if (layout.capacities[k].kind != "line") continue;
    lines_[line].line = line;
    lines_[line++].value_per_mw += discount_factor * stage.capacity_values[k];
  }
}

ResultTable Congestion::table(double sequences) const {
  std::vector<Sums> ranked = lines_;
  std::ranges::stable_sort(ranked, std::greater{}, [](const Sums& own) {
    return std::pair(own.value_per_mw, own.full_hours);
  });
  ResultTable table{"congestion", base::count(ranked)};
  for (const auto& [heading, member] : {std::pair{"from", &hydro::Line::from},
                                        {"to", &hydro::Line::to},
                                        {"name", &hydro::Line::name}}) {
    table.add(heading, ranked,
              [&, text = member](const Sums& own) { return system_.lines[own.line].*text; });
  }
  table.add("capacity_mw", ranked,
            [&](const Sums& own) { return system_.lines[own.line].capacity_mw.greatest(); });
  table.add("mean_flow_mw", ranked, [&](const Sums& own) { return own.carried_mwh / hours_; });
  table.add("full_hours", ranked, [&](const Sums& own) { return own.full_hours / sequences; });
  table.add("full_share", ranked, [&](const Sums& own) { return own.full_hours / hours_; });
  table.add("rent", ranked, [&](const Sums& own) { return own.rent / sequences; });
  table.add("value_per_mw", ranked, [&](const Sums& own) { return own.value_per_mw / sequences; });
  return table;
}

}  // namespace drsddp::io
