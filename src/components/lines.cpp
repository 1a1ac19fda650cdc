#include <algorithm>
#include <set>
#include <tuple>

#include "components/component.hpp"
#include "components/voltage_law.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::hydro {
namespace {

Thing loss_table(LossTranche& loss, Line& line) {
  const Range fraction{0, 1, "Give a fraction from 0 to 1, such as 0.03 for 3%"};
  const Recording by_end{When::always, base::concat("loss fraction up to ", loss.up_to_mw, " MW")};
  Rows rows{{"up_to_mw", Number{&loss.up_to_mw, "end of a loss tranche"}, required("200"),
             "Cumulative MW.", elsewhere()},
            {"fraction", Number{&loss.fraction, "loss fraction", fraction}, required("0.02"), "",
             by_end}};
  return {label_of(line), "", {}, nullptr, std::move(rows)};
}

Thing line_table(Line& line, System& system) {
  Things losses = things(Form::list, line.losses, line, loss_table);
  losses.from_number = [&line](double fraction) {
    line.losses = {{line.capacity_mw.greatest(), fraction}};
  };
  Rows rows{{"from", Name{&line.from, &kNodes}, required("South"), "A node.", elsewhere()},
            {"to", Name{&line.to, &kNodes}, required("North"), "A node.", elsewhere()},
            {"name", Name{&line.name}, {}, "Tells parallel lines apart.", elsewhere()},
            capacity_row(line.capacity_mw, "500"),
            {"losses", losses, {}, "The fraction lost, or tranches by cumulative MW."},
            {"resistance", Number{&line.resistance, "resistance"}, Use{}, "In place of losses.",
             Recording{When::unless_zero}},
            outage_row(line.outage_mw, line.capacity_mw.greatest()),
            {"cost_per_mwh", Number{&line.cost_per_mwh, "cost of flow"}}};
  append_rows(rows, reactance_rows(line));
  add_service_rows(rows, line.first_stage, line.last_stage, system);
  const std::string part = "line " + way_name(line.from, line.to, line.name);
  Thing thing{
      label_of(line), part, {&line.from, &line.to, &line.name}, &line.origin, std::move(rows)};
  // Losses that ran up to the capacity go on to a greater one.
  thing.after_change = [&line, before_mw = line.capacity_mw.greatest()] {
    if (line.losses.empty() || line.losses.back().up_to_mw != before_mw) return;
    for (LossTranche& tranche : line.losses) {
      if (tranche.up_to_mw == before_mw)
        tranche.up_to_mw = std::max(before_mw, line.capacity_mw.greatest());
    }
  };
  return thing;
}

Rows line_keys(System& system) {
  return {{"lines", things(Form::list, system.lines, system, line_table), Use{},
           "Transmission. A reverse line that is not listed copies the forward one."}};
}

void check_loss_tranches(const Line& line, base::Diagnostics& diagnostics) {
  if (line.resistance && !line.losses.empty()) {
    diagnostics.error(
        line.origin,
        base::concat("Both loss tranches and a resistance are given for ", label_of(line)),
        "Keep one of them");
  }
  LossTranche previous;
  for (const LossTranche& tranche : line.losses) {
    // A tranche of no width pads a table whose lines have different numbers of them.
    if (tranche.up_to_mw == previous.up_to_mw) continue;
    if (tranche.up_to_mw < previous.up_to_mw || tranche.fraction < previous.fraction) {
      diagnostics.error(line.origin,
                        base::concat("The loss tranches of ", label_of(line), " are out of order"),
                        "List them by cumulative MW, with fractions that do not fall");
      return;
    }
    previous = tranche;
  }
}

void check_lines(const System& system, base::Diagnostics& diagnostics) {
  std::set<std::tuple<std::string, std::string, std::string>> seen;
  for (const Line& line : system.lines) {
    if (line.from == line.to) {
      diagnostics.error(line.origin, base::concat("A line joins ", line.from, " to itself"),
                        "Correct one of its ends");
    } else if (!seen.emplace(line.from, line.to, line.name).second) {
      diagnostics.error(line.origin, base::concat("This repeats ", label_of(line)),
                        "Give parallel lines different names, or one line their joint capacity");
    }
    check_loss_tranches(line, diagnostics);
  }
}

void advise_on_lines(Advice& advice) {
  const System& system = advice.system;
  for (const Line& line : system.lines) {
    const LossTranche last = loss_tranches(line).back();
    if (last.up_to_mw < line.capacity_mw.greatest()) {
      advice.diagnostics.warn(
          line.origin,
          base::concat("The loss tranches of ", label_of(line), " end at ", last.up_to_mw,
                       " MW, so it carries no more than that"),
          base::concat("Extend them to its capacity, ", line.capacity_mw.greatest(), " MW"));
    } else if (last.fraction > 1) {
      advice.suspect_unit(
          line.origin,
          base::concat("The loss fraction of ", label_of(line), " is above 1 at full load"),
          "a line loses resistance / 100 times the square of its flow in MW");
    }
  }
  const auto is_lossy = [](const Line& line) { return loss_tranches(line).back().fraction > 0; };
  const auto priced = std::ranges::find_if(
      system.nodes, [](const Node& node) { return node.surplus_cost_per_mwh > 0; });
  if (priced == system.nodes.end() || std::ranges::none_of(system.lines, is_lossy)) return;
  advice.diagnostics.warn(
      priced->origin,
      "Surplus has a cost, which a solution may avoid by wasting power in lines' losses",
      "Look in lines.csv for a line that flows both ways at once");
}

/// The tranche that one more MW would widen.
int marginal_tranche(const Link& link, double available_mw) {
  const auto ends_there = [&](const LossTranche& tranche) {
    return tranche.up_to_mw > available_mw || tranche.up_to_mw == link.losses.back().up_to_mw;
  };
  return static_cast<int>(std::ranges::find_if(link.losses, ends_there) - link.losses.begin());
}

/// Flow f in a tranche of loss l takes f (1 + l/2) and gives f (1 - l/2). Losses rise from one
/// tranche to the next, so cutting off the last ones enforces the capacity without a row.
void add_link(StageBuilder& builder, int l, int b, int capacity) {
  const Link& link = builder.network.links[l];
  const Line& line = builder.system.lines[link.line];
  const std::string name = name_of(builder.system, link);
  const double most_mw = available_mw(line, builder.date, b);
  const bool has_value = line.reactance_pu ? most_mw > 0 : is_in_service(line, builder.date);
  const int marginal = has_value ? marginal_tranche(link, most_mw) : -1;
  double start_mw = 0;
  for (int k = 0; k < base::count(link.losses); ++k) {
    const LossTranche& tranche = link.losses[k];
    const std::string own =
        base::concat("tranche ", k + 1, " of the line from ", name, builder.in_block(b));
    const double width_mw = std::min(tranche.up_to_mw, most_mw) - start_mw;
    const Expression flow = k == marginal ? builder.up_to_capacity(capacity, own, width_mw)
                                          : builder.variable(own, width_mw);
    builder.supply_mw[link.from][b].add(flow, -(1 + tranche.fraction / 2));
    builder.supply_mw[link.to][b].add(flow, 1 - tranche.fraction / 2);
    builder.layout.link_mw[l][b].add(flow);
    if (link.is_pinned) builder.layout.link_loss_mw[l][b].add(flow, tranche.fraction);
    builder.charge(Cost::line, flow, line.cost_per_mwh * builder.layout.hours[b]);
    start_mw = tranche.up_to_mw;
  }
}

/// -capacity <= flow <= capacity, and within the limits on the angle
void add_signed_link(StageBuilder& builder, int l, int b, int capacity) {
  const Link& link = builder.network.links[l];
  const Line& line = builder.system.lines[link.line];
  if (l != link.line || !is_in_service(line, builder.date)) return;
  const double most_mw = available_mw(line, builder.date, b);
  // To close an open line would move other flows, so a first MW of it has no value to give.
  if (most_mw == 0 && line.reactance_pu) return;
  const auto [low_mw, high_mw] = flows_within_angles(builder.system, line);
  builder.layout.capacities[capacity].bounds.push_back({base::count(builder.stage.variables),
                                                        most_mw < high_mw ? 1.0 : 0,
                                                        -most_mw > low_mw ? -1.0 : 0});
  const Expression flow = builder.bounded(
      base::concat("flow from ", name_of(builder.system, link), builder.in_block(b)),
      std::max(-most_mw, low_mw), std::min(most_mw, high_mw));
  builder.supply_mw[link.from][b].add(flow, -1);
  builder.supply_mw[link.to][b].add(flow);
  builder.layout.link_mw[l][b] = flow;
}

void build_lines(StageBuilder& builder) {
  const System& system = builder.system;
  builder.layout.link_mw.assign(builder.network.links.size(), builder.nothing);
  builder.layout.link_loss_mw = builder.layout.link_mw;
  const bool has_names =
      std::ranges::any_of(system.lines, [](const Line& line) { return !line.name.empty(); });
  std::vector<int> capacities;
  for (const Line& line : system.lines)
    capacities.push_back(builder.add_capacity("line", way_name(line.from, line.to, line.name)));
  for (int l = 0; l < base::count(builder.network.links); ++l) {
    const Link& link = builder.network.links[l];
    for (const int b : builder.blocks)
      (link.is_signed ? add_signed_link : add_link)(builder, l, b, capacities[link.line]);
    const std::string& from = system.nodes[link.from].name;
    const std::string& to = system.nodes[link.to].name;
    for (const std::string& name : std::set{way_name(from, to), name_of(system, link)})
      builder.count("line", name, builder.layout.link_mw[l]);
    builder.publish({from, to, [l](const StageResult& at, int b) { return at.lines[l].sent_mw[b]; },
                     [l](const StageResult& at, int b) { return at.lines[l].received_mw[b]; },
                     only_if(has_names, system.lines[link.line].name)});
  }
}

std::vector<std::string> line_names(const System& system) {
  std::vector<std::string> names;
  for (const Line& line : system.lines) {
    for (const std::string& own : {std::string(), line.name}) {
      names.insert(names.end(),
                   {way_name(line.from, line.to, own), way_name(line.to, line.from, own)});
    }
  }
  return names;
}

const Among kLines{"line", line_names, kNameByEnds};

}  // namespace

Component lines() {
  return {.keys = line_keys,
          .check = check_lines,
          .advise = advise_on_lines,
          .build = build_lines,
          .table = {"lines", By::block, {"from", "to", "sent_mw", "received_mw", "name"}, 4},
          .countables = {{"line_mw", &kLines}, {"line_mwh", &kLines, 1}}};
}

}  // namespace drsddp::hydro
