#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "stage/layout.hpp"
#include "stage/state.hpp"
#include "system/sequence.hpp"

namespace drsddp::hydro {

/// A flow may leave [min, max], at a price.
struct FlowLimits {
  double min_cumecs = 0;
  double max_cumecs = model::kUnlimited;
  double below_min_per_mm3 = 0;
  double above_max_per_mm3 = 0;

  double price_of_more() const { return max_cumecs < model::kUnlimited ? above_max_per_mm3 : 0; }
};

/// A stage's LP under construction, to which each component adds its part.
struct StageBuilder {
  StageBuilder(const System& whole_system, std::shared_ptr<const Network> connections, int step);

  /// A new variable in [lower, upper], or the constant 0 if the upper bound is not above 0.
  Expression variable(std::string name, double upper, double lower = 0);
  /// A variable with any bounds.
  Expression bounded(std::string name, double lower, double upper);
  /// Starts a station's or a line's row in the values of capacity. Gives its index.
  int add_capacity(std::string_view kind, std::string name);
  /// A variable whose upper bound rises by `per_mw` with each MW of that capacity. It is there even
  /// with no room, so that a first MW has a value.
  Expression up_to_capacity(int capacity, std::string name, double upper, double per_mw = 1);
  /// A variable in each block, up to that block's limit.
  Rate rate(const std::string& name, const std::function<double(int block)>& upper);
  /// `name` is for the LP, and `owner` for a report of a missed limit.
  Expression soft_flow(const std::string& name, const std::string& owner, const FlowLimits& limits,
                       int block);
  /// Gives its value at the end of the stage. Every stage must have the same states in one order.
  Expression state(State own, std::string variable_name, double lower, double upper);

  /// Adds lower <= sum + noise <= upper. The name explains an infeasible stage to users.
  model::Constraint& constrain(std::string name, std::string unit, double lower,
                               const Expression& sum, double upper, const Expression& noise = {});
  /// Adds a row for the limit, if it can be missed at all, and charges any miss.
  void constrain_softly(SoftLimit limit, Cost kind);
  /// amount <= share * demand, for a demand that is over the noise and not negative
  void hold_to_share(const std::string& name, const char* unit, const Expression& amount,
                     double share, const Expression& demand);

  /// Adds price * amount to the objective and to that kind's column of the results.
  void charge(Cost kind, const Expression& amount, double price);
  /// For the node's balance, the totals by source and the summary of stations. Gives its index.
  int inject(Injection power);
  /// For the balances at both ends, and the audit. Gives its index.
  int move_water(Move move);
  /// For the fuel's balance. From then on the fuel is paid for on delivery, not as it is burnt.
  void deliver(const std::string& fuel, const Expression& gj);
  /// Adds to what users' constraints count of the named thing.
  void count(std::string_view counted, const std::string& name, const Rate& more,
             double factor = 1);
  /// A row of the component's table, with a cell for each heading.
  void publish(std::vector<Cell> row) { layout.tables.back().rows.push_back(std::move(row)); }
  void summarise(Figure figure) { layout.figures.push_back(std::move(figure)); }

  /// What a rate adds up to over the stage, times the factor.
  Expression over_hours(const Rate& rate, double factor = 1) const;
  /// The least and the greatest that the variables' bounds allow.
  std::pair<double, double> range_of(const Expression& sum) const;
  Expression end_of(int state) const { return {0, {{stage.outgoing_state[state], 1}}}; }
  /// What the reservoir's inflow brings to its storage, times the factor, over the noise.
  Expression inflow_stored(int reservoir, double factor) const;
  /// So many MW times one of the system's factors, over the noise.
  Expression in_weather(double mw, const Series& factor) const;
  int node_named(const std::string& name) const;
  double mm3_per_cumec(int block) const;
  /// The own penalty of a way from that place, or else a price on the energy in its priced water.
  double penalty_per_mm3(const std::string& from, std::optional<double> own_per_1000m3,
                         double default_per_mwh) const;
  /// Of a unit of storage that a dry place does not lose.
  double dry_price(int place, std::optional<double> own_per_1000m3) const;
  /// " in block peak", to end a name with. Rows whose names differ only so are merged early on.
  std::string in_block(int block) const;

  const System& system;
  const Network& network;
  Date date;
  std::span<const double> hours_from_now;  ///< Of this stage and the later ones.
  std::vector<int> blocks;                 ///< Those that have hours.
  std::vector<Run> runs;                   ///< None unless the blocks are in sequence.
  Rate nothing;
  std::vector<State> states;
  std::vector<Rate> supply_mw;             ///< By node, less its loads.
  std::map<std::string, Rate> reserve_mw;  ///< What the stations of each area can hold.
  /// By what is counted and of what. It has only those that have been asked for.
  std::map<std::pair<std::string_view, std::string>, Rate> counts;
  std::map<std::string, Expression> delivered_gj;  ///< By fuel.
  model::Stage stage;
  StageLayout layout;
};

/// Stage::mergeable_sums: the mean over the blocks, by their hours, of each row that they repeat.
void list_block_means(StageBuilder& builder);

/// Works out Capacity::Bound::saving, once the stage has all its rows and costs.
void price_capacities(StageBuilder& builder);

}  // namespace drsddp::hydro
