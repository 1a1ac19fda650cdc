#include <filesystem>

#include "bindings.hpp"
#include "components/system_keys.hpp"
#include "text/csv_syntax.hpp"

namespace drsddp::python {
namespace {

void set_error(const char* kind, const py::object& argument) {
  PyErr_SetObject(py::module_::import("drsddp._errors").attr(kind).ptr(), argument.ptr());
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 sets the signature.
void translate_exception(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const base::InputError& error) {
    set_error("Refusal", rows_of(error.errors()));
  } catch (const base::SolveError& error) {
    set_error("SolveError", text_of(error.what()));
  } catch (const base::WriteError& error) {
    PyErr_SetObject(PyExc_OSError, text_of(error.what()).ptr());
  } catch (const std::filesystem::filesystem_error& error) {
    const py::tuple arguments = py::make_tuple(error.code().value(), error.code().message(),
                                               text_of(error.path1().string()));
    PyErr_SetObject(PyExc_OSError, arguments.ptr());
  }
}

std::string text_in_cell(const std::string& cell) {
  const std::string text = cell.substr(cell.starts_with('\'') ? 1 : 0);
  const std::string written = io::csv_cell(text);
  return written.starts_with('\'') || written.starts_with("\"'") ? text : cell;
}

}  // namespace
}  // namespace drsddp::python

// NOLINTNEXTLINE(readability-identifier-naming)
PYBIND11_MODULE(_core, module) {
  using namespace drsddp::python;
  py::register_local_exception_translator(translate_exception);
  module.attr("version") = DRSDDP_VERSION;
  module.def("csv_cell", [](const std::string& text) { return drsddp::io::csv_cell(text); });
  module.def("text_in_cell", text_in_cell);
  module.def("name_columns", drsddp::hydro::name_columns);
  bind_study(module);
  bind_engine(module);
}
