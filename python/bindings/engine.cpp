#include "ambiguity/measures.hpp"
#include "base/text.hpp"
#include "bindings.hpp"
#include "drsddp/sddp/simulate.hpp"
#include "drsddp/sddp/upper_bound.hpp"
#include "text/names.hpp"

namespace drsddp::python {
namespace {

using Numbers = std::vector<double>;

/// A copy of a problem, with what training made of it. Nothing changes it once Python has it.
struct Trained {
  model::MultistageProblem problem;
  sddp::Risk risk;
  sddp::SolverOptions solver;
  sddp::TrainingResult result;

  const sddp::Policy& policy() const { return result.state.policy; }
};

template <typename Value>
Value field(py::handle record, const char* name) {
  return record[name].cast<Value>();
}

std::vector<model::Term> terms_in(py::handle record, const char* name) {
  std::vector<model::Term> terms;
  for (const auto& [index, coefficient] : py::dict(record[name])) {
    terms.push_back({index.cast<int>(), coefficient.cast<double>()});
  }
  return terms;
}

model::Stage stage_from(py::handle record) {
  model::Stage stage{.name = field<std::string>(record, "name"),
                     .outgoing_state = field<std::vector<int>>(record, "outgoing_state"),
                     .discount = field<double>(record, "discount")};
  for (const py::handle each : record["variables"]) {
    stage.variables.push_back({field<std::string>(each, "name"), field<double>(each, "lower"),
                               field<double>(each, "upper"), field<double>(each, "cost")});
  }
  for (const py::handle each : record["constraints"]) {
    stage.constraints.push_back({field<std::string>(each, "name"), "", field<double>(each, "lower"),
                                 field<double>(each, "upper"), terms_in(each, "variables"),
                                 terms_in(each, "incoming"), terms_in(each, "noise")});
  }
  for (const py::handle each : record["outcomes"]) {
    stage.outcomes.push_back({field<std::string>(each, "name"), field<double>(each, "probability"),
                              field<Numbers>(each, "noise")});
  }
  return stage;
}

model::MultistageProblem problem_from(py::handle record) {
  model::MultistageProblem problem{
      .state_names = field<std::vector<std::string>>(record, "state_names"),
      .initial_state = field<Numbers>(record, "initial_state"),
      .cyclic = field<bool>(record, "cyclic")};
  for (const py::handle each : record["stages"]) problem.stages.push_back(stage_from(each));
  return problem;
}

/// A record holds the measure, and just the parameters that it uses. A radius is 0 by default.
ambiguity::Set set_from(py::handle record) {
  const auto name = field<std::string>(record, "measure");
  const std::optional<ambiguity::Measure> measure = ambiguity::measure_named(name);
  if (!measure) {
    throw base::InputError({"measure"}, "there is no measure " + io::in_quotes(name),
                           io::suggest_from(name, ambiguity::measure_names()));
  }
  ambiguity::Set set{*measure};
  for (const auto& parameter : {ambiguity::kRadius, ambiguity::kWeight, ambiguity::kTail}) {
    const bool used = definition_of(*measure).uses(parameter);
    const auto value = field<std::optional<double>>(record, parameter.key);
    if (value && !used) {
      throw base::InputError({parameter.key}, "it has no effect under the measure " + name,
                             "Leave it out, or choose another measure");
    }
    if (!value && used && parameter.member != ambiguity::kRadius.member)
      throw base::InputError({parameter.key}, "the measure " + name + " needs it", "Give it");
    set.*parameter.member = value.value_or(set.*parameter.member);
  }
  ambiguity::check(set);
  return set;
}

/// Hands the result to `keep` even if Python has raised something, which is then raised again.
void train_problem(py::handle problem, py::handle settings, const Trained* start,
                   const py::object& keep, py::handle listener) {
  Trained trained{problem_from(problem), {}, {.threads = field<int>(settings, "threads")}};
  for (const py::handle each : settings["risk"]) trained.risk.push_back(set_from(each));
  if (start != nullptr && (start->problem != trained.problem || start->risk != trained.risk)) {
    throw base::InputError({"resume"}, "the policy was trained on another problem or ambiguity set",
                           "Give the same ones, or train afresh");
  }
  Relay relay(listener);
  const sddp::TrainingOptions options{
      .risk = trained.risk,
      .stop = {field<int>(settings, "iterations"),
               field<std::optional<double>>(settings, "time_limit"),
               field<std::optional<double>>(settings, "gap")},
      .seed = field<std::uint64_t>(settings, "seed"),
      .solver = trained.solver,
      .on_iteration = [&](const auto& row, const auto& /*state*/) { relay.on_iteration(row); },
      .interrupted = [&] { return relay.should_stop(); }};
  relay.on_training_start("", options.stop.iterations);
  relay.on_saving_work(true);
  relay.run([&] {
    trained.result = sddp::train(trained.problem, options,
                                 start != nullptr ? start->result.state : sddp::TrainingState{});
    const py::gil_scoped_acquire held;
    keep(std::move(trained));
    return true;
  });
}

py::tuple training_summary(const Trained& trained) {
  const sddp::TrainingResult& result = trained.result;
  return py::make_tuple(result.lower_bound, result.state.lower_bounds,
                        to_string(result.stop_reason),
                        result.gap ? std::optional(result.gap->mean) : std::nullopt);
}

py::tuple problem_cost_to_go(const Trained& trained, int step, const Pairs& state,
                             py::handle listener) {
  const workflow::CostToGo found = Relay(listener).run([&] {
    return workflow::cost_to_go_at(trained.problem, trained.policy(), trained.risk,
                                   workflow::point_at(trained.problem, step, {"state", state}),
                                   trained.solver);
  });
  return py::make_tuple(found.cost, found.slopes);
}

/// The stage's cost, its discount factor, its variables and then its noise.
Numbers row_of(const model::StageSolution& visit) {
  Numbers row{visit.cost, visit.present_value};
  row.insert(row.end(), visit.variables.begin(), visit.variables.end());
  row.insert(row.end(), visit.noise.begin(), visit.noise.end());
  return row;
}

Numbers problem_decision(const Trained& trained, int step, const Pairs& state, const Pairs& noise,
                         const std::vector<std::string>& noise_names, py::handle listener) {
  return Relay(listener).run([&] {
    model::MultistageProblem rest = trained.problem;
    const sddp::Policy policy = workflow::begin_at(workflow::point_at(rest, step, {"state", state}),
                                                   rest, trained.policy());
    const std::vector<model::Outcome>& outcomes = rest.stages.front().outcomes;
    std::vector<std::optional<double>> certain(outcomes[0].noise.begin(), outcomes[0].noise.end());
    if (outcomes.size() > 1) certain.assign(certain.size(), std::nullopt);
    const Numbers given = workflow::values_in_order({"noise", noise}, noise_names, certain);
    Numbers row;
    sddp::simulate(rest, policy,
                   {.steps = 1,
                    .noise = [&](int, int) { return Numbers(given); },
                    .sequence_name = [](int) { return "the given noise"; },
                    .solver = trained.solver},
                   [&](int /*sequence*/, auto visits) { row = row_of(visits.front()); });
    return row;
  });
}

std::vector<Numbers> problem_simulation(const Trained& trained, int sequences, int steps,
                                        std::uint64_t seed, py::handle listener) {
  Relay relay(listener);
  return relay.run([&] {
    std::vector<Numbers> rows;
    sddp::simulate(trained.problem, trained.policy(),
                   {.sequences = sequences, .steps = steps, .seed = seed, .solver = trained.solver},
                   [&](int index, std::span<const model::StageSolution> visits) {
                     for (const model::StageSolution& visit : visits) rows.push_back(row_of(visit));
                     relay.on_step(base::concat("Simulated ", index + 1, " of ", sequences),
                                   index + 1, sequences);
                     relay.should_stop();
                   });
    return rows;
  });
}

double problem_upper_bound(const Trained& trained, int points, py::handle listener) {
  Relay relay(listener);
  const sddp::UpperBoundOptions options{.risk = trained.risk,
                                        .points = points,
                                        .solver = trained.solver,
                                        .on_progress = [&](int, int) { relay.should_stop(); },
                                        .on_choosing = [&] { relay.should_stop(); }};
  return relay.run(
      [&] { return sddp::certify_upper_bound(trained.problem, trained.policy(), options).value; });
}

}  // namespace

void bind_engine(py::module_& module) {
  py::class_<Trained>(module, "Trained", py::module_local())
      .def("summary", training_summary)
      .def("cost_to_go", problem_cost_to_go)
      .def("decide", problem_decision)
      .def("simulate", problem_simulation)
      .def("upper_bound", problem_upper_bound);
  module.def("train_problem", train_problem);
}

}  // namespace drsddp::python
