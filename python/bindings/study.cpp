#include <limits>

#include "bindings.hpp"
#include "workflow/outline.hpp"
#include "workflow/policy_queries.hpp"

namespace drsddp::python {
namespace {

/// What `operation` makes of the study that a Python Request describes.
auto on_study(py::handle request, const auto& operation) {
  Relay relay(request.attr("listener"));
  workflow::Study study{request.attr("config").cast<std::string>(), {}, relay};
  for (const py::handle each : request.attr("overrides")) {
    const auto [key, value, option] = each.cast<std::array<std::string, 3>>();
    study.overrides.push_back({key, value, option});
  }
  return relay.run([&] { return operation(study); });
}

py::tuple place_and_failure(const std::filesystem::path& place,
                            const std::optional<base::SolveError>& failure) {
  return py::make_tuple(text_of(place.string()), text_of(failure ? failure->what() : ""));
}

/// Adds the rows to a dictionary of lists by column.
void append_rows(const io::ResultTable& table, const py::object& columns) {
  for (const io::ResultColumn& column : table.columns) {
    const py::object cells = columns.attr("setdefault")(column.name, py::list());
    if (const auto* numbers = std::get_if<io::ResultColumn::Numbers>(&column.cells)) {
      for (const std::optional<double>& number : *numbers)
        cells.attr("append")(number.value_or(std::numeric_limits<double>::quiet_NaN()));
    } else {
      cells.attr("extend")(column.cells);
    }
  }
}

py::tuple study_outline(py::handle request) {
  const workflow::Outline outline = on_study(request, workflow::outline_of);
  py::dict paths;
  for (const auto& [key, path] : outline.paths) paths[key.c_str()] = text_of(path.string());
  return py::make_tuple(paths, text_of(outline.currency), outline.start.calendar->stage_word,
                        outline.stages, to_string(outline.start));
}

py::list study_facts(py::handle request) {
  const workflow::CaseSummary summary = on_study(request, std::mem_fn(&workflow::Study::validate));
  py::list facts;
  for (const auto& [label, fact] : summary.facts)
    facts.append(py::make_tuple(label, text_of(fact)));
  return facts;
}

py::tuple policy_values(const workflow::PolicyQueries& queries, int step, const Pairs& storage,
                        py::handle listener) {
  const auto values = Relay(listener).run([&] {
    return queries.values(step, {"storage", storage});
  });
  const py::dict columns;
  append_rows(values.reservoirs, columns);
  return py::make_tuple(values.cost_to_go, columns);
}

py::dict policy_decision(const workflow::PolicyQueries& queries, int step, const Pairs& storage,
                         const Pairs& inflow, py::handle listener) {
  const std::vector<io::ResultTable> pieces = Relay(listener).run([&] {
    std::vector<io::ResultTable> made;
    queries.decide(step, {"storage", storage}, {"inflow", inflow},
                   [&](const io::ResultTable& piece) { made.push_back(piece); });
    return made;
  });
  py::dict tables;
  for (const io::ResultTable& piece : pieces)
    append_rows(piece, tables.attr("setdefault")(piece.name, py::dict()));
  return tables;
}

}  // namespace

void bind_study(py::module_& module) {
  using workflow::Study;
  py::dict keys;
  for (const workflow::ShortForm& form : workflow::kShortForms) keys[form.option] = form.key;
  module.attr("short_forms") = keys;

  module.def("outline", study_outline);
  module.def("validate", study_facts);
  module.def("train", [](py::handle request, bool resume, bool force) {
    on_study(request, [&](const Study& study) { return study.train({resume, force}).folder; });
  });
  module.def("bound", [](py::handle request, std::optional<int> points) {
    on_study(request, [&](const Study& study) { return study.bound(points); });
  });
  module.def("simulate", [](py::handle request, const std::string& policy) {
    const auto done = on_study(request, [&](const Study& study) { return study.simulate(policy); });
    return py::make_tuple(place_and_failure(done.folder, done.failure), done.sequences);
  });
  module.def("water_values", [](py::handle request, const std::string& policy,
                                std::optional<int> points, const std::string& steps, bool typical) {
    const auto work = [&](const Study& study) {
      return study.water_values(policy, {points, steps, typical});
    };
    return text_of(on_study(request, work).folder.string());
  });
  module.def("outlook", [](py::handle request, const std::string& from, bool force) {
    const auto done =
        on_study(request, [&](const Study& study) { return study.outlook(from, force); });
    return place_and_failure(done.folder, done.failure);
  });
  module.def("risk_curves",
             [](py::handle request, const std::string& policy, const std::string& levels,
                const std::string& nodes, std::optional<int> window, std::optional<int> paths,
                bool save_water) {
               const auto work = [&](const Study& study) {
                 return study.risk_curves(policy, {levels, nodes, window, paths, save_water});
               };
               return text_of(on_study(request, work).folder.string());
             });
  module.def("compare", [](py::handle request, bool force) {
    const auto done = on_study(request, [&](const Study& study) { return study.compare(force); });
    return place_and_failure(done.file, done.failure);
  });
  module.def("sweep", [](py::handle request, const std::string& radii, bool force) {
    const auto done =
        on_study(request, [&](const Study& study) { return study.sweep(radii, force); });
    return place_and_failure(done.file, done.failure);
  });
  module.def("tune", [](py::handle request, const std::string& radii, std::optional<int> folds,
                        const std::string& objective, const std::string& models) {
    const auto done = on_study(request, [&](const Study& study) {
      return study.tune({radii, folds, objective, models});
    });
    return py::make_tuple(place_and_failure(done.folder, done.failure), done.verdict,
                          text_of(done.config.string()));
  });
  module.def("report", [](const std::string& folder, py::handle listener) {
    Relay relay(listener);
    return text_of(relay.run([&] { return workflow::write_report(folder, relay); }).string());
  });
  module.def("policy_caveats", [](const std::string& folder, py::handle listener) {
    return Relay(listener).run([&] { return workflow::policy_caveats(folder); });
  });

  py::class_<workflow::PolicyQueries>(module, "PolicyQueries", py::module_local())
      .def("values", policy_values)
      .def("decide", policy_decision);
  module.def("load_policy", [](py::handle request, const std::string& policy) {
    return on_study(request,
                    [&](const Study& study) { return workflow::PolicyQueries(study, policy); });
  });
}

}  // namespace drsddp::python
