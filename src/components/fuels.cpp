#include <algorithm>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing offer_table(FuelOffer& offer, Fuel& fuel) {
  const std::string name = base::concat("offer ", &offer - fuel.stock.front().offers.data() + 1);
  const Varying most{&offer.max_delivery_gj, "size", By::stage, "offer-sizes"};
  const Varying premium{&offer.premium_per_gj, "premium", By::stage, "offer-premiums", any_sign()};
  Rows rows{
      {"max_delivery_gj", most, required("200000"), "In a stage.", {When::always, name + " size"}},
      {"premium_per_gj",
       premium,
       shown(),
       "On top of the fuel's price.",
       {When::always, name + " premium"}}};
  return {name + " of " + fuel.name, "", {&fuel.name}, nullptr, std::move(rows)};
}

Thing stock_table(FuelStock& stock, Fuel& fuel) {
  const Varying delivery{&stock.max_delivery_gj, "limit on deliveries", By::stage, "deliveries"};
  Rows rows{
      {"initial_gj", Number{&stock.initial_gj, "initial size"}, required("0"), "", elsewhere()},
      {"max_gj", Varying{&stock.max_gj, "maximum", By::stage, "max-stocks"}, required("5000000"),
       "The most that it holds at the end of a stage."},
      {"max_delivery_gj", delivery, Use{.usual = kNoLimit},
       "In a stage, from all sellers together."},
      {"end_value_per_gj", Number{&stock.end_value_per_gj, "end value"}, Use{},
       "What is left after the last stage is worth this."},
      {"offers", things(Form::list, stock.offers, fuel, offer_table), Use{},
       "If there are any, only these can be bought."}};
  const std::string label = "the stock of " + fuel.name;
  return {label, label, {&fuel.name}, &stock.origin, std::move(rows)};
}

Thing fuel_table(Fuel& fuel, System& /*system*/) {
  Rows rows{
      {"price_per_gj", Varying{&fuel.price_per_gj, "price", By::stage, "fuel-prices", any_sign()},
       required("8")},
      {"co2_tonnes_per_gj", Number{&fuel.co2_tonnes_per_gj, "CO2 content", any_sign()}},
      {"stock", things(Form::optional, fuel.stock, fuel, stock_table), Use{},
       "A stockpile. The fuel is then paid for on delivery."}};
  return {fuel.name, "fuel " + fuel.name, {&fuel.name}, &fuel.origin, std::move(rows)};
}

Rows fuel_keys(System& system) {
  const Varying carbon{&system.carbon_price_per_tonne, "carbon price", By::stage, "carbon-price",
                       any_sign()};
  return {{"fuels", things(Form::by_name, system.fuels, system, fuel_table)},
          {"carbon_price_per_tonne",
           carbon,
           {},
           "",
           {When::unless_usual, "price_per_tonne", "carbon"}}};
}

std::string stock_label(const Fuel& fuel) { return "gj_" + fuel.name; }

bool is_stocked(const System& system, const Fuel& fuel) {
  return !fuel.stock.empty() && is_burnt(system, fuel.name);
}

bool has_end_value(const Fuel& fuel, const Horizon& horizon) {
  return !horizon.steady_state && !horizon.carried_on.contains(stock_label(fuel));
}

void check_stocks(const System& system, const Horizon& horizon, base::Diagnostics& diagnostics) {
  for (const Fuel& fuel : system.fuels) {
    for (const FuelStock& stock : fuel.stock) {
      const double most_gj = std::ranges::max(stock.max_gj.values);
      if (stock.initial_gj <= most_gj) continue;
      diagnostics.error(stock.origin,
                        base::concat("The stock of ", fuel.name, " starts at ", stock.initial_gj,
                                     " GJ, above its maximum of ", stock.max_gj.at(horizon.start)),
                        "Lower initial_gj, or raise max_gj");
    }
  }
}

void advise_on_stock(const Fuel& fuel, const FuelStock& stock, Advice& advice) {
  const std::string owner = "the stock of " + fuel.name;
  advice.idle(!is_burnt(advice.system, fuel.name), "size", "no station burns it", owner,
              stock.origin);
  const bool is_valued = has_end_value(fuel, advice.horizon);
  advice.idle(stock.end_value_per_gj > 0 && !is_valued, "end value",
              "a later policy values what is left", owner, stock.origin);
  const double last_price = fuel.price_per_gj.at(advice.horizon.last());
  if (is_valued && stock.offers.empty() && stock.end_value_per_gj > last_price) {
    advice.diagnostics.warn(
        stock.origin,
        base::concat("The end value of ", owner, " is above the fuel's last price, ", last_price,
                     ", so buying it only to hold it makes a profit"),
        "Lower end_value_per_gj, unless that is meant");
  }
  double full_load_gj = 0;
  for (const ThermalStation& station : advice.system.thermal_stations) {
    if (station.fuel == fuel.name)
      full_load_gj += station.capacity_mw.greatest() * station.heat_rate_gj_per_mwh *
                      advice.system.calendar->usual_hours;
  }
  const double most_gj = std::ranges::max(stock.max_gj.values);
  if (most_gj == 0 || most_gj * kSuspectRatio >= full_load_gj) return;
  advice.suspect_unit(
      stock.origin,
      base::concat("The stock of ", fuel.name, " holds ", most_gj,
                   " GJ, and its stations can burn ", base::rounded_text(full_load_gj, 3), " in a ",
                   advice.system.calendar->stage_word),
      "a stock is in GJ, not TJ");
}

void advise_on_fuels(Advice& advice) {
  const System& system = advice.system;
  bool emits = false;
  for (const Fuel& fuel : system.fuels) {
    const bool is_used = is_burnt(system, fuel.name);
    advice.idle(!is_used, "price", "no station burns it", "the fuel " + fuel.name, fuel.origin);
    emits = emits || (is_used && fuel.co2_tonnes_per_gj != 0);
    for (const FuelStock& stock : fuel.stock) advise_on_stock(fuel, stock, advice);
  }
  advice.idle(!emits && !system.carbon_price_per_tonne.is_always(0), "carbon price",
              "no fuel that is burnt has co2_tonnes_per_gj", "the system", system.origin);
}

void open_stocks(StageBuilder& builder) {
  for (const Fuel& fuel : builder.system.fuels) {
    if (is_stocked(builder.system, fuel)) builder.deliver(fuel.name, {});
  }
}

/// At the fuel's own price. `most_gj` is more than can be used.
void buy_fuel(StageBuilder& builder, const Fuel& fuel, double most_gj) {
  const auto buy = [&](const std::string& name, double limit_gj, double premium) {
    const Expression gj = builder.variable(name + " of " + fuel.name, std::min(limit_gj, most_gj));
    builder.charge(Cost::thermal, gj, fuel.price_per_gj.at(builder.date) + premium);
    builder.deliver(fuel.name, gj);
  };
  if (fuel.stock.empty() || fuel.stock.front().offers.empty()) return buy("purchase", most_gj, 0);
  int number = 0;
  for (const auto& [size_gj, premium] : fuel.stock.front().offers)
    buy(base::concat("offer ", ++number), size_gj.at(builder.date), premium.at(builder.date));
}

/// end stock + burnt - delivered - start stock = 0
void balance_stock(StageBuilder& builder, const Fuel& fuel, const Expression& burnt_gj) {
  const FuelStock& stock = fuel.stock.front();
  const int k = base::count(builder.states);
  const State held{State::Kind::account, stock_label(fuel), "the stock of " + fuel.name,
                   stock.initial_gj};
  const double max_gj = stock.max_gj.at(builder.date);
  const Expression end_gj = builder.state(held, held.title, 0, max_gj);
  buy_fuel(builder, fuel, 2 * (max_gj + builder.range_of(burnt_gj).second));
  const Expression& delivered_gj = builder.delivered_gj.at(fuel.name);
  const double most_gj = stock.max_delivery_gj.at(builder.date);
  if (most_gj < builder.range_of(delivered_gj).second)
    builder.constrain("limit on deliveries of " + fuel.name, "GJ", -model::kUnlimited, delivered_gj,
                      most_gj);
  Expression sum = end_gj;
  sum.add(burnt_gj);
  sum.add(delivered_gj, -1);
  builder.constrain("balance of " + held.title, "GJ", 0, sum, 0).incoming_state = {{k, -1}};
  const Horizon& horizon = builder.network.horizon;
  if (builder.date == horizon.last() && has_end_value(fuel, horizon))
    builder.charge(Cost::terminal, end_gj, -stock.end_value_per_gj);

  const Reading start_gj = [k](const StageResult& at, int) { return at.start_state[k]; };
  builder.publish({fuel.name, start_gj, delivered_gj, burnt_gj, end_gj, shadow_price(k)});
  builder.summarise({"stock_gj", fuel.name, end_gj, "Stock of", "GJ"});
  builder.summarise({"stock_shadow_price_per_gj", fuel.name, shadow_price(k),
                     "Shadow price of the stock of", builder.system.currency + "/GJ"});
}

/// With no stock: burnt - delivered = 0
void build_fuel_balances(StageBuilder& builder) {
  for (const Fuel& fuel : builder.system.fuels) {
    if (!builder.delivered_gj.contains(fuel.name)) continue;
    Expression burnt_gj = builder.over_hours(builder.counts.at({"fuel", fuel.name}));
    if (is_stocked(builder.system, fuel)) {
      balance_stock(builder, fuel, burnt_gj);
      continue;
    }
    buy_fuel(builder, fuel, 2 * builder.range_of(burnt_gj).second);
    burnt_gj.add(builder.delivered_gj.at(fuel.name), -1);
    builder.constrain("balance of the fuel " + fuel.name, "GJ", 0, burnt_gj, 0);
  }
}

}  // namespace

Component fuels() {
  return {.keys = fuel_keys,
          .check_horizon = check_stocks,
          .advise = advise_on_fuels,
          .build = open_stocks};
}

Component fuel_balances() {
  return {
      .build = build_fuel_balances,
      .table = {"fuel_stocks",
                By::stage,
                {"fuel", "start_gj", "delivered_gj", "burnt_gj", "end_gj", "shadow_price_per_gj"}}};
}

}  // namespace drsddp::hydro
