#include "system/grid.hpp"

#include <algorithm>
#include <array>

#include "base/count.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/properties.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::hydro {
namespace {

/// The New Zealand market's six-piece fit to a quadratic loss, for a capacity of 1.
constexpr std::array<LossTranche, 6> kQuadraticLossFit{{{0.14495, 0.1087125},
                                                        {0.32247, 0.46742},
                                                        {0.5, 0.82247},
                                                        {0.67753, 1.17753},
                                                        {0.85505, 1.53258},
                                                        {1, 1.8912875}}};

/// A resistance R loses R / 100 times the square of the flow in MW.
constexpr double kLossPerResistance = 0.01;

bool is_priced_or_counted(const System& system, const Link& link) {
  const Line& line = system.lines[link.line];
  const auto is_counted = [&](const std::string& own_name) {
    return is_constrained(
        system, "line",
        way_name(system.nodes[link.from].name, system.nodes[link.to].name, own_name));
  };
  return line.cost_per_mwh != 0 || is_counted("") || is_counted(line.name);
}

}  // namespace

std::vector<LossTranche> loss_tranches(const Line& line) {
  if (!line.losses.empty()) return line.losses;
  if (!line.resistance) return {{line.capacity_mw.greatest(), 0}};
  const double full_load_fraction =
      kLossPerResistance * *line.resistance * line.capacity_mw.greatest();
  std::vector<LossTranche> tranches;
  tranches.reserve(kQuadraticLossFit.size());
  for (const LossTranche& piece : kQuadraticLossFit) {
    tranches.push_back(
        {piece.up_to_mw * line.capacity_mw.greatest(), piece.fraction * full_load_fraction});
  }
  return tranches;
}

std::vector<Link> map_grid(const System& system) {
  std::vector<Link> links;
  for (int l = 0; l < base::count(system.lines); ++l) {
    const Line& line = system.lines[l];
    links.push_back({l, index_named(system.nodes, line.from), index_named(system.nodes, line.to), 0,
                     loss_tranches(line)});
  }
  for (int l = 0; l < base::count(system.lines); ++l) {
    const Link link = links[l];
    const auto reverse = std::ranges::find_if(links, [&](const Link& other) {
      return other.from == link.to && other.to == link.from &&
             system.lines[other.line].name == system.lines[l].name;
    });
    links[l].reverse = static_cast<int>(reverse - links.begin());
    if (reverse == links.end()) links.push_back({l, link.to, link.from, l, link.losses});
  }
  const bool has_law = has_reactances(system);
  const bool prices_surplus = std::ranges::any_of(
      system.nodes, [](const Node& node) { return node.surplus_cost_per_mwh != 0; });
  for (Link& link : links) {
    const Line& line = system.lines[link.line];
    const Link& back = links[link.reverse];
    const bool matters = is_priced_or_counted(system, link) || is_priced_or_counted(system, back);
    link.is_signed =
        has_law && !matters && back.line == link.line && line.losses.empty() && !line.resistance;
    link.is_pinned = !link.is_signed && (matters || has_law || prices_surplus);
  }
  return links;
}

std::string name_of(const System& system, const Link& link) {
  return way_name(system.nodes[link.from].name, system.nodes[link.to].name,
                  system.lines[link.line].name);
}

double loss_mw(const Link& link, double flow_mw) {
  double loss = 0;
  double start_mw = 0;
  for (const LossTranche& tranche : link.losses) {
    loss += tranche.fraction * (std::clamp(flow_mw, start_mw, tranche.up_to_mw) - start_mw);
    start_mw = tranche.up_to_mw;
  }
  return loss;
}

double flow_that_delivers(const Link& link, double received_mw) {
  double flow_mw = 0;
  for (const LossTranche& tranche : link.losses) {
    const double delivered_share = 1 - tranche.fraction / 2;
    const double room_mw = (tranche.up_to_mw - flow_mw) * delivered_share;
    if (received_mw <= room_mw) return flow_mw + received_mw / delivered_share;
    received_mw -= room_mw;
    flow_mw = tranche.up_to_mw;
  }
  return flow_mw;
}

}  // namespace drsddp::hydro
