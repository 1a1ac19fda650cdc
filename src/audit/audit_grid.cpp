#include <algorithm>
#include <cmath>

#include "audit/audit.hpp"
#include "base/count.hpp"
#include "system/plant.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::hydro {
namespace {

/// The worst of each fault over the blocks. The LP has loops and no angles, so this has angles and
/// no loops.
class GridAudit {
 public:
  GridAudit(const AuditedSystem& audited, const StageResult& stage)
      : audited_(audited), stage_(stage) {
    for (int l = 0; l < base::count(system_.lines); ++l) {
      if (!system_.lines[l].reactance_pu) continue;
      lines_at_[audited.links[l].from].push_back(l);
      lines_at_[audited.links[l].to].push_back(l);
    }
    for (int b = 0; b < base::count(stage.hours); ++b) {
      if (stage.hours[b] == 0) continue;
      check_lines(b);
      check_nodes(b);
    }
  }

  void report(std::vector<Finding>& findings) const {
    for (int l = 0; l < base::count(system_.lines); ++l) {
      for (const auto& [kind, mw] : {std::pair{"a flow breaks the voltage law", off_law_mw_[l]},
                                     {"a line is beyond its capacity or angle", overload_mw_[l]}}) {
        if (is_beyond_rounding(mw, largest_mw_))
          findings.push_back({kind, name_of(system_, audited_.links[l]), "MW", mw});
      }
    }
    for (int n = 0; n < base::count(system_.nodes); ++n) {
      if (is_beyond_rounding(imbalance_mw_[n], largest_mw_))
        findings.push_back(
            {"power does not balance", system_.nodes[n].name, "MW", imbalance_mw_[n]});
    }
  }

 private:
  double flow_mw(int l, int b) const {
    const LineResult& out = stage_.lines[l];
    const LineResult& back = stage_.lines[audited_.links[l].reverse];
    return (out.sent_mw[b] + out.received_mw[b] - back.sent_mw[b] - back.received_mw[b]) / 2;
  }

  double angle_across(int l, int b) const {
    const Line& line = system_.lines[l];
    return flow_mw(l, b) * radians_per_mw(system_, line) + radians(line.phase_shift_deg);
  }

  /// Walks out from a node of each island, and takes each angle from the first line to get there.
  std::vector<double> angles(const std::vector<bool>& is_closed, int b) const {
    std::vector<double> angle(system_.nodes.size(), NAN);
    std::vector<int> reached;
    for (int root = 0, next = 0; root < base::count(angle); ++root) {
      if (!std::isnan(angle[root])) continue;
      angle[root] = 0;
      for (reached.push_back(root); next < base::count(reached); ++next) {
        const int node = reached[next];
        for (const int l : lines_at_[node]) {
          const Link& link = audited_.links[l];
          const int other = link.from + link.to - node;
          if (!is_closed[l] || !std::isnan(angle[other])) continue;
          angle[other] = angle[node] + (other == link.from ? 1 : -1) * angle_across(l, b);
          reached.push_back(other);
        }
      }
    }
    return angle;
  }

  void check_lines(int b) {
    const std::vector<bool> is_closed = closed_lines(system_, stage_.date, b);
    const std::vector<double> angle = angles(is_closed, b);
    for (int l = 0; l < base::count(system_.lines); ++l) {
      const Line& line = system_.lines[l];
      if (!line.reactance_pu) continue;
      const double mw = flow_mw(l, b);
      largest_mw_ = std::max(largest_mw_, std::abs(mw));
      overload_mw_[l] =
          std::max(overload_mw_[l], std::abs(mw) - available_mw(line, stage_.date, b));
      if (!is_closed[l]) continue;
      const auto [low_mw, high_mw] = flows_within_angles(system_, line);
      overload_mw_[l] = std::max({overload_mw_[l], mw - high_mw, low_mw - mw});
      const Link& link = audited_.links[l];
      const double error = angle[link.from] - angle[link.to] - angle_across(l, b);
      off_law_mw_[l] = std::max(off_law_mw_[l], std::abs(error / radians_per_mw(system_, line)));
    }
  }

  void check_nodes(int b) {
    std::vector<double> spare_mw;
    for (int n = 0; n < base::count(system_.nodes); ++n) {
      const NodeResult& node = stage_.nodes[n][b];
      const double paid_for_mw = system_.nodes[n].surplus_cost_per_mwh > 0 ? node.surplus_mw : 0;
      spare_mw.push_back(node.fixed_mw + node.shed_mw - node.demand_mw - paid_for_mw);
    }
    for (int i = 0; i < base::count(stage_.injected_mw); ++i) {
      const Injection& own = stage_.layout->injections[i];
      spare_mw[own.node] += (own.is_load ? -1 : 1) * stage_.injected_mw[i][b];
      largest_mw_ = std::max(largest_mw_, stage_.injected_mw[i][b]);
    }
    for (int l = 0; l < base::count(audited_.links); ++l) {
      spare_mw[audited_.links[l].from] -= stage_.lines[l].sent_mw[b];
      spare_mw[audited_.links[l].to] += stage_.lines[l].received_mw[b];
    }
    for (int n = 0; n < base::count(spare_mw); ++n)
      imbalance_mw_[n] = std::max(imbalance_mw_[n], std::abs(spare_mw[n]));
  }

  const AuditedSystem& audited_;
  const StageResult& stage_;
  const System& system_ = audited_.system;
  std::vector<std::vector<int>> lines_at_{system_.nodes.size()};
  std::vector<double> off_law_mw_ = std::vector<double>(system_.lines.size());
  std::vector<double> overload_mw_ = off_law_mw_;
  std::vector<double> imbalance_mw_ = std::vector<double>(system_.nodes.size());
  double largest_mw_ = 0;
};

}  // namespace

void audit_grid(const AuditedSystem& audited, const StageResult& stage,
                std::vector<Finding>& findings) {
  if (has_reactances(audited.system)) GridAudit(audited, stage).report(findings);
}

}  // namespace drsddp::hydro
