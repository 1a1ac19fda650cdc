#include <algorithm>
#include <cmath>

#include "audit/audit.hpp"
#include "base/count.hpp"
#include "system/head.hpp"
#include "system/plant.hpp"
#include "system/tailwater.hpp"

namespace drsddp::hydro {
namespace {

/// Planes that the user gives are the only curve that there is, but no flow is still no power.
double true_output_mw(const AuditedSystem& audited, const StageResult& stage, int s, int b) {
  const HydroStation& station = audited.system.hydro_stations[s];
  const int from = audited.rivers.stations[s].from;
  const double cumecs = stage.hydro_stations[s][b].release;
  const double spill_cumecs = stage.hydro_stations[s][b].spill;
  const double mm3 = stage.mean_storage(from);
  double mw = cumecs * station.specific_power.at(stage.date);
  if (station.tailwater_m) {
    mw = cumecs * mw_per_cumec_at(audited.system.reservoirs[from], station, mm3);
  } else if (!station.head_planes.empty()) {
    mw = std::max(mw_under(station.head_planes, cumecs, mm3, spill_cumecs), 0.0);
    if (const auto most = most_mw_per_cumec(station, stage.date, mm3))
      mw = std::min(mw, *most * cumecs);
  }
  mw -= cumecs * mw_per_cumec_lost(station, cumecs + spill_cumecs);
  return std::min(mw, available_mw(station, stage.date, b));
}

void audit_station(const AuditedSystem& audited, const StageResult& stage, int s,
                   std::vector<Finding>& findings) {
  // No turbine's curve is known more closely than this.
  constexpr double kShareOfCapacity = 0.005;
  const HydroStation& station = audited.system.hydro_stations[s];
  const double allowed_mw =
      has_fitted_head(station) ? kShareOfCapacity * station.capacity_mw.greatest() : 0;
  struct Side {
    double worst_mw = 0;
    double cost = 0;
  };
  Side above;
  Side below;
  for (int b = 0; b < base::count(stage.hours); ++b) {
    if (stage.hours[b] == 0) continue;
    const double error_mw =
        stage.hydro_stations[s][b].generation_mw - true_output_mw(audited, stage, s, b);
    if (!is_beyond_rounding(std::abs(error_mw) - allowed_mw, station.capacity_mw.greatest()))
      continue;
    Side& side = error_mw > 0 ? above : below;
    side.worst_mw = std::max(side.worst_mw, std::abs(error_mw));
    side.cost +=
        error_mw * stage.hours[b] * stage.nodes[audited.node_of_station[s]][b].price_per_mwh;
  }
  for (const auto& [kind, side] : {std::pair{"output is above what the flow and head give", above},
                                   {"output is below what the flow and head give", below}}) {
    if (side.worst_mw > 0) findings.push_back({kind, station.name, "MW", side.worst_mw, side.cost});
  }
}

/// A line carries only its net flow, and loses what its tranches say when they fill in order.
void audit_line(const AuditedSystem& audited, const StageResult& stage, int l,
                std::vector<Finding>& findings) {
  const Link& link = audited.links[l];
  const LineResult& out = stage.lines[l];
  const LineResult& back = stage.lines[link.reverse];
  double worst_mw = 0;
  for (int b = 0; b < base::count(stage.hours); ++b) {
    const double net_mw =
        (out.sent_mw[b] + out.received_mw[b] - back.sent_mw[b] - back.received_mw[b]) / 2;
    const double lost_mw =
        out.sent_mw[b] - out.received_mw[b] + back.sent_mw[b] - back.received_mw[b];
    const double due_mw =
        net_mw >= 0 ? loss_mw(link, net_mw) : loss_mw(audited.links[link.reverse], -net_mw);
    if (is_beyond_rounding(lost_mw - due_mw, out.sent_mw[b] + back.sent_mw[b])) {
      worst_mw = std::max(worst_mw, lost_mw - due_mw);
    }
  }
  if (worst_mw == 0) return;
  findings.push_back(
      {"a line loses more than its flow would", name_of(audited.system, link), "MW", worst_mw});
}

}  // namespace

void audit_power(const AuditedSystem& audited, const StageResult& stage,
                 std::vector<Finding>& findings) {
  for (int s = 0; s < base::count(stage.hydro_stations); ++s) {
    audit_station(audited, stage, s, findings);
  }
  for (int l = 0; l < base::count(audited.links); ++l) {
    if (l < audited.links[l].reverse) audit_line(audited, stage, l, findings);
  }
}

}  // namespace drsddp::hydro
