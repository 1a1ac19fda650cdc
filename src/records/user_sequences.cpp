#include "records/user_sequences.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/lookup.hpp"
#include "text/csv_table.hpp"
#include "text/flow_columns.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

class UserSequenceReader {
 public:
  UserSequenceReader(const CsvTable& table, const hydro::System& system, int steps,
                     base::Diagnostics& diagnostics)
      : table_(table),
        system_(system),
        steps_(steps),
        diagnostics_(diagnostics),
        catchments_(hydro::names_of(system.catchments)) {}

  std::vector<hydro::UserSequence> read() {
    const std::size_t errors_before = diagnostics_.errors.size();
    const auto sound = [&] { return diagnostics_.errors.size() == errors_before; };
    read_header();
    if (!sound()) return {};
    for (const CsvRow& row : table_.rows) read_row(row);
    if (table_.rows.empty()) refuse(table_.header, "there are no sequences", "Add a row per step");
    if (has_later_steps_) {
      diagnostics_.note({table_.name}, base::concat("steps after ", steps_, " are not simulated"));
    }
    std::vector<hydro::UserSequence> sequences;
    if (!sound()) return sequences;
    for (int s = 0; s < base::count(given_); ++s) sequences.push_back(assemble(s));
    return sequences;
  }

 private:
  struct Given {
    double cumecs = 0;
    int line = 0;
  };
  struct GivenSequence {
    int first_line = 0;
    std::map<std::pair<int, int>, Given> by_step_and_catchment;
  };

  void refuse(const CsvRow& row, std::string problem, std::string remedy) {
    add_file_error(diagnostics_, table_.where(row), std::move(problem), std::move(remedy));
  }

  std::optional<int> catchment_named(const CsvRow& row, int column) {
    const std::string_view name = row.cell(column);
    const std::optional<int> catchment = catchments_.find(name);
    if (!catchment) {
      const char* const season = system_.calendar->stage_word;
      refuse(row, base::concat(in_quotes(name), " is not a catchment"),
             calendar_twin(keyword_key(name)) == season ? twin_remedy(season)
                                                        : suggest_from(name, catchments_.names()));
    }
    return catchment;
  }

  void read_header() {
    if (catchment_column_ >= 0 || inflows_.any()) {
      if (catchment_column_ < 0 || !inflows_.any() || !table_.other_columns.empty()) {
        refuse(table_.header, "the header mixes two layouts",
               "After sequence and step, give either a column per catchment, or catchment and "
               "inflow_cumecs or inflow_mw");
      }
      return;
    }
    column_of_catchment_.assign(catchments_.names().size(), -1);
    for (const int column : table_.other_columns) {
      if (const auto c = catchment_named(table_.header, column)) column_of_catchment_[*c] = column;
    }
    for (int c = 0; c < base::count(column_of_catchment_); ++c) {
      if (column_of_catchment_[c] >= 0) continue;
      refuse(table_.header, base::concat("no column is headed ", in_quotes(catchments_.names()[c])),
             base::concat("Give its inflow, in ", flow_unit(system_.catchments[c].in_energy)));
    }
  }

  void read_row(const CsvRow& row) {
    const std::string_view name = row.cell(sequence_column_);
    if (name.empty()) return refuse(row, "the sequence has no name", "Name it in every row");
    const std::optional<int> step =
        table_.integer(row, step_column_, 1, std::numeric_limits<int>::max(), diagnostics_);
    if (!step) return;
    has_later_steps_ = has_later_steps_ || *step > steps_;
    const int sequence = names_.add(name);
    if (sequence == base::count(given_)) given_.push_back({row.line});
    for (int c = 0; c < base::count(column_of_catchment_); ++c) {
      read_inflow(row, column_of_catchment_[c], given_[sequence], {*step, c});
    }
    if (catchment_column_ < 0) return;
    const std::optional<int> c = catchment_named(row, catchment_column_);
    if (!c) return;
    const hydro::Catchment& own = system_.catchments[*c];
    if (const auto column = inflows_.column(row, own.name, own.in_energy, diagnostics_)) {
      read_inflow(row, *column, given_[sequence], {*step, *c});
    }
  }

  void read_inflow(const CsvRow& row, int column, GivenSequence& sequence,
                   std::pair<int, int> step_and_catchment) {
    const std::optional<double> cumecs = table_.number(row, column, diagnostics_);
    if (!cumecs) return;
    if (std::abs(*cumecs) > hydro::kMostInflow) {
      refuse(row, base::concat(*cumecs, " is more than any river"),
             base::concat("Give inflows in ",
                          flow_unit(system_.catchments[step_and_catchment.second].in_energy)));
    }
    const auto [earlier, is_new] =
        sequence.by_step_and_catchment.try_emplace(step_and_catchment, Given{*cumecs, row.line});
    if (is_new || row.line == last_repeated_line_) return;
    last_repeated_line_ = row.line;
    refuse(row, base::concat("this step was already given on line ", earlier->second.line),
           "Remove one, or give the sequence another name");
  }

  hydro::UserSequence assemble(int index) {
    hydro::UserSequence sequence{names_.names()[index]};
    const GivenSequence& given = given_[index];
    for (int step = 1; step <= steps_; ++step) {
      hydro::Inflows& inflows = sequence.steps.emplace_back();
      for (int c = 0; c < base::count(catchments_.names()); ++c) {
        const auto found = given.by_step_and_catchment.find({step, c});
        if (found == given.by_step_and_catchment.end()) {
          refuse({given.first_line},
                 base::concat("sequence ", in_quotes(sequence.name), " has no inflow for ",
                              in_quotes(catchments_.names()[c]), " in step ", step),
                 base::concat("Give steps 1 to ", steps_, " of every sequence"));
          return sequence;
        }
        inflows.push_back(found->second.cumecs);
      }
    }
    return sequence;
  }

  const CsvTable& table_;
  const hydro::System& system_;
  int steps_;
  base::Diagnostics& diagnostics_;
  int sequence_column_ = table_.column("sequence");
  int step_column_ = table_.column("step");
  int catchment_column_ = table_.column("catchment");
  FlowColumns inflows_{table_, "inflow"};
  NameIndex catchments_;
  std::vector<int> column_of_catchment_;  ///< Empty unless each has a column.
  NameIndex names_;
  std::vector<GivenSequence> given_;
  bool has_later_steps_ = false;
  int last_repeated_line_ = 0;
};

}  // namespace

std::vector<hydro::UserSequence> read_user_sequences(const std::filesystem::path& file,
                                                     const hydro::System& system, int steps,
                                                     base::Diagnostics& diagnostics) {
  const CsvColumns columns{
      .required = {"sequence", "step"},
      .optional = {"year", system.calendar->stage_word, "catchment", "inflow_cumecs", "inflow_mw"},
      .others = true};
  const std::optional<CsvTable> table = read_csv_table(file, columns, diagnostics);
  if (!table) return {};
  return UserSequenceReader(*table, system, steps, diagnostics).read();
}

}  // namespace drsddp::io
