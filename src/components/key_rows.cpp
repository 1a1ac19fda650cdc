#include "components/key_rows.hpp"

#include "base/text.hpp"

namespace drsddp::hydro {

Property node_row(std::string& node, const System& system, When when, const std::string& user) {
  const std::string first = system.nodes.empty() ? "" : system.nodes.front().name;
  const bool has_several = system.nodes.size() > 1;
  const Use use = has_several ? required(first) : shown();
  const Name name{&node, &kNodes, has_several ? "" : first, user};
  return {"node", name, use, "May be left out if there is one node.", {when}};
}

Range up_to_capacity(const char* what, std::optional<double> capacity_mw) {
  if (!capacity_mw) return {};
  // A capacity that is itself wrong is reported once, not again through what it limits.
  return {0, *capacity_mw >= 0 ? *capacity_mw : kLargestNumber,
          base::concat("Give ", what, " from 0 to the capacity, ", *capacity_mw, " MW")};
}

Property capacity_row(Series& capacity_mw, const char* example) {
  return {"capacity_mw", Varying{&capacity_mw, "capacity", By::block, "capacities"},
          required(example), "", always()};
}

Property outage_row(Series& outage_mw, std::optional<double> capacity_mw) {
  const Range range = up_to_capacity("an outage", capacity_mw);
  return {"outage_mw", Varying{&outage_mw, "outage", By::block, "outages", range}};
}

Property owner_row(std::string& owner) {
  return {"owner", Name{&owner}, Use{}, "Revenues are added up by this name.", {When::never}};
}

Property cycles_row(std::optional<double>& max_cycles_per_day) {
  return {"max_cycles_per_day", Number{&max_cycles_per_day, "limit on cycles"}, Use{},
          "How many times its size it may shift between blocks in a day."};
}

Property factor_row(const char* key, Series& factor, const char* label, const char* topic) {
  const Range range{
      0, kMostWeatherFactor,
      base::concat("Give a factor from 0 to ", kMostWeatherFactor, ", with 1 as usual")};
  return {key, Varying{&factor, label, By::record, topic, range}, Use{.usual = 1},
          "A factor recorded in the same years as the inflows.", elsewhere()};
}

void add_service_rows(Rows& rows, std::optional<Date>& first, std::optional<Date>& last,
                      const System& system) {
  const Recording service{When::unless_usual, "out of service"};
  const std::string word = system.calendar->stage_word;
  rows.push_back({"first_" + word, ServiceEnd{&first, &last, true}, Use{},
                  "Its first date in service.", service});
  rows.push_back({"last_" + word, ServiceEnd{&first, &last, false}, Use{},
                  "Its last date in service.", service});
}

void add_travel_rows(Rows& rows, double& travel_hours, double& flow_before_cumecs) {
  const Range up_to_a_year{0, 8736, "Give from 0 to 8736 hours"};
  rows.push_back({"travel_hours", Number{&travel_hours, "travel time", up_to_a_year}, Use{},
                  "How long water takes to arrive."});
  rows.push_back({"flow_before_cumecs", Number{&flow_before_cumecs, "earlier flow"}, Use{},
                  "The flow before the horizon, some of which is still on its way.", elsewhere()});
}

}  // namespace drsddp::hydro
