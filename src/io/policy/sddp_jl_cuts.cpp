// SDDP.jl writes a cut as its height at the trial state ("intercept"), its slopes and that state.
// It puts the discount on the edge between two nodes, so its cuts are in the money of the week that
// holds them, where ours are in the next week's. JADE divides money and storage by scale factors.

#include "drsddp/io/policy/sddp_jl_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <system_error>
#include <utility>

#include "drsddp/base/count.hpp"
#include "drsddp/base/text.hpp"
#include "drsddp/io/text/files.hpp"
#include "drsddp/io/text/names.hpp"
#include "drsddp/io/text/numbers.hpp"

namespace drsddp::io::sddp_jl {
namespace {

using Json = nlohmann::json;
using CutsByNode = std::map<int, std::vector<sddp::Cut>>;

constexpr const char* kUseOriginal = "Use the file as SDDP.jl or JADE wrote it";

// Caught in this file, which knows whose fault it is.
struct Fault {
  std::string problem;
  std::string remedy = kUseOriginal;
};

// A first pass for what the library's parser lets through: deep nesting and repeated keys.
class StrictSyntax : public Json::json_sax_t {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return false;  // The second pass reports it.
  }
  bool start_object(std::size_t size) override { return start_array(size); }
  bool end_object() override { return end_array(); }
  bool start_array(std::size_t /*size*/) override {
    constexpr std::size_t kDeepest = 16;
    if (keys_.size() == kDeepest) throw Fault{"the JSON is nested far deeper than cuts are"};
    keys_.emplace_back();
    return true;
  }
  bool end_array() override {
    keys_.pop_back();
    return true;
  }
  bool key(string_t& name) override {
    if (keys_.back().insert(name).second) return true;
    throw Fault{base::concat("an object has the duplicate key ", in_quotes(name))};
  }

 private:
  std::vector<std::set<std::string>> keys_;
};

// Runs `read` on the file's JSON, and reports any fault in it.
template <typename Read>
void with_json(const std::filesystem::path& file, base::Diagnostics& diagnostics,
               const Read& read) {
  const std::optional<std::string> text = read_text(file, diagnostics);
  if (!text) return;
  try {
    StrictSyntax syntax;
    Json::sax_parse(*text, &syntax);
    read(Json::parse(*text));
  } catch (const Json::parse_error& error) {
    const auto lines = std::ranges::count(std::string_view(*text).substr(0, error.byte), '\n');
    diagnostics.error({file.string(), static_cast<int>(lines) + 1}, "this is not valid JSON",
                      kUseOriginal);
  } catch (const Json::out_of_range&) {
    diagnostics.error({file.string()}, "a number is too large to be finite", kUseOriginal);
  } catch (const Fault& fault) {
    diagnostics.error({file.string()}, fault.problem, fault.remedy);
  }
}

const Json& member(const Json& object, const char* key, bool (Json::*has_type)() const noexcept) {
  const auto found = object.find(key);
  if (found != object.end() && ((*found).*has_type)()) return *found;
  throw Fault{base::concat(in_quotes(key), " is missing, or is of the wrong type")};
}

struct Scales {
  double dollars = 1;
  double mm3 = 1;
};

Scales read_scales(const Json& run) {
  const Scales scales{member(run, "scale_objective", &Json::is_number).get<double>(),
                      member(run, "scale_reservoirs", &Json::is_number).get<double>()};
  if (scales.dollars <= 0 || scales.mm3 <= 0) throw Fault{"a scale factor is not above 0"};
  return scales;
}

// Cuts trained on another problem could lie above this one's cost-to-go, and so could the bound.
std::vector<std::string> differences(const Json& run, const study::Case& study_case) {
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::InflowModel& inflows = study_case.settings.inflows;
  const hydro::FlowPenalties& penalties = study_case.system.flow_penalties;
  Json ours{{"start_yr", horizon.start.year},
            {"start_wk", horizon.start.week},
            {"number_of_wks", horizon.weeks},
            {"sample_years", inflows.years},
            {"penalty_lb", penalties.below_min_per_mwh},
            {"penalty_ub", penalties.above_max_per_mwh},
            {"use_terminal_mwvs", horizon.terminal_value},
            {"steady_state", horizon.steady_state},
            {"discount", horizon.annual_discount == 1 ? 0 : horizon.annual_discount}};
  if (horizon.annual_discount < 1) {
    ours["weekly_discounting"] = horizon.discounting == hydro::Discounting::weekly;
  }
  if (inflows.dia_window > 1 || member(run, "dialength", &Json::is_number).get<double>() > 1) {
    ours["dialength"] = inflows.dia_window;
  }
  std::vector<std::string> found;
  for (const auto& [key, value] : ours.items()) {
    const Json theirs = run.value(key, Json());
    if (theirs == value) continue;
    found.push_back(base::concat(key, " is ", theirs.dump(), " there and ", value.dump(), " here"));
  }
  return found;
}

// Values by state name, such as reslevel[LAKE_TAUPO], in the order of the reservoirs.
std::vector<double> by_reservoir(const Json& values, const NameIndex& reservoirs, double factor) {
  std::vector<double> ordered(reservoirs.names().size(), std::nan(""));
  for (const auto& [state, value] : values.items()) {
    std::string_view name = state;
    if (!reservoirs.find(name) && name.ends_with(']')) {
      name = name.substr(0, name.size() - 1).substr(name.find('[') + 1);
    }
    const std::optional<int> reservoir = reservoirs.find(name);
    if (!reservoir) {
      throw Fault{base::concat("the state ", in_quotes(state), " is not a reservoir of the system"),
                  suggest_from(name, reservoirs.names())};
    }
    if (!value.is_number() || !std::isnan(ordered[*reservoir])) {
      throw Fault{base::concat(in_quotes(name), " does not have exactly one number")};
    }
    ordered[*reservoir] = value.get<double>() * factor;
  }
  for (int r = 0; r < base::count(ordered); ++r) {
    if (std::isfinite(ordered[r])) continue;
    throw Fault{base::concat("the reservoir ", in_quotes(reservoirs.names()[r]), " has no value"),
                "Use cuts that were trained on the same reservoirs"};
  }
  return ordered;
}

sddp::Cut read_cut(const Json& json, const NameIndex& reservoirs, const Scales& scales) {
  sddp::Cut cut;
  cut.plane.slopes = by_reservoir(member(json, "coefficients", &Json::is_object), reservoirs,
                                  scales.dollars / scales.mm3);
  cut.trial_state = json.contains("state") ? by_reservoir(member(json, "state", &Json::is_object),
                                                          reservoirs, scales.mm3)
                                           : std::vector<double>(cut.plane.slopes.size());
  const double height = member(json, "intercept", &Json::is_number).get<double>() * scales.dollars;
  cut.plane.intercept = height - sddp::value_at(cut.plane, cut.trial_state);
  if (!std::isfinite(cut.plane.intercept)) throw Fault{"its intercept is not finite"};
  return cut;
}

// In $ of the node's own week, and Mm3.
CutsByNode read_nodes(const Json& nodes, const hydro::System& system, const Scales& scales) {
  if (!nodes.is_array()) throw Fault{"this is not a list of SDDP.jl's nodes"};
  NameIndex reservoirs;
  for (const hydro::Reservoir& reservoir : system.reservoirs) reservoirs.add(reservoir.name);
  CutsByNode by_node;
  for (const Json& node : nodes) {
    const auto name = member(node, "node", &Json::is_string).get<std::string>();
    const int number = whole_number(parse_number(name).value_or(0)).value_or(0);
    if (number < 1 || by_node.contains(number)) {
      throw Fault{base::concat("the node ", in_quotes(name), " is a duplicate, or is not a week")};
    }
    if (!node.value("multi_cuts", Json()).empty()) {
      throw Fault{base::concat("node ", number, " has a cut for each outcome (multi_cuts)"),
                  "Train with SDDP.SINGLE_CUT, as JADE does"};
    }
    std::vector<sddp::Cut>& cuts = by_node[number];
    try {
      for (const Json& cut : member(node, "single_cuts", &Json::is_array)) {
        cuts.push_back(read_cut(cut, reservoirs, scales));
      }
    } catch (Fault& fault) {
      fault.problem = base::concat("node ", number, ", cut ", cuts.size() + 1, ": ", fault.problem);
      throw;
    }
  }
  return by_node;
}

model::Plane divided(model::Plane plane, double divisor) {
  plane.intercept /= divisor;
  for (double& slope : plane.slopes) slope /= divisor;
  return plane;
}

sddp::Policy policy_of(CutsByNode by_node, const model::MultistageProblem& problem) {
  const int weeks = base::count(problem.stages);
  if (base::count(by_node) != weeks || by_node.rbegin()->first != weeks) {
    throw Fault{base::concat("the file has ", by_node.size(),
                             " nodes, where the horizon needs those from 1 to ", weeks),
                "Use cuts that were trained on the same weeks"};
  }
  if (!problem.cyclic && problem.final_cost.empty() && !by_node[weeks].empty()) {
    throw Fault{"the last week has cuts, so they were trained with a cost beyond this horizon",
                "Set horizon.steady_state or horizon.terminal_policy as it was then"};
  }
  if (!problem.cyclic) by_node[weeks].clear();  // They restate the terminal policy.
  sddp::Policy policy;
  for (auto& [node, cuts] : by_node) {
    for (sddp::Cut& cut : cuts) cut.plane = divided(cut.plane, problem.stages[node - 1].discount);
    policy.cuts.push_back(std::move(cuts));
  }
  return policy;
}

Json cut_json(const model::Plane& plane, const std::vector<double>& trial_state,
              const std::vector<std::string>& states, double discount) {
  Json cut{{"intercept", discount * sddp::value_at(plane, trial_state)}};
  for (std::size_t r = 0; r < states.size(); ++r) {
    cut["coefficients"][states[r]] = discount * plane.slopes[r];
    cut["state"][states[r]] = trial_state[r];
  }
  return cut;
}

}  // namespace
}  // namespace drsddp::io::sddp_jl

namespace drsddp::io {

void write_sddp_jl_cuts(const std::filesystem::path& file, const study::Case& study_case,
                        const sddp::Policy& policy, base::Diagnostics& diagnostics) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  std::vector<std::string> states;
  for (const hydro::Reservoir& reservoir : study_case.system.reservoirs) {
    states.push_back(base::concat("reslevel[", upper_case(reservoir.name), ']'));
  }
  AtomicFile output(file);
  int left_out = 0;
  const int weeks = base::count(problem.stages);
  for (int t = 0; t < weeks; ++t) {
    const double discount = problem.stages[t].discount;
    sddp_jl::Json cuts = sddp_jl::Json::array();
    for (const sddp::Cut& cut : policy.cuts.at(t)) {
      left_out += cut.feasibility ? 1 : 0;
      if (cut.feasibility) continue;
      cuts.push_back(sddp_jl::cut_json(cut.plane, cut.trial_state, states, discount));
    }
    if (t + 1 == weeks) {
      for (const model::Plane& plane : problem.final_cost) {
        cuts.push_back(sddp_jl::cut_json(plane, problem.initial_state, states, discount));
      }
    }
    output.write(base::concat(t == 0 ? "[\n" : ",\n", R"({"node":")", t + 1, R"(","single_cuts":)",
                              cuts.dump(), R"(,"multi_cuts":[],"risk_set_cuts":[]})"));
  }
  output.write("\n]\n");
  output.commit();
  if (left_out == 0) return;
  diagnostics.warn({file.string()},
                   base::concat(left_out, " feasibility cuts are left out: SDDP.jl has none"),
                   "The exported policy may reach a week that has no solution");
}

sddp::Policy read_sddp_jl_cuts(const std::filesystem::path& file, const study::Case& study_case,
                               base::Diagnostics& diagnostics) {
  using namespace sddp_jl;
  Scales scales;
  const std::filesystem::path run_file = file.parent_path() / "rundata.json";
  if (std::error_code error; std::filesystem::exists(run_file, error)) {
    with_json(run_file, diagnostics, [&](const Json& run) {
      scales = read_scales(run);
      const std::vector<std::string> found = differences(run, study_case);
      if (found.empty()) return;
      throw Fault{"the cuts were trained with other settings: " + base::join(found, "; "),
                  "Use the same settings, or train without these cuts"};
    });
  } else {
    diagnostics.note({file.string()},
                     "with no rundata.json beside them, the cuts are read in $ and Mm3");
  }
  sddp::Policy policy;
  with_json(file, diagnostics, [&](const Json& nodes) {
    policy =
        policy_of(read_nodes(nodes, study_case.system, scales), study_case.formulation.problem);
    diagnostics.warn({file.string()}, "these cuts cannot be verified",
                     "The lower bound holds only if they were trained on the same data, with no "
                     "more aversion to risk");
  });
  return policy;
}

std::vector<model::Plane> read_end_of_horizon_cuts(const std::filesystem::path& file,
                                                   const hydro::System& system,
                                                   const hydro::Horizon& horizon,
                                                   base::Diagnostics& diagnostics) {
  using namespace sddp_jl;
  Scales scales;
  with_json(std::filesystem::path(file).replace_extension(".rdt"), diagnostics,
            [&](const Json& run) { scales = read_scales(run); });
  const int last_week = (horizon.start + (horizon.weeks - 1)).week;
  std::vector<model::Plane> planes;
  with_json(file, diagnostics, [&](const Json& nodes) {
    CutsByNode by_node = read_nodes(nodes, system, scales);
    if (by_node[last_week].empty()) throw Fault{base::concat("week ", last_week, " has no cuts")};
    for (const sddp::Cut& cut : by_node[last_week]) planes.push_back(cut.plane);
    planes.push_back({0, std::vector<double>(system.reservoirs.size())});  // JADE's floor.
  });
  return planes;
}

}  // namespace drsddp::io
