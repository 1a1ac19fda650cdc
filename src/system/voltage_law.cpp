#include "system/voltage_law.hpp"

#include <algorithm>
#include <numbers>

#include "base/count.hpp"
#include "system/plant.hpp"

namespace drsddp::hydro {
namespace {

/// Some of the lines, as a graph that can be searched breadth first.
class Paths {
 public:
  Paths(const System& system, const std::vector<Link>& links)
      : links_(links), legs_from_(system.nodes.size()) {}

  void add(int line) {
    legs_from_[links_[line].from].push_back({line, 1});
    legs_from_[links_[line].to].push_back({line, -1});
  }

  /// The nodes that can be reached, nearest first, until `goal` is among them.
  std::vector<int> search(int start, int goal = -1) {
    arrival_.assign(legs_from_.size(), {-1});
    std::vector<int> found{start};
    for (int k = 0; k < base::count(found) && found[k] != goal; ++k) {
      for (const Leg& leg : legs_from_[found[k]]) {
        const int node = end_of(leg);
        if (node == start || arrival_[node].line >= 0) continue;
        arrival_[node] = leg;
        found.push_back(node);
      }
    }
    return found;
  }

  /// By which the last search came to a node other than its start.
  Leg arrival(int node) const { return arrival_[node]; }

  /// A line that is not in the graph, and then the shortest way back.
  std::vector<Leg> loop_closed_by(int line) {
    const Link& link = links_[line];
    search(link.to, link.from);
    std::vector<Leg> loop{{line, 1}};
    for (int node = link.from; node != link.to;) {
      const Leg leg = loop.emplace_back(arrival_[node]);
      node = end_of({leg.line, -leg.sense});
    }
    return loop;
  }

 private:
  int end_of(Leg leg) const { return leg.sense > 0 ? links_[leg.line].to : links_[leg.line].from; }

  const std::vector<Link>& links_;
  std::vector<std::vector<Leg>> legs_from_;
  std::vector<Leg> arrival_;
};

}  // namespace

bool has_reactances(const System& system) {
  return std::ranges::any_of(system.lines,
                             [](const Line& line) { return line.reactance_pu.has_value(); });
}

bool has_free_surplus(const System& system, int node) {
  return system.nodes[node].surplus_cost_per_mwh == 0 && !has_reactances(system);
}

double radians_per_mw(const System& system, const Line& line) {
  return line.reactance_pu.value_or(0) * line.tap / system.base_mva;
}

double radians(double degrees) {
  constexpr double kHalfTurnDeg = 180;
  return degrees * std::numbers::pi / kHalfTurnDeg;
}

std::pair<double, double> flows_within_angles(const System& system, const Line& line) {
  if (!line.reactance_pu) return {-kNoLimit, kNoLimit};
  const auto flow_at = [&](double angle_deg) {
    return radians(angle_deg - line.phase_shift_deg) / radians_per_mw(system, line);
  };
  return std::minmax({flow_at(line.min_angle_deg.value_or(-kNoLimit)),
                      flow_at(line.max_angle_deg.value_or(kNoLimit))});
}

std::vector<bool> closed_lines(const System& system, Date date, int block) {
  std::vector<bool> is_closed;
  is_closed.reserve(system.lines.size());
  for (const Line& line : system.lines) is_closed.push_back(available_mw(line, date, block) > 0);
  return is_closed;
}

std::vector<std::vector<Leg>> independent_loops(const System& system,
                                                const std::vector<Link>& links,
                                                const std::vector<bool>& is_closed) {
  Paths whole(system, links);
  std::vector<bool> closes_loop(system.lines.size());
  for (int l = 0; l < base::count(system.lines); ++l) {
    closes_loop[l] = is_closed[l] && system.lines[l].reactance_pu;
    if (closes_loop[l]) whole.add(l);
  }
  Paths grown(system, links);
  std::vector<bool> is_reached(system.nodes.size());
  for (int root = 0; root < base::count(is_reached); ++root) {
    if (is_reached[root]) continue;
    for (const int node : whole.search(root)) {
      is_reached[node] = true;
      if (node == root) continue;
      grown.add(whole.arrival(node).line);
      closes_loop[whole.arrival(node).line] = false;
    }
  }
  // Each loop may cut across by the lines that closed the loops before it, so short ones go first.
  std::vector<std::pair<int, int>> by_length;
  for (int l = 0; l < base::count(closes_loop); ++l) {
    if (closes_loop[l]) by_length.emplace_back(base::count(grown.loop_closed_by(l)), l);
  }
  std::ranges::sort(by_length);
  std::vector<std::vector<Leg>> loops;
  for (const auto& [length, line] : by_length) {
    loops.push_back(grown.loop_closed_by(line));
    grown.add(line);
  }
  return loops;
}

std::vector<int> islands(const System& system, const std::vector<Link>& links,
                         const std::vector<bool>& is_closed) {
  Paths paths(system, links);
  for (int l = 0; l < base::count(system.lines); ++l) {
    if (is_closed[l]) paths.add(l);
  }
  std::vector<int> island(system.nodes.size(), -1);
  for (int root = 0; root < base::count(island); ++root) {
    if (island[root] >= 0) continue;
    for (const int node : paths.search(root)) island[node] = root;
  }
  return island;
}

}  // namespace drsddp::hydro
