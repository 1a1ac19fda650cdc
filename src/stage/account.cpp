#include "stage/account.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "stage/result.hpp"
#include "system/plant.hpp"

namespace drsddp::hydro {
namespace {

struct Span {
  double low = 0;
  double high = 0;
};

/// How an account's margin follows from its amounts. More margin is better, as more water is.
class Margin {
 public:
  Margin(const Account& account, const std::vector<Entry>& entries,
         const std::vector<Expression>& amounts, std::span<const StageBuilder> stages)
      : account_(account), entries_(entries), horizon_(stages.front().network.horizon) {
    for (int t = 0; t < horizon_.stages; ++t) {
      Expression gain;
      gain.add(amounts[t], sign_);
      const auto [low, high] = stages[t].range_of(gain);
      gains_.push_back({low, high});
    }
  }

  /// Of the total in the margin.
  double sign() const { return sign_; }
  double limit(int t) const {
    return (sign_ < 0 ? account_.at_most : account_.at_least).at(horizon_.start + t);
  }
  double allowance(int t) const { return entries_[t].opens ? -sign_ * limit(t) : 0; }
  double initial() const {
    if (!entries_.front().is_open) return 0;
    return sign_ * (account_.so_far.value_or(0) - limit(0)) - allowance(0);
  }

  /// By stage, at its end. They hold all that can be reached and can still meet the hard limits.
  std::vector<Span> bounds() const {
    // A bound that only says what can be reached must never bind, or it would bend a shadow price.
    constexpr double kSlackShare = 1e-4;
    double width = 1;
    for (const Span& gain : gains_) width += gain.high - gain.low;
    const std::vector<Span> allowed = still_feasible();
    std::vector<Span> bounds(horizon_.stages);
    Span start{initial(), initial()};
    for (int step = 0; step < laps() * horizon_.stages; ++step) {
      const int t = step % horizon_.stages;
      if (t == 0) start = {std::min(start.low, initial()), std::max(start.high, initial())};
      const double slack = kSlackShare * (width + std::abs(limit(t)));
      const auto held = [&](double margin) {
        return std::clamp(margin + allowance(t), allowed[t].low, allowed[t].high);
      };
      if (entries_[t].is_open)
        bounds[t] = {held(start.low + gains_[t].low - slack),
                     held(start.high + gains_[t].high + slack)};
      start = entries_[t].settles ? Span{} : bounds[t];
    }
    return bounds;
  }

 private:
  /// A term of a cycle may run on from its last stage into its first.
  int laps() const { return horizon_.steady_state ? 2 : 1; }

  /// The margins that the hard limits allow at the end of a term.
  Span at_settling(int t) const {
    const Date date = horizon_.start + t;
    const double least = account_.holds_least ? account_.at_least.at(date) : -kNoLimit;
    const double most = account_.holds_most ? account_.at_most.at(date) : kNoLimit;
    return sign_ < 0 ? Span{limit(t) - most, limit(t) - least} : Span{least - limit(t), kNoLimit};
  }

  std::vector<Span> still_feasible() const {
    // Beyond the horizon, a margin is taken to move only in the ways that it can within it.
    Span after = at_settling(horizon_.stages - 1);
    for (const Span& gain : gains_) {
      if (gain.high > 0) after.low = -kNoLimit;
      if (gain.low < 0) after.high = kNoLimit;
    }
    std::vector<Span> allowed(horizon_.stages);
    for (int step = laps() * horizon_.stages - 1; step >= 0; --step) {
      const int t = step % horizon_.stages;
      allowed[t] = entries_[t].settles ? at_settling(t) : after;
      after = {allowed[t].low - gains_[t].high, allowed[t].high - gains_[t].low};
    }
    return allowed;
  }

  const Account& account_;
  const std::vector<Entry>& entries_;
  const Horizon& horizon_;
  double sign_ = account_.at_most.is_always(kNoLimit) ? 1 : -1;
  std::vector<Span> gains_;
};

}  // namespace

bool Account::starts_a_term(Date date) const {
  return date == first_stage ||
         (is_yearly && date.season == (first_stage ? first_stage->season : 1));
}

bool Account::ends_a_term(Date date) const { return date == last_stage || starts_a_term(date + 1); }

std::vector<Entry> terms_of(const Account& account, const Horizon& horizon) {
  std::vector<Entry> entries(horizon.stages);
  for (int t = 0; t < horizon.stages; ++t) {
    entries[t].is_open = is_in_service(account, horizon.start + t);
    entries[t].settles = entries[t].is_open && account.ends_a_term(horizon.start + t);
  }
  const bool runs_on = horizon.steady_state ? account.is_yearly && entries.front().is_open &&
                                                  !account.starts_a_term(horizon.start)
                                            : horizon.carried_on.contains(account.label);
  if (entries.back().is_open && !runs_on) entries.back().settles = true;
  for (int t = horizon.steady_state ? 0 : 1; t < horizon.stages; ++t) {
    const Entry& before = t == 0 ? entries.back() : entries[t - 1];
    entries[t].opens = entries[t].is_open && (before.settles || !before.is_open);
  }
  return entries;
}

/// end margin = start margin + any allowance + sign * amount
std::vector<Entry> keep_account(const Account& account, const std::vector<Expression>& amounts,
                                std::span<StageBuilder> stages) {
  std::vector<Entry> entries = terms_of(account, stages.front().network.horizon);
  const Margin margin(account, entries, amounts, stages);
  const std::vector<Span> bounds = margin.bounds();
  State state{State::Kind::account, account.label, "the margin of " + account.title,
              margin.initial()};
  for (int t = 0; t < base::count(entries); ++t) {
    if (entries[t].settles || !entries[t].is_open) state.settled_after.push_back(t + 1);
  }
  for (int t = 0; t < base::count(entries); ++t) {
    StageBuilder& builder = stages[t];
    Entry& entry = entries[t];
    entry.state = base::count(builder.states);
    const Span kept = entry.settles ? Span{} : bounds[t];
    Expression end = builder.state(state, state.title, kept.low, kept.high);
    if (!entry.is_open) continue;
    if (entry.settles)
      end = builder.bounded("final margin of " + account.title, bounds[t].low, bounds[t].high);
    entry.total.constant = margin.limit(t);
    entry.total.add(end, margin.sign());
    end.add(amounts[t], -margin.sign());
    builder
        .constrain("the running total of " + account.title, account.unit, margin.allowance(t), end,
                   margin.allowance(t))
        .incoming_state = {{entry.state, -1}};
  }
  return entries;
}

Reading shadow_price(int state) {
  return [state](const StageResult& at, int) { return -at.start_slopes[state]; };
}

}  // namespace drsddp::hydro
