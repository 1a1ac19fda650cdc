#include "matpower/grid.hpp"

#include <cmath>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "matpower/generators.hpp"

namespace drsddp::io::matpower {
namespace {

using hydro::Series;

namespace bus {
enum : std::size_t { kNumber = 1, kType, kDemandMw, kShuntMw = 5 };
constexpr int kIsolated = 4;
}  // namespace bus
namespace gen {
enum : std::size_t { kBus = 1, kStatus = 8, kLeastMw = 10 };
}
namespace branch {
enum : std::size_t {
  kFrom = 1,
  kTo,
  kR,
  kX,
  kRateMw = 6,
  kTap = 9,
  kShiftDeg,
  kStatus,
  kMinDeg,
  kMaxDeg
};
}
namespace dc {
enum : std::size_t { kFrom = 1, kTo, kStatus, kLeastMw = 10, kMostMw, kLossMw = 16, kLossShare };
}

class GridReader {
 public:
  GridReader(const std::filesystem::path& file, base::Diagnostics& diagnostics)
      : diagnostics_(diagnostics), fields_(read_case_file(file, diagnostics)) {
    system_.origin = {file.string()};
  }

  hydro::System read(DcConvention convention) {
    if (!diagnostics_.errors.empty()) return {};
    system_.blocks = {"all"};
    system_.hours = Series::constant(hydro::kWeekly.usual_hours);
    for (const Row& row : table("baseMVA", 1)) system_.base_mva = row[1];
    for (const Row& row : table("bus", bus::kShuntMw)) add_bus(row);
    const std::vector<Row> generators = table("gen", gen::kLeastMw);
    const std::vector<Row> costs = table("gencost", 4);
    const std::vector<Row> branches = table("branch", branch::kStatus);
    if (!diagnostics_.errors.empty()) return {};
    add_generators(generators, costs);
    for (int k = 0; k < base::count(branches); ++k) add_branch(k, branches[k], convention);
    limit_unrated_branches();
    if (fields_.contains("dcline")) add_dc_lines(table("dcline", dc::kMostMw));
    note_what_is_left_out();
    return std::move(system_);
  }

 private:
  /// Takes it out of `fields_`.
  std::vector<Row> table(const std::string& name, std::size_t columns) {
    const auto field = fields_.extract(name);
    if (field.empty()) {
      diagnostics_.error(system_.origin, "there is no mpc." + name,
                         "Give a MATPOWER case of version 2, with costs");
      return {};
    }
    std::vector<Row> rows = field.mapped().rows;
    for (const Row& row : rows) {
      // Rows of costs may differ in length where they are not padded.
      const std::size_t due = name == "gencost" ? row.numbers.size() : rows.front().numbers.size();
      if (row.numbers.size() >= columns && row.numbers.size() == due) continue;
      diagnostics_.error(
          row.where, base::concat("this row has ", row.numbers.size(), " numbers"),
          base::concat("Give each row of mpc.", name, " the same columns, at least ", columns));
      return {};
    }
    return rows;
  }

  void add_bus(const Row& row) {
    const bool is_isolated = row[bus::kType] == bus::kIsolated;
    if (!node_of_bus_.emplace(row[bus::kNumber], is_isolated ? -1 : base::count(system_.nodes))
             .second) {
      diagnostics_.error(row.where, "this bus has the number of an earlier one",
                         "Give each its own");
    } else if (is_isolated) {
      ++left_out_["isolated buses, with their load"];
    } else {
      system_.nodes.push_back({base::concat(std::llround(row[bus::kNumber])),
                               Series::constant(row[bus::kDemandMw] + row[bus::kShuntMw]),
                               row.where});
    }
  }

  /// Null if it is isolated, or with an error if there is none.
  hydro::Node* node_in(const Row& row, std::size_t column) {
    const auto found = node_of_bus_.find(row[column]);
    if (found != node_of_bus_.end())
      return found->second < 0 ? nullptr : &system_.nodes[found->second];
    diagnostics_.error(row.where, base::concat("there is no bus ", row[column]),
                       "Add it to mpc.bus");
    return nullptr;
  }

  void add_generators(const std::vector<Row>& generators, const std::vector<Row>& costs) {
    if (costs.size() != generators.size() && costs.size() != 2 * generators.size()) {
      return diagnostics_.error(
          costs.empty() ? system_.origin : costs.front().where,
          base::concat("there are ", costs.size(), " costs for ", generators.size(), " generators"),
          "Give mpc.gencost a row for each");
    }
    double error_per_hour = 0;
    for (int k = 0; k < base::count(generators); ++k) {
      hydro::Node* const node = node_in(generators[k], gen::kBus);
      if (node == nullptr || generators[k][gen::kStatus] <= 0) {
        ++left_out_["generators out of service"];
        continue;
      }
      Generator made =
          generator_of(base::concat('G', k + 1), generators[k], costs[k], diagnostics_);
      node->demand_mw.values.front() += made.least_draw_mw;
      error_per_hour += made.error_per_hour;
      for (hydro::ThermalStation& station : made.stations) {
        station.node = node->name;
        system_.thermal_stations.push_back(std::move(station));
      }
    }
    if (error_per_hour == 0) return;
    diagnostics_.note(costs.front().where,
                      base::concat("each curved cost becomes ", kCostTranches,
                                   " stations of equal size, which overstate the total by at most ",
                                   base::rounded_text(error_per_hour, 3), " an hour"));
  }

  /// Null if it is out of service.
  hydro::Line* add_line(const std::string& name, const Row& row, std::size_t status) {
    const hydro::Node* const from = node_in(row, branch::kFrom);
    const hydro::Node* const to = node_in(row, branch::kTo);
    if (from != nullptr && to != nullptr && row[status] > 0) {
      return &system_.lines.emplace_back(
          hydro::Line{.from = from->name, .to = to->name, .origin = row.where, .name = name});
    }
    ++left_out_["branches out of service"];
    return nullptr;
  }

  void add_branch(int k, const Row& row, DcConvention convention) {
    constexpr double kFullTurnDeg = 360;
    hydro::Line* const line = add_line(base::concat('L', k + 1), row, branch::kStatus);
    if (line == nullptr) return;
    line->capacity_mw =
        Series::constant(std::isinf(row[branch::kRateMw]) ? 0 : row[branch::kRateMw]);
    const double x = row[branch::kX];
    line->reactance_pu = x;
    if (convention == DcConvention::plain) {
      if (row[branch::kTap] != 0) line->tap = row[branch::kTap];
      line->phase_shift_deg = row[branch::kShiftDeg];
    } else if (x != 0) {
      line->reactance_pu = (row[branch::kR] * row[branch::kR] + x * x) / x;
    }
    if (row[branch::kMinDeg] == 0 && row[branch::kMaxDeg] == 0) return;
    if (row[branch::kMinDeg] > -kFullTurnDeg) line->min_angle_deg = row[branch::kMinDeg];
    if (row[branch::kMaxDeg] < kFullTurnDeg) line->max_angle_deg = row[branch::kMaxDeg];
  }

  /// A rating of 0 means no limit, and every line needs one.
  void limit_unrated_branches() {
    double all_mw = 1;
    for (const hydro::Node& node : system_.nodes) all_mw += std::abs(node.demand_mw.greatest());
    for (const hydro::ThermalStation& station : system_.thermal_stations)
      all_mw += station.capacity_mw.greatest();
    const double ample_mw = std::pow(10, std::ceil(std::log10(all_mw)));
    int unrated = 0;
    for (hydro::Line& line : system_.lines) {
      if (!line.capacity_mw.is_always(0)) continue;
      line.capacity_mw = Series::constant(ample_mw);
      ++unrated;
    }
    if (unrated == 0) return;
    diagnostics_.note(system_.origin,
                      base::concat("branches with no rating (", unrated, ") get ", ample_mw,
                                   " MW, more than all demand and capacity together"));
  }

  void add_dc_lines(const std::vector<Row>& rows) {
    for (int k = 0; k < base::count(rows); ++k) {
      const Row& row = rows[k];
      hydro::Line* const line = add_line(base::concat("DC", k + 1), row, dc::kStatus);
      if (line == nullptr) continue;
      line->capacity_mw = Series::constant(std::max(row[dc::kMostMw], 0.0));
      if (row[dc::kLeastMw] > 0 || row[dc::kMostMw] < 0 || row[dc::kLossMw] != 0 ||
          row[dc::kLossShare] != 0) {
        diagnostics_.warn(row.where, "this DC line is imported with no losses and no least flow",
                          "In system.yaml, give it losses, and a constraint for the flow");
      }
      if (row[dc::kLeastMw] == -row[dc::kMostMw]) continue;
      hydro::Line back = *line;
      std::swap(back.from, back.to);
      back.capacity_mw = Series::constant(std::max(-row[dc::kLeastMw], 0.0));
      system_.lines.push_back(std::move(back));
    }
  }

  void note_what_is_left_out() {
    fields_.erase("version");
    std::vector<std::string> parts;
    for (const auto& [what, number] : left_out_)
      parts.push_back(base::concat(what, " (", number, ')'));
    for (const auto& [name, matrix] : fields_) parts.push_back("mpc." + name);
    parts.emplace_back("reactive power, voltages and the costs of starting");
    diagnostics_.note(system_.origin, "not imported: " + base::join(parts, "; "));
  }

  base::Diagnostics& diagnostics_;
  std::map<std::string, Matrix> fields_;
  hydro::System system_;
  std::map<double, int> node_of_bus_;  ///< -1 if it is isolated.
  std::map<std::string, int> left_out_;
};

}  // namespace

hydro::System read_grid(const std::filesystem::path& file, DcConvention convention,
                        base::Diagnostics& diagnostics) {
  return GridReader(file, diagnostics).read(convention);
}

}  // namespace drsddp::io::matpower
