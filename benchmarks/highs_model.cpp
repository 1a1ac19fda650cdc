#include <stdexcept>

#include "base/count.hpp"
#include "plain_model.hpp"

#ifdef DRSDDP_WITH_HIGHS
#include <interfaces/highs_c_api.h>

namespace drsddp::benchmark {
namespace {

class HighsPlainModel : public PlainModel {
 public:
  HighsPlainModel() {
    Highs_setBoolOptionValue(highs(), "output_flag", 0);
    Highs_setIntOptionValue(highs(), "threads", 1);
  }

  void add_column(double lower, double upper, double cost) override {
    Highs_addCol(highs(), cost, lower, upper, 0, nullptr, nullptr);
  }
  void add_row(double lower, double upper, const std::vector<int>& columns,
               const std::vector<double>& values) override {
    Highs_addRow(highs(), lower, upper, base::count(columns), columns.data(), values.data());
  }
  void remove_rows(const std::vector<int>& rows) override {
    Highs_deleteRowsBySet(highs(), base::count(rows), rows.data());
  }
  void set_column_bounds(int column, double lower, double upper) override {
    Highs_changeColBounds(highs(), column, lower, upper);
  }
  void set_row_bounds(const std::vector<double>& lower, const std::vector<double>& upper) override {
    Highs_changeRowsBoundsByRange(highs(), 0, base::count(lower) - 1, lower.data(), upper.data());
  }

  std::optional<int> solve(Solution& solution) override {
    int pivots = run();
    if (!is_optimal()) {
      Highs_clearSolver(highs());
      pivots += run();
    }
    if (!is_optimal()) return std::nullopt;
    solution.cost = Highs_getObjectiveValue(highs());
    solution.values.resize(Highs_getNumCol(highs()));
    solution.reduced_costs.resize(solution.values.size());
    solution.row_duals.resize(Highs_getNumRow(highs()));
    Highs_getSolution(highs(), solution.values.data(), solution.reduced_costs.data(), nullptr,
                      solution.row_duals.data());
    return pivots;
  }

 private:
  void* highs() const { return highs_.get(); }
  bool is_optimal() const { return Highs_getModelStatus(highs()) == kHighsModelStatusOptimal; }
  int run() {
    Highs_run(highs());
    int pivots = 0;
    Highs_getIntInfoValue(highs(), "simplex_iteration_count", &pivots);
    return pivots;
  }

  std::unique_ptr<void, void (*)(void*)> highs_{Highs_create(), Highs_destroy};
};

}  // namespace

std::unique_ptr<PlainModel> warm_highs() { return std::make_unique<HighsPlainModel>(); }

}  // namespace drsddp::benchmark

#else

std::unique_ptr<drsddp::benchmark::PlainModel> drsddp::benchmark::warm_highs() {
  throw std::runtime_error("built without HiGHS. Configure with -DDRSDDP_HIGHS=<its prefix>");
}

#endif
