#include "components/voltage_law.hpp"

#include <cmath>

#include "components/component.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::hydro {
namespace {

Rows base_keys(System& system) {
  const Range above_zero{1e-6, kLargestNumber, "Give the base of the reactances, such as 100"};
  return {{"base_mva", Number{&system.base_mva, "base power", above_zero},
           Use{.usual = kUsualBaseMva}, "That on which reactances are per unit.", elsewhere()}};
}

void check_reactances(const System& system, base::Diagnostics& diagnostics) {
  std::set<std::string> ways;
  for (const Line& line : system.lines) ways.insert(way_name(line.from, line.to, line.name));
  for (const Line& line : system.lines) {
    const std::string label = "The line from " + way_name(line.from, line.to, line.name);
    const Inspection it{label, line.origin, diagnostics};
    if (!line.reactance_pu) {
      it.refuse(
          line.tap != 1 || line.phase_shift_deg != 0 || line.min_angle_deg || line.max_angle_deg,
          "has a tap, a phase shift or an angle limit, but no reactance",
          "Add reactance_pu, or remove them");
      continue;
    }
    it.refuse(*line.reactance_pu == 0, "has a reactance of 0",
              "Give its true reactance, or join its two nodes into one. A line with no "
              "reactance_pu is a DC link");
    it.refuse(line.from != line.to && ways.contains(way_name(line.to, line.from, line.name)),
              "has a reactance, and is listed the other way too",
              "List it once, as it carries both ways; or give parallel lines different names");
    it.refuse(line.min_angle_deg.value_or(-kNoLimit) > line.max_angle_deg.value_or(kNoLimit),
              "has its angle limits out of order", "Make min_angle_deg the smaller");
  }
}

/// By node, whether anything there could make power.
std::vector<bool> supplied_nodes(const System& system) {
  std::vector<bool> is_supplied(system.nodes.size());
  const auto add = [&](const auto& stations) {
    for (const auto& station : stations)
      is_supplied[index_named(system.nodes, station.node)] = true;
  };
  add(system.hydro_stations);
  add(system.thermal_stations);
  add(system.fixed_stations);
  add(system.renewable_stations);
  for (int n = 0; n < base::count(is_supplied); ++n) {
    if (std::ranges::min(system.nodes[n].demand_mw.values) < 0) is_supplied[n] = true;
  }
  return is_supplied;
}

/// Finds loads that are cut off, and angle limits that no flow can meet. Each is reported once.
class GridInspector {
 public:
  GridInspector(const System& system, base::Diagnostics& diagnostics)
      : system_(system), diagnostics_(diagnostics) {}

  void inspect(Date date, int block) {
    for (const Line& line : system_.lines) inspect_angles(line, date, block);
    const std::vector<bool>& is_cut_off = cut_off_nodes(closed_lines(system_, date, block));
    for (int n = 0; n < base::count(is_cut_off); ++n) {
      const Node& node = system_.nodes[n];
      if (is_cut_off[n] && node.demand_mw.at(date, block) > 0 && reported_.insert(&node).second)
        report_cut_off(n, date);
    }
  }

 private:
  const std::vector<bool>& cut_off_nodes(const std::vector<bool>& is_closed) {
    std::vector<bool>& is_cut_off = cut_off_by_closed_[is_closed];
    if (!is_cut_off.empty()) return is_cut_off;
    const std::vector<int> island = islands(system_, links_, is_closed);
    std::vector<bool> is_served(island.size());
    for (int n = 0; n < base::count(island); ++n) {
      if (is_supplied_[n]) is_served[island[n]] = true;
    }
    for (const int own : island) is_cut_off.push_back(!is_served[own]);
    return is_cut_off;
  }

  /// An outage that sheds a town may be meant. A town that no line ever reaches is a slip.
  void report_cut_off(int n, Date date) {
    const Node& node = system_.nodes[n];
    const std::string problem = base::concat("Node ", node.name, " has demand in ", to_string(date),
                                             ", but no line joins it to any station");
    if (!cut_off_nodes(std::vector<bool>(system_.lines.size(), true))[n] &&
        std::ranges::count(system_.shedding, node.name, &SheddingTranche::node) > 0) {
      diagnostics_.warn(node.origin, problem,
                        "Its load is shed. Check the lines' outages and dates");
      return;
    }
    diagnostics_.error(node.origin, problem,
                       "Add a line that is then in service, or a station, or remove the demand");
  }

  void inspect_angles(const Line& line, Date date, int block) {
    const double most_mw = available_mw(line, date, block);
    const auto [low_mw, high_mw] = flows_within_angles(system_, line);
    if (most_mw == 0 || (low_mw <= most_mw && high_mw >= -most_mw)) return;
    if (!reported_.insert(&line).second) return;
    diagnostics_.error(line.origin,
                       base::concat("No flow within the capacity of ", label_of(line),
                                    " meets its angle limits in ", to_string(date)),
                       "Check its phase shift and angle limits, which are in degrees");
  }

  const System& system_;
  base::Diagnostics& diagnostics_;
  std::vector<Link> links_ = map_grid(system_);
  std::vector<bool> is_supplied_ = supplied_nodes(system_);
  std::map<std::vector<bool>, std::vector<bool>> cut_off_by_closed_;
  std::set<const void*> reported_;
};

void check_grid(const System& system, const Horizon& horizon, base::Diagnostics& diagnostics) {
  if (!has_reactances(system)) return;
  GridInspector inspector(system, diagnostics);
  for (int t = 0; t < horizon.stages; ++t) {
    for (int b = 0; b < base::count(system.blocks); ++b) {
      if (system.hours.at(horizon.start + t, b) > 0) inspector.inspect(horizon.start + t, b);
    }
  }
}

void advise_on_base(Advice& advice) {
  advice.idle(advice.system.base_mva != kUsualBaseMva && !has_reactances(advice.system),
              "base power", "no line has a reactance", "the system", advice.system.origin);
}

Expression net_flow_mw(const StageBuilder& builder, int line, int b) {
  Expression mw = builder.layout.link_mw[line][b];
  mw.add(builder.layout.link_mw[builder.network.links[line].reverse][b], -1);
  return mw;
}

/// The sum of the angle differences = 0, in MW on the loop's line of most reactance.
void close_loop(StageBuilder& builder, const std::vector<Leg>& loop, int b) {
  const System& system = builder.system;
  double most_per_mw = 0;
  for (const Leg& leg : loop)
    most_per_mw = std::max(most_per_mw, std::abs(radians_per_mw(system, system.lines[leg.line])));
  Expression sum;
  for (const auto& [l, sense] : loop) {
    const Line& line = system.lines[l];
    sum.add(net_flow_mw(builder, l, b), sense * radians_per_mw(system, line) / most_per_mw);
    sum.constant += sense * radians(line.phase_shift_deg) / most_per_mw;
  }
  builder.constrain(
      base::concat("voltage law of the loop through ",
                   name_of(system, builder.network.links[loop.front().line]), builder.in_block(b)),
      "MW", 0, sum, 0);
}

/// A signed flow has these limits as its bounds.
void limit_angle(StageBuilder& builder, int l, int b) {
  const Link& link = builder.network.links[l];
  const Line& line = builder.system.lines[l];
  if (link.is_signed || (!line.min_angle_deg && !line.max_angle_deg)) return;
  const auto [low_mw, high_mw] = flows_within_angles(builder.system, line);
  builder.constrain(base::concat("angle from ", name_of(builder.system, link), builder.in_block(b)),
                    "MW", low_mw, net_flow_mw(builder, l, b), high_mw);
}

void build_voltage_law(StageBuilder& builder) {
  if (!has_reactances(builder.system)) return;
  std::vector<bool> is_closed;
  std::vector<std::vector<Leg>> loops;
  for (const int b : builder.blocks) {
    if (auto now = closed_lines(builder.system, builder.date, b); now != is_closed) {
      is_closed = std::move(now);
      loops = independent_loops(builder.system, builder.network.links, is_closed);
    }
    for (const std::vector<Leg>& loop : loops) close_loop(builder, loop, b);
    for (int l = 0; l < base::count(is_closed); ++l) {
      if (is_closed[l]) limit_angle(builder, l, b);
    }
  }
}

}  // namespace

Rows reactance_rows(Line& line) {
  const Range ratio{0.01, 100, "Give the ratio of the turns, which is 1 for a line"};
  const Range turn{-360, 360, "Give degrees, from -360 to 360"};
  return {{"reactance_pu", Number{&line.reactance_pu, "reactance", any_sign()}, Use{},
           "Per unit on base_mva. The line then obeys the voltage law."},
          {"tap", Number{&line.tap, "tap", ratio}, Use{.usual = 1}, "Multiplies the reactance."},
          {"phase_shift_deg", Number{&line.phase_shift_deg, "phase shift", turn}},
          {"min_angle_deg", Number{&line.min_angle_deg, "least angle", turn}, Use{},
           "On the angle at from, less that at to."},
          {"max_angle_deg", Number{&line.max_angle_deg, "greatest angle", turn}}};
}

Component voltage_law() {
  return {.keys = base_keys,
          .check = check_reactances,
          .check_horizon = check_grid,
          .advise = advise_on_base,
          .build = build_voltage_law};
}

}  // namespace drsddp::hydro
