#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <exception>
#include <optional>

#include "workflow/observer.hpp"
#include "workflow/stage_queries.hpp"

/// drsddp._core, which only the package calls. python/drsddp/_core.pyi gives its types.
namespace drsddp::python {

namespace py = pybind11;

void bind_study(py::module_& module);
void bind_engine(py::module_& module);

/// Bytes that are not UTF-8, as a path may have, are kept as os.fsdecode keeps them.
py::object text_of(const std::string& bytes);

/// (file, line, message) for each.
py::list rows_of(std::span<const base::Diagnostic> findings);

using Pairs = std::vector<std::pair<std::string, double>>;

/// Passes events to a Python Listener, from work that runs without the GIL. What the listener or a
/// signal handler raises ends the work: at once, or as a stop where that would save something.
class Relay final : public workflow::Observer {
 public:
  explicit Relay(py::handle listener) : listener_(listener) {}

  /// Returns what `work` does, unless Python has raised something.
  auto run(const auto& work) {
    std::optional<decltype(work())> result;
    try {
      const py::gil_scoped_release released;
      result.emplace(work());
    } catch (const workflow::Interrupted& stop) {
      listener_.attr("stopped")(text_of(stop.what()));
    }
    if (raised_) std::rethrow_exception(raised_);
    if (!result) throw std::logic_error("the work stopped unasked");
    return std::move(*result);
  }

  void on_notes(std::span<const base::Diagnostic> notes) override;
  void on_warnings(std::span<const base::Diagnostic> warnings) override;
  void on_step(const std::string& text, int done, int total) override;
  void on_training_start(const std::string& label, int iterations) override;
  void on_iteration(const sddp::IterationRecord& row) override;
  bool should_stop() override;
  void on_saving_work(bool begins) override { is_saving_ = begins; }

 private:
  using Clock = std::chrono::steady_clock;

  void tell(const std::function<void()>& call);
  /// Another Python thread may keep the GIL for 5 ms, so it is not asked for at every sequence.
  static bool is_due(Clock::time_point& next);

  py::handle listener_;
  std::exception_ptr raised_;
  bool is_saving_ = false;
  std::string label_;
  int iterations_ = 0;
  Clock::time_point next_step_;
  Clock::time_point next_poll_;
};

}  // namespace drsddp::python
