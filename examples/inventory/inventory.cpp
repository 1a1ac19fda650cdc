// How much to stock before the demand is known.
//
// A shop orders x units at $3. Demand then turns out to be 10 or 40, each as likely as the other.
// A unit short costs $5 and a unit left over costs $1, so for x from 10 to 40 the second stage
// costs 5 (40 - x) if demand is high and x - 10 if it is low. The two are equal at x = 35.
//
// Within radius r of equal weights, the dearer outcome gets p = 1/2 + r / sqrt(2). Below x = 35
// that is high demand, and one more unit adds 3 - 5 p + (1 - p) = 4 - 6 p. Above, it only adds
// cost.
//   p < 2/3: order 10, for 30 + 150 p. That is 105 at r = 0, and 115.607 at r = 0.1.
//   p > 2/3: order 35, for 105 + 25 = 130, as at r = 0.3.

#include <cstdio>
#include <drsddp/model/problem.hpp>
#include <drsddp/sddp/simulate.hpp>
#include <drsddp/sddp/train.hpp>

namespace {

using namespace drsddp;

constexpr double kShelfSpace = 100;

// stock = incoming stock + bought - demand
model::Stage period(const char* name, double price, double holding_cost,
                    const std::vector<model::Outcome>& demands) {
  constexpr int kBought = 0;
  constexpr int kStock = 1;
  const model::Constraint balance{.name = "stock balance",
                                  .unit = "units",
                                  .lower = 0,
                                  .upper = 0,
                                  .variables = {{kBought, 1}, {kStock, -1}},
                                  .incoming_state = {{0, 1}},
                                  .noise = {{0, -1}}};
  return {.name = name,
          .variables = {{"bought", 0, kShelfSpace, price}, {"stock", 0, kShelfSpace, holding_cost}},
          .constraints = {balance},
          .outgoing_state = {kStock},
          .outcomes = demands};
}

}  // namespace

int main() {
  const model::MultistageProblem problem{
      .state_names = {"stock"},
      .initial_state = {0},
      .stages = {period("order", 3, 0, {{"no demand", 1, {0}}}),
                 period("sell", 5, 1, {{"low", 0.5, {10}}, {"high", 0.5, {40}}})}};

  for (const double radius : {0.0, 0.1, 0.3}) {
    const sddp::TrainingResult trained =
        sddp::train(problem, {.risk = {{.radius = radius}}, .stop = {.iterations = 20}});
    sddp::simulate(problem, trained.state.policy, {},
                   [&](int /*sequence*/, std::span<const model::StageSolution> stages) {
                     std::printf("radius %.1f: order %.3f, cost %.3f\n", radius,
                                 stages.front().outgoing_state[0], trained.lower_bound);
                   });
  }
}
