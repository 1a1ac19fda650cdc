#include "sddp/stage_lp.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/count.hpp"
#include "base/random.hpp"
#include "drsddp/base/errors.hpp"
#include "sddp/streams.hpp"

namespace drsddp::sddp {
namespace {

void add_terms(const std::vector<model::Term>& terms, int offset, std::vector<lp::Entry>& entries) {
  for (const model::Term& term : terms) entries.push_back({offset + term.index, term.coefficient});
}

// As a share of a state's range: well above the solvers' tolerances, and too small to matter.
constexpr double kLittle = 0x1p-23;

double a_little_of(lp::Interval range) { return kLittle * (range.upper - range.lower); }

// All that any stage allows, so that cuts stay valid wherever they are used, and room to look just
// above it.
lp::Interval state_range(const model::MultistageProblem& problem, int state) {
  lp::Interval range{problem.initial_state[state], problem.initial_state[state]};
  for (const model::Stage& stage : problem.stages) {
    const model::Variable& variable = stage.variables[stage.outgoing_state[state]];
    range = {std::min(range.lower, variable.lower), std::max(range.upper, variable.upper)};
  }
  if (range.upper == range.lower) range.upper += 1;
  range.upper += 2 * a_little_of(range);
  return range;
}

void cover(const model::Outcome& outcome, std::span<const double> memory,
           std::vector<double>& largest) {
  if (outcome.probability == 0) return;
  const std::vector<double> noise = model::noise_of(outcome, memory);
  for (std::size_t k = 0; k < largest.size(); ++k) {
    largest[k] = std::max(largest[k], std::abs(noise[k]));
  }
}

// Noise that scales its own memory can grow without limit, so its size is found by sampling.
void cover_sampled_paths(const model::MultistageProblem& problem,
                         std::vector<std::vector<double>>& largest) {
  constexpr int kPaths = 64;
  constexpr double kLargestNoise = 1e12;
  const std::size_t memories = problem.stages.front().memory_rules.size();
  for (int path = 0; path < kPaths && memories > 0; ++path) {
    base::Random random = base::Random::keyed(Stream::noise_range, path);
    std::vector<double> memory(problem.initial_state.end() - memories, problem.initial_state.end());
    for (int t = 0; t < base::count(problem.stages); ++t) {
      const model::Stage& stage = problem.stages[t];
      const std::vector<model::Outcome>& outcomes =
          t == 0 && !problem.opening_outcomes.empty() ? problem.opening_outcomes : stage.outcomes;
      const model::Outcome& outcome = outcomes[random.below(base::count(outcomes))];
      if (outcome.probability == 0) continue;
      cover(outcome, memory, largest[t]);
      if (std::ranges::any_of(largest[t], [](double size) { return size > kLargestNoise; })) {
        throw base::InputError({}, "the memory grows without limit by " + stage.name,
                               "Give it coefficients under which it fades");
      }
      const std::vector<double> noise = model::noise_of(outcome, memory);
      const std::vector<double> before = memory;
      for (std::size_t k = 0; k < memories; ++k) {
        memory[k] = model::next_memory(stage.memory_rules[k], before, noise);
      }
    }
  }
}

}  // namespace

// Wide enough that unseen noise seldom has to leave the fast path.
std::vector<std::vector<lp::Interval>> noise_ranges(const model::MultistageProblem& problem) {
  const std::vector<double> usual(problem.stages.front().memory_rules.size());
  std::vector<std::vector<double>> largest;
  for (const model::Stage& stage : problem.stages) {
    largest.emplace_back(stage.outcomes.front().noise.size());
    for (const model::Outcome& outcome : stage.outcomes) cover(outcome, usual, largest.back());
  }
  for (const model::Outcome& outcome : problem.opening_outcomes) cover(outcome, usual, largest[0]);
  cover_sampled_paths(problem, largest);
  std::vector<std::vector<lp::Interval>> ranges(largest.size());
  for (std::size_t stage = 0; stage < largest.size(); ++stage) {
    const double largest_of_all = largest[stage].empty() ? 0 : std::ranges::max(largest[stage]);
    for (const double own : largest[stage]) {
      const double limit = 3 * own + largest_of_all / 4;
      ranges[stage].push_back({-limit, limit});
    }
  }
  return ranges;
}

lp::Row row_of(const model::Constraint& constraint, int decided_states) {
  lp::Row row{{constraint.lower, constraint.upper}, {}, {}, constraint.name};
  add_terms(constraint.variables, 0, row.columns);
  add_terms(constraint.incoming_state, 0, row.parameters);
  add_terms(constraint.noise, decided_states, row.parameters);
  return row;
}

void restate(lp::Program& program, const model::Stage& source) {
  program.columns.clear();
  program.rows.clear();
  for (const model::Variable& variable : source.variables) {
    program.columns.push_back({{variable.lower, variable.upper}, variable.cost, variable.name});
  }
  for (const model::Constraint& constraint : source.constraints) {
    program.rows.push_back(row_of(constraint, base::count(source.outgoing_state)));
  }
  program.state_columns = source.outgoing_state;
}

lp::Program stage_program(const model::MultistageProblem& problem, int stage,
                          std::span<const lp::Interval> noise_range) {
  const model::Stage& source = problem.stages[stage];
  const int states = base::count(source.outgoing_state);
  lp::Program program;
  restate(program, source);
  for (int k = 0; k < states; ++k) program.parameter_ranges.push_back(state_range(problem, k));
  std::vector<lp::Interval>& ranges = program.parameter_ranges;
  ranges.insert(ranges.end(), noise_range.begin(), noise_range.end());
  program.carried_states = base::count(source.memory_rules);
  ranges.insert(ranges.end(), program.carried_states, {-lp::kInfinity, lp::kInfinity});
  program.future_weight = source.discount;
  program.state_preference = problem.state_preference;
  // Unequal, so that moving one state into another is no tie either.
  for (int k = base::count(program.state_preference); k < states; ++k) {
    program.state_preference.push_back(std::sqrt(k + std::numbers::pi));
  }
  return program;
}

void StageLp::add(const Cut& cut) {
  if (cut.feasibility) {
    cuts.add_feasibility_cut(cut.plane.intercept, cut.plane.slopes);
  } else {
    cuts.add_optimality_cut(cut.plane.intercept, cut.plane.slopes, cut.trial_state);
  }
}

double StageLp::future_cost(std::span<const double> state) const {
  std::vector<double> scaled(state.begin(), state.end());
  for (int k = 0; k < decided_states(); ++k) {
    scaled[k] /= program.column_unit[program.state_columns[k]];
  }
  return std::max(program.original.future_floor,
                  cuts.highest_optimality_cut(scaled.data()).value * program.cost_unit);
}

std::vector<double> StageLp::just_above(std::span<const double> state,
                                        std::optional<int> only) const {
  std::vector<double> above(state.begin(), state.end());
  for (int k = 0; k < decided_states(); ++k) {
    if (only.value_or(k) == k) above[k] += a_little_of(program.original.parameter_ranges[k]);
  }
  return above;
}

std::vector<double> StageLp::parameters(std::span<const double> state,
                                        const model::Outcome& outcome) const {
  const std::span<const double> memory = state.subspan(decided_states());
  std::vector<double> values(state.size() + outcome.noise.size());
  std::ranges::copy(state.first(decided_states()), values.begin());
  const std::span<double> noise = std::span(values).subspan(decided_states(), outcome.noise.size());
  std::ranges::copy(outcome.noise, noise.begin());
  for (const model::MemoryEffect& effect : outcome.effects) {
    noise[effect.noise] += effect.coefficient * memory[effect.memory];
  }
  std::ranges::transform(
      stage->memory_rules, values.end() - std::ssize(memory),
      [&](const model::MemoryRule& rule) { return model::next_memory(rule, memory, noise); });
  return values;
}

// The chain rule, back through the memory's rules and then the outcome's effects.
std::vector<double> StageLp::state_slopes(std::vector<double> by_parameter,
                                          const model::Outcome& outcome) const {
  const int decided = decided_states();
  const int memories = base::count(stage->memory_rules);
  std::vector<double> slopes(by_parameter.begin(), by_parameter.begin() + decided);
  slopes.resize(decided + memories);
  const std::span<double> by_noise = std::span(by_parameter).subspan(decided);
  for (int k = 0; k < memories; ++k) {
    const model::MemoryRule& rule = stage->memory_rules[k];
    const double outgoing = by_noise[outcome.noise.size() + k];
    for (const auto& [memory, share] : rule.memory) slopes[decided + memory] += outgoing * share;
    for (const auto& [noise, share] : rule.noise) by_noise[noise] += outgoing * share;
  }
  for (const model::MemoryEffect& effect : outcome.effects) {
    slopes[decided + effect.memory] += by_noise[effect.noise] * effect.coefficient;
  }
  return slopes;
}

std::vector<double> StageLp::parameter_slopes(const lp::Solver& solver) const {
  std::vector<double> slopes(program.original.parameter_ranges.size());
  const int memories = base::count(stage->memory_rules);
  const int in_rows = base::count(slopes) - memories;
  for (int k = 0; k < in_rows; ++k) slopes[k] = solver.slope(k);
  for (int k = 0; k < memories; ++k) slopes[in_rows + k] = solver.carried_slope(k);
  return slopes;
}

void StageLp::append_slopes(const lp::Solver& solver, const model::Outcome& outcome,
                            std::vector<double>& slopes) const {
  if (stage->memory_rules.empty()) {
    for (int k = 0; k < decided_states(); ++k) slopes.push_back(solver.slope(k));
    return;
  }
  std::ranges::copy(state_slopes(parameter_slopes(solver), outcome), std::back_inserter(slopes));
}

std::vector<double> StageLp::outgoing_state(const lp::Solver& solver) const {
  std::vector<double> state;
  state.reserve(decided_states() + stage->memory_rules.size());
  for (const int column : program.state_columns) state.push_back(solver.value(column));
  std::ranges::copy(solver.carried(), std::back_inserter(state));
  return state;
}

}  // namespace drsddp::sddp
