#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stage/builder.hpp"

namespace drsddp::hydro {

/// A total over several stages, which is held to limits at the end of each term.
struct Account {
  std::string label;  ///< Of its state.
  std::string title;  ///< "constraint Carbon".
  std::string unit;
  /// They are the same throughout a term, and at most one of them is infinite.
  const Series& at_least;
  const Series& at_most;
  bool holds_least = true;  ///< If not, its owner must charge for a miss.
  bool holds_most = true;
  std::optional<double> so_far;  ///< Before the horizon, in the term that is running.
  /// A term then starts each year in the season of `first_stage`, or else with the calendar's year.
  bool is_yearly = false;
  std::optional<Date> first_stage;  ///< With neither date, a single term is the horizon.
  std::optional<Date> last_stage;

  bool starts_a_term(Date date) const;
  bool ends_a_term(Date date) const;
};

/// An account in one stage.
struct Entry {
  bool is_open = false;
  bool opens = false;    ///< Its term's allowance arrives. One that is running has it in its state.
  bool settles = false;  ///< Its term ends, or the horizon does with no policy to take it over.
  Expression total;      ///< In the term, by the end of the stage.
  int state = 0;
};

/// By stage, with no totals yet.
std::vector<Entry> terms_of(const Account& account, const Horizon& horizon);

/// Adds the state that carries the account. That is its margin: the upper limit less the total, or
/// with no upper limit, the total less the lower one. `amounts` and the result are by stage.
std::vector<Entry> keep_account(const Account& account, const std::vector<Expression>& amounts,
                                std::span<StageBuilder> stages);

/// What one more unit of a state at the start of the stage would have saved, now and later.
Reading shadow_price(int state);

}  // namespace drsddp::hydro
