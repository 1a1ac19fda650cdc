// SDDP.jl writes a cut as its height at the trial state ("intercept"), its slopes and that state.
// It puts the discount on the edge between two nodes, so its cuts are in the money of the week that
// holds them, where ours are in the next week's. JADE divides money and storage by scale factors.

#include "jade/sddp_jl_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "jade/run_data.hpp"
#include "system/lookup.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"

namespace drsddp::io::sddp_jl {
namespace {

using CutsByNode = std::map<int, std::vector<sddp::Cut>>;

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

// JADE's nodes are weeks, and its states are reservoirs in Mm3.
void require_system_like_jades(const std::filesystem::path& file, const study::Case& study_case) {
  const auto refuse = [&](bool has, const std::string& what) {
    if (!has) return;
    throw base::InputError({file.string()}, "JADE's cuts cannot be for a system with " + what,
                           "Use a policy's own folder, whose cuts.csv holds its cuts");
  };
  refuse(study_case.system.calendar != &hydro::kWeekly, "monthly stages");
  refuse(!hydro::names_measured(study_case.system.reservoirs, true).empty(),
         "reservoirs measured in energy");
  for (const hydro::State& state : study_case.formulation.states) {
    refuse(state.kind == hydro::State::Kind::transit, "water in transit between weeks");
    refuse(state.kind == hydro::State::Kind::account, state.title);
  }
}

// The nodes of an end-of-horizon file are weeks of the year; those of any other are stages.
bool is_eoh(std::filesystem::path file) {
  return name_key(file.extension().string()) == ".eoh" || is_there(file.replace_extension(".rdt"));
}

int node_of(int stage, const hydro::Horizon& horizon, bool eoh) {
  return eoh ? (horizon.start + stage).season : stage + 1;
}

std::filesystem::path run_data_file(std::filesystem::path file) {
  return is_eoh(file) ? file.replace_extension(".rdt") : file.replace_filename("rundata.json");
}

// Runs `read` on the run data of a file of cuts. Only SDDP.jl's own cuts may have none.
Scales with_run_data(const std::filesystem::path& file, base::Diagnostics& diagnostics,
                     const std::function<void(const Json&)>& read) {
  Scales scales;
  if (!is_eoh(file) && !is_there(run_data_file(file))) {
    diagnostics.note({file.string()},
                     "with no rundata.json beside them, the cuts are read in $ and Mm3");
    return scales;
  }
  with_json(run_data_file(file), diagnostics, [&](const Json& run) {
    scales = read_scales(run);
    read(run);
  });
  return scales;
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
  const NameIndex reservoirs(hydro::names_of(system.reservoirs));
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

// Up to the rounding of a trip through the file.
bool is_among(const sddp::Cut& cut, const std::vector<model::Plane>& planes) {
  const auto is_near = [](double a, double b) {
    return std::abs(a - b) <= 1e-9 * std::max(1.0, std::abs(a));
  };
  return std::ranges::any_of(planes, [&](const model::Plane& plane) {
    return std::ranges::equal(plane.slopes, cut.plane.slopes, is_near) &&
           is_near(sddp::value_at(plane, cut.trial_state),
                   sddp::value_at(cut.plane, cut.trial_state));
  });
}

sddp::Policy policy_of(CutsByNode by_node, const study::Case& study_case, bool eoh) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  const int weeks = base::count(problem.stages);
  if (base::count(by_node) != weeks || by_node.rbegin()->first != weeks) {
    throw Fault{base::concat("the file has ", by_node.size(),
                             " nodes, where the horizon needs those from 1 to ", weeks),
                "Use cuts that were trained on the same weeks"};
  }
  sddp::Policy policy;
  for (int t = 0; t < weeks; ++t) {
    policy.cuts.push_back(std::move(by_node[node_of(t, study_case.settings.horizon, eoh)]));
    for (sddp::Cut& cut : policy.cuts[t])
      cut.plane = divided(cut.plane, problem.stages[t].discount);
  }
  if (problem.cyclic) return policy;
  for (const sddp::Cut& cut : std::exchange(policy.cuts.back(), {})) {
    if (is_among(cut, problem.final_cost)) continue;
    throw Fault{"the last week has cuts for a cost beyond the horizon that this case does not have",
                "Name this file as horizon.terminal_policy too, or set horizon.steady_state if it "
                "was trained so"};
  }
  return policy;
}

// JADE's own run data holds the scaling of its cuts.json, so the two are replaced only together.
void check_export_target(const std::filesystem::path& file, const hydro::Horizon& horizon) {
  if (is_eoh(file) && !horizon.steady_state) {
    throw base::InputError({file.string()}, "only a steady-state policy makes end-of-horizon cuts",
                           "Choose a name such as cuts.json");
  }
  if (is_eoh(file) || file.filename() == "cuts.json") return;
  bool is_jades = false;
  base::Diagnostics ignored;
  with_json(run_data_file(file), ignored, [&](const Json& run) {
    is_jades = !member(run, "data_dir", &Json::is_string).get<std::string>().empty();
  });
  if (!is_jades) return;
  throw base::InputError({run_data_file(file).string()},
                         "this describes JADE's own cuts, and the export would replace it",
                         "Export to another folder");
}

void write_run_data(const std::filesystem::path& file, const study::Case& study_case,
                    base::Diagnostics& diagnostics) {
  const Json run = run_data_of(study_case);
  write_file(file, run.dump(2) + '\n');
  for (const auto& setting : run.at(kNotInJade).items()) {
    diagnostics.warn({file.string()}, base::concat("JADE has nothing like this ", setting.key()),
                     "It will load the cuts, but they are no lower bound on its costs");
  }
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
  using namespace sddp_jl;
  require_system_like_jades(file, study_case);
  const hydro::Horizon& horizon = study_case.settings.horizon;
  check_export_target(file, horizon);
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
    Json cuts = Json::array();
    for (const sddp::Cut& cut : policy.cuts.at(t)) {
      left_out += cut.feasibility ? 1 : 0;
      if (cut.feasibility) continue;
      cuts.push_back(cut_json(cut.plane, cut.trial_state, states, discount));
    }
    if (t + 1 == weeks) {
      for (const model::Plane& plane : problem.final_cost) {
        cuts.push_back(cut_json(plane, problem.initial_state, states, discount));
      }
    }
    output.write(base::concat(t == 0 ? "[\n" : ",\n", R"({"node":")",
                              node_of(t, horizon, is_eoh(file)), R"(","single_cuts":)", cuts.dump(),
                              R"(,"multi_cuts":[],"risk_set_cuts":[]})"));
  }
  output.write("\n]\n");
  write_run_data(run_data_file(file), study_case, diagnostics);
  output.commit();
  if (left_out == 0) return;
  diagnostics.warn({file.string()},
                   base::concat(left_out, " feasibility cuts are left out: SDDP.jl has none"),
                   "The exported policy may reach a week that has no solution");
}

sddp::Policy read_sddp_jl_cuts(const std::filesystem::path& file, const study::Case& study_case,
                               base::Diagnostics& diagnostics) {
  using namespace sddp_jl;
  require_system_like_jades(file, study_case);
  const Scales scales = with_run_data(
      file, diagnostics, [&](const Json& run) { require_settings_of(study_case, run); });
  sddp::Policy policy;
  with_json(file, diagnostics, [&](const Json& nodes) {
    policy = policy_of(read_nodes(nodes, study_case.system, scales), study_case, is_eoh(file));
    diagnostics.warn({file.string()}, "these cuts cannot be verified",
                     "The lower bound holds only if they were trained on the same data, with no "
                     "more aversion to risk");
  });
  return policy;
}

std::vector<model::Plane> read_end_of_horizon_cuts(const std::filesystem::path& file,
                                                   const study::Case& study_case,
                                                   base::Diagnostics& diagnostics) {
  using namespace sddp_jl;
  require_system_like_jades(file, study_case);
  const hydro::Horizon& horizon = study_case.settings.horizon;
  hydro::Date start = horizon.start;
  const Scales scales = with_run_data(file, diagnostics, [&](const Json& run) {
    if (is_eoh(file)) return;
    const auto whole = [&](const char* key) {
      const double value = member(run, key, &Json::is_number_integer).get<double>();
      if (value >= 1 && value <= 9999) return static_cast<int>(value);
      throw Fault{base::concat(key, " cannot be ", value)};
    };
    start = {whole("start_yr"), whole("start_wk")};
  });
  if (is_eoh(file)) start = {horizon.start.year, 1};
  const hydro::Date last = horizon.last();
  const double discount = study_case.formulation.problem.stages.back().discount;
  std::vector<model::Plane> planes;
  with_json(file, diagnostics, [&](const Json& nodes) {
    CutsByNode by_node = read_nodes(nodes, study_case.system, scales);
    // That very week, or else the first like it in another year.
    int node = last - start + 1;
    if (by_node[node].empty()) {
      node = (last.in_year(start.year + 1) - start) % start.calendar->seasons + 1;
    }
    if (by_node[node].empty()) {
      throw Fault{base::concat("week ", last.season, " has no cuts"),
                  "Name the cuts of a policy that runs past that week"};
    }
    for (const sddp::Cut& cut : by_node[node]) planes.push_back(divided(cut.plane, discount));
    planes.push_back(
        {0, std::vector<double>(study_case.system.reservoirs.size())});  // JADE's floor.
  });
  return planes;
}

EndValue end_value_of_cuts(const std::filesystem::path& file, int weeks) {
  using namespace sddp_jl;
  base::Diagnostics ignored;
  EndValue end = EndValue::table;
  with_run_data(file, ignored, [&](const Json& run) {
    if (!member(run, "use_terminal_mwvs", &Json::is_boolean).get<bool>()) end = EndValue::none;
  });
  with_json(file, ignored, [&](const Json& nodes) {
    for (const Json& node : nodes) {
      if (member(node, "node", &Json::is_string) == std::to_string(weeks) &&
          !member(node, "single_cuts", &Json::is_array).empty()) {
        end = EndValue::cuts;
      }
    }
  });
  return end;
}

}  // namespace drsddp::io
