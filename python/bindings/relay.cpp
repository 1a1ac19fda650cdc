#include "bindings.hpp"

namespace drsddp::python {

py::object text_of(const std::string& bytes) {
  PyObject* text = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "surrogateescape");
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(text);
}

py::list rows_of(std::span<const base::Diagnostic> findings) {
  py::list rows;
  for (const base::Diagnostic& each : findings) {
    rows.append(py::make_tuple(text_of(each.where.file), each.where.line,
                               text_of(base::describe({{}, each.problem, each.remedy})),
                               text_of(each.command)));
  }
  return rows;
}

void Relay::tell(const std::function<void()>& call) {
  if (raised_) return;
  const py::gil_scoped_acquire held;
  try {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    call();
  } catch (const py::error_already_set&) {
    if (!is_saving_) throw;
    raised_ = std::current_exception();
  }
}

bool Relay::is_due(Clock::time_point& next) {
  if (Clock::now() < next) return false;
  next = Clock::now() + std::chrono::milliseconds(50);
  return true;
}

void Relay::on_notes(std::span<const base::Diagnostic> notes) {
  if (!notes.empty()) tell([&] { listener_.attr("notes")(rows_of(notes)); });
}

void Relay::on_warnings(std::span<const base::Diagnostic> warnings) {
  if (!warnings.empty()) tell([&] { listener_.attr("warnings")(rows_of(warnings)); });
}

void Relay::on_step(const std::string& text, int done, int total) {
  if (is_due(next_step_) || done == total)
    tell([&] { listener_.attr("step")(text_of(text), done, total); });
}

void Relay::on_training_start(const std::string& label, int iterations) {
  label_ = label;
  iterations_ = iterations;
}

void Relay::on_iteration(const sddp::IterationRecord& row) {
  tell([&] {
    listener_.attr("iteration")(text_of(label_), row.iteration, iterations_, row.lower_bound);
  });
}

bool Relay::should_stop() {
  if (is_due(next_poll_)) tell([&] { listener_.attr("poll")(); });
  return raised_ != nullptr;
}

}  // namespace drsddp::python
