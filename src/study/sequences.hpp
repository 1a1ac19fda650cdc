#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "study/case.hpp"
#include "system/inflows.hpp"

namespace drsddp::study {

/// The inflows to simulate. Samples are drawn on demand, so their number costs no memory.
struct Sequences {
  enum class Source { recorded, resampled, worst_case, user };
  Source source = Source::recorded;
  int count = 0;
  int steps = 0;
  /// How many read no training year, a known first stage apart. Unknown for the user's own.
  std::optional<int> held_out;
  bool scaled = false;
  std::vector<std::string> names;  ///< Empty for samples, which are numbered.
  /// By sequence, the year whose record gives its first memory. Empty if all start from the case's.
  std::vector<int> memory_years;
  /// By step. Safe to call from any thread. Unset for the worst case, which depends on the policy.
  std::function<std::vector<hydro::Inflows>(int sequence)> inflows;
  hydro::InflowRange range;  ///< Of all that `inflows` can give.

  std::string name(int sequence) const;
};

/// The counts that describe just `solved` of the sequences.
Sequences solved_part(Sequences sequences, int solved);

/// The enumerator's name.
std::string to_string(Sequences::Source source);

/// The stages in each simulated sequence.
int simulated_steps(const Settings& settings);

/// The years of the record that the sequence of `year` reads, ascending.
std::vector<int> years_read(const hydro::Horizon& horizon, int year, int steps);

/// Whether the settings describe sequences that the system can give.
void check_simulation(const hydro::System& system, const Settings& settings, bool user_sequences,
                      base::Diagnostics& diagnostics);

/// The sequences that the case's settings ask for, or the user's if any are given; those must be
/// `simulated_steps` long. They are the same for any risk settings. A known first stage replaces
/// each sequence's own and is not scaled. Throws base::InputError if `check_simulation` fails.
Sequences make_sequences(const Case& study_case,
                         std::vector<hydro::UserSequence> user_sequences = {});

}  // namespace drsddp::study
