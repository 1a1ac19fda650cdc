#include "components/flexibility.hpp"

#include <array>

namespace drsddp::hydro {
namespace {

const std::string& area_of(const System& system, const std::string& node) {
  return system.nodes[index_named(system.nodes, node)].reserve_area;
}

/// The most reserve is a concave function of output: it rises up to the stable minimum, is flat,
/// and falls as the room runs out. A variable for each stretch says so without a row.
struct Stretch {
  const char* name;
  double width = 0;
  double output_per_unit = 0;
  double reserve_per_unit = 0;
};

std::array<Stretch, 4> stretches(const Flexibility& own, double least_mw, double most_mw) {
  const double stable_mw = own.stable_min_mw;
  const double rise_ends_mw = stable_mw * std::min(most_mw / (stable_mw + own.max_reserve_mw), 1.0);
  const double flat_starts_mw = std::max(rise_ends_mw, least_mw);
  const double fall_starts_mw = std::max(flat_starts_mw, most_mw - own.max_reserve_mw);
  return {
      {{"reserve at the least ", most_reserve_mw(own, least_mw, most_mw), 0, 1},
       {"low ", flat_starts_mw - least_mw, 1, stable_mw > 0 ? own.max_reserve_mw / stable_mw : 0},
       {"middle ", fall_starts_mw - flat_starts_mw, 1, 0},
       {"high ", most_mw - fall_starts_mw, 1, -1}}};
}

Thing reserve_table(Reserve& reserve, System& /*system*/) {
  const Range share{0, 1, "Give a share from 0 to 1, such as 0.03 for 3%"};
  Rows rows{{"mw", Varying{&reserve.mw, "requirement", By::block, "reserves"}},
            {"share_of_demand", Number{&reserve.share_of_demand, "share of demand", share}, Use{},
             "Of the demand at the area's nodes. It adds to mw."},
            {"penalty_per_mwh", Number{&reserve.penalty_per_mwh, "penalty"}, required("1000"),
             "For each MW that is not held, for an hour."}};
  const std::string label = "reserve area " + reserve.name;
  return {label, label, {&reserve.name}, &reserve.origin, std::move(rows)};
}

Rows reserve_keys(System& system) {
  return {{"reserves", things(Form::by_name, system.reserves, system, reserve_table), Use{},
           "Upward reserve, by the reserve_area of the nodes."}};
}

void check_reserves(const System& system, base::Diagnostics& diagnostics) {
  check_names("reserve area", diagnostics, system.reserves);
  for (const Reserve& reserve : system.reserves) {
    const std::string label = "Reserve area " + reserve.name;
    const Inspection it{label, reserve.origin, diagnostics};
    it.refuse(std::ranges::count(system.nodes, reserve.name, &Node::reserve_area) == 0,
              "has no node", base::concat("Give its nodes reserve_area: ", reserve.name));
    it.refuse(reserve.mw.is_always(0) && reserve.share_of_demand == 0, "needs no reserve",
              "Give it mw or share_of_demand");
  }
}

void advise_on_flexibility(Advice& advice) {
  const System& system = advice.system;
  std::set<std::string> served_areas;
  const auto advise_on = [&](const auto& stations) {
    for (const auto& station : stations) {
      const Flexibility& own = station.flexibility;
      const auto add = [&](bool is_idle, const char* key, const char* reason) {
        advice.idle(is_idle, key, reason, station.name, station.origin);
      };
      const std::string& area = area_of(system, station.node);
      if (own.max_reserve_mw > 0) served_areas.insert(area);
      add(own.ramp_mw_per_hour && !trains_in_sequence(system), "ramp limit",
          system.is_hourly() ? "load blocks have no order, unless simulation.hourly is set"
                             : "the blocks are not chronological");
      add(own.max_reserve_mw > 0 && area.empty(), "reserve", "its node has no reserve_area");
      add(own.stable_min_mw > 0 && own.max_reserve_mw == 0, "stable minimum",
          "it has no max_reserve_mw");
    }
  };
  advise_on(system.hydro_stations);
  advise_on(system.thermal_stations);
  for (const Reserve& reserve : system.reserves) {
    if (served_areas.contains(reserve.name)) continue;
    advice.diagnostics.warn(
        reserve.origin, base::concat("No station can hold the reserve of area ", reserve.name),
        "Give some of its stations a max_reserve_mw, or the penalty is paid in every hour");
  }
}

/// reserve held + shortfall >= requirement + share * demand
void build_reserve(StageBuilder& builder, const Reserve& reserve) {
  StageLayout& layout = builder.layout;
  Rate& held_mw = builder.reserve_mw.try_emplace(reserve.name, builder.nothing).first->second;
  Rate needed_mw = builder.nothing;
  Rate shortfall_mw = builder.nothing;
  const int first_price = base::count(layout.shadow_prices);
  layout.shadow_prices.resize(first_price + builder.nothing.size());
  for (const int b : builder.blocks) {
    needed_mw[b].constant = reserve.mw.at(builder.date, b);
    for (int n = 0; n < base::count(layout.nodes); ++n) {
      if (builder.system.nodes[n].reserve_area == reserve.name)
        needed_mw[b].add(layout.nodes[n][b].demand_mw, reserve.share_of_demand);
    }
    double most_mw = needed_mw[b].constant;
    for (const model::Term& term : needed_mw[b].terms)
      most_mw += kMostWeatherFactor * std::max(term.coefficient, 0.0);
    const std::string name = base::concat("reserve of ", reserve.name, builder.in_block(b));
    const double per_mw = reserve.penalty_per_mwh * layout.hours[b];
    shortfall_mw[b] = builder.variable("shortfall of " + name, most_mw);
    builder.charge(Cost::limit_penalty, shortfall_mw[b], per_mw);
    layout.soft_limits.push_back(
        {kReserveNotHeld, reserve.name, "MW", b, shortfall_mw[b], -model::kUnlimited, 0, per_mw});
    held_mw[b].add(shortfall_mw[b]);
    Expression due_mw;
    due_mw.add(needed_mw[b], -1);
    layout.shadow_prices[first_price + b].terms = {
        {base::count(builder.stage.constraints), 1 / layout.hours[b]}};
    builder.constrain(name, "MW", 0, held_mw[b], model::kUnlimited, due_mw);
  }
  builder.publish(
      {reserve.name, [=](const StageResult& at, int b) { return needed_mw[b].at(at.noise); },
       shortfall_mw,
       [=](const StageResult& at, int b) { return at.shadow_prices[first_price + b]; }});
}

void build_reserves(StageBuilder& builder) {
  for (const Reserve& reserve : builder.system.reserves) build_reserve(builder, reserve);
}

}  // namespace

Rows flexibility_rows(Flexibility& flexibility) {
  return {{"ramp_mw_per_hour", Number{&flexibility.ramp_mw_per_hour, "ramp limit"}, Use{},
           "Up or down, between blocks in sequence."},
          {"max_reserve_mw", Number{&flexibility.max_reserve_mw, "maximum reserve"}, Use{},
           "The most that it holds for its node's reserve_area."},
          {"stable_min_mw", Number{&flexibility.stable_min_mw, "stable minimum"}, Use{},
           "Below this output its reserve shrinks in proportion."}};
}

bool holds_reserve(const System& system, const Flexibility& flexibility, const std::string& node) {
  return flexibility.max_reserve_mw > 0 && !area_of(system, node).empty();
}

Expression output_with_reserve(StageBuilder& builder, const Flexibility& flexibility,
                               const std::string& node, const OutputRange& range) {
  // The widths are piecewise linear in the capacity, so a small step gives their exact slopes.
  constexpr double kStepMw = 1.0 / 1024;
  const std::array now = stretches(flexibility, range.least_mw, range.most_mw);
  const std::array larger = stretches(flexibility, range.least_mw, range.most_mw + kStepMw);
  Rate& held_mw = builder.reserve_mw[area_of(builder.system, node)];
  held_mw.resize(builder.nothing.size());
  Expression mw = builder.variable("least " + range.name, range.least_mw, range.least_mw);
  for (int k = 0; k < base::count(now); ++k) {
    const double per_mw = range.capacity < 0 ? 0 : (larger[k].width - now[k].width) / kStepMw;
    const std::string name = now[k].name + range.name;
    const Expression part =
        per_mw == 0 ? builder.variable(name, now[k].width)
                    : builder.up_to_capacity(range.capacity, name, now[k].width, per_mw);
    mw.add(part, now[k].output_per_unit);
    held_mw[range.block].add(part, now[k].reserve_per_unit);
  }
  return mw;
}

/// -down <= output - the output before <= up
void limit_ramps(StageBuilder& builder, const Flexibility& flexibility, const std::string& station,
                 const Rate& mw) {
  if (!flexibility.ramp_mw_per_hour) return;
  for (const auto& [before, after, hours] : successions(builder.runs, builder.layout.hours)) {
    const auto [down_mw, up_mw] =
        ramp_range_mw(*flexibility.ramp_mw_per_hour * hours, builder.range_of(mw[before]),
                      builder.range_of(mw[after]));
    Expression rise_mw = mw[after];
    rise_mw.add(mw[before], -1);
    const auto [least_mw, most_mw] = builder.range_of(rise_mw);
    if (least_mw >= -down_mw && most_mw <= up_mw) continue;
    builder.constrain(base::concat(after < before ? "overnight ramp of " : "ramp of ", station,
                                   builder.in_block(after)),
                      "MW", -down_mw, rise_mw, up_mw);
  }
}

Component reserves() {
  return {
      .keys = reserve_keys,
      .check = check_reserves,
      .advise = advise_on_flexibility,
      .build = build_reserves,
      .table = {"reserves", By::block, {"area", "required_mw", "shortfall_mw", "price_per_mwh"}}};
}

}  // namespace drsddp::hydro
