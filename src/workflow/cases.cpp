#include "workflow/cases.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/default_prices.hpp"
#include "text/names.hpp"
#include "workflow/comparing.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"
#include "workflow/simulation_run.hpp"
#include "yaml/field.hpp"

namespace drsddp::workflow {
namespace {

constexpr const char* kBaseCase = "base";
constexpr const char* kCasesFolder = "compare/";

/// Of a case's findings, those that the base did not have.
void pass_on(const std::string& name, const std::vector<base::Diagnostic>& found,
             const std::vector<base::Diagnostic>& of_base, std::vector<base::Diagnostic>& all) {
  for (base::Diagnostic each : found) {
    if (std::ranges::count(of_base, each.problem, &base::Diagnostic::problem) > 0) continue;
    each.problem = base::concat("In the case ", io::in_quotes(name), ": ", each.problem);
    all.push_back(std::move(each));
  }
}

/// A new lake or station can move the water on which default penalties are paid, and that would
/// pass for an effect of the change. If so, this gives the base's MWh per Mm3.
std::optional<double> content_to_hold(const hydro::System& base, const hydro::System& own,
                                      base::Diagnostics& diagnostics) {
  const hydro::FlowPenalties& penalties = own.flow_penalties;
  if (penalties != base.flow_penalties) return std::nullopt;
  const hydro::Rivers theirs = hydro::map_rivers(base);
  const hydro::Rivers ours = hydro::map_rivers(own);
  const auto before = hydro::priced_water(base, theirs, penalties.energy_content);
  const auto now = hydro::priced_water(own, ours, penalties.energy_content);
  const std::vector<hydro::UnpricedLimit> limits = hydro::unpriced_limits(own, ours);
  const auto moved = std::ranges::find_if(limits, [&](const hydro::UnpricedLimit& limit) {
    const auto place = theirs.place.find(ours.names[limit.place]);
    return place != theirs.place.end() &&
           before[place->second].mwh_per_mm3 != now[limit.place].mwh_per_mm3;
  });
  if (moved == limits.end()) return std::nullopt;
  const double content = before.front().mwh_per_mm3;
  if (std::ranges::count(before, content, &hydro::PricedWater::mwh_per_mm3) == std::ssize(before))
    return content;
  diagnostics.warn(moved->origin,
                   base::concat("the default penalty on ", moved->name,
                                " is not the base's, since its river's energy has changed"),
                   "Give that limit a penalty of its own");
  return std::nullopt;
}

io::Inputs read_case(const Study& request, const std::string& name, const hydro::System& base,
                     base::Diagnostics& diagnostics) {
  io::Inputs own = io::read_inputs(request.config, request.overrides, diagnostics, name);
  if (!diagnostics.errors.empty()) return own;
  const std::optional<double> content = content_to_hold(base, own.system, diagnostics);
  if (!content) return own;
  std::vector<io::Override> held = request.overrides;
  held.push_back({"changes.penalties.energy_mwh_per_mm3", base::exact_text(*content)});
  diagnostics = {.notes = {{{}, "the default penalties on flows are held at the base's"}}};
  return io::read_inputs(request.config, held, diagnostics, name);
}

/// Letters and digits of the name, so that any name makes a safe folder of its own.
std::string case_folder(const std::string& name, const std::vector<io::ComparedPolicy>& earlier) {
  constexpr std::size_t kLongestStem = 60;
  std::string stem = io::name_key(name).substr(0, kLongestStem);
  std::ranges::replace_if(
      stem, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); }, '-');
  std::string folder = base::concat(kCasesFolder, "case-", stem);
  while (std::ranges::count(earlier, folder, &io::ComparedPolicy::folder) > 0) folder += '+';
  return folder;
}

/// A short training of the base. Every case then starts from its trial states, and so does the base
/// itself, so that a case differs from it by its changes alone.
std::filesystem::path train_common_start(LoadedCase base, Observer& observer) {
  constexpr int kMostIterations = 100;
  study::TrainingSettings& training = base.study_case.settings.training;
  training.stop = {std::min(training.stop.iterations, kMostIterations),
                   training.stop.time_limit_seconds};
  training.gap_paths = 0;
  base.config.output /= base::concat(kCasesFolder, "start");
  TrainingJob job{base.config, base.study_case, observer};
  job.resume = job.force = job.is_scratch = true;
  job.label = "the common start";
  return saving_failed_lp(base.config.output, [&] { return train_into_folder(job).folder; });
}

struct ReadyCase {
  std::string name;
  LoadedCase loaded;
  study::Sequences sequences;
};

void check_pairing(const ReadyCase& own, const ReadyCase& base, Observer& observer) {
  const auto frame = [](const ReadyCase& each) {
    const study::Sequences& all = each.sequences;
    return std::tuple(all.source, all.count, all.steps, all.names,
                      each.loaded.config.settings.horizon.start,
                      each.loaded.study_case.system.currency);
  };
  const base::Location& where = base.loaded.config.cases.where;
  if (frame(own) != frame(base)) {
    throw base::InputError(
        where,
        base::concat("the case ", io::in_quotes(own.name),
                     " cannot be paired with the base: it has other dates, sequences or money"),
        "Leave the horizon's start and length, the simulated sequences and the currency as they "
        "are");
  }
  if (own.sequences.inflows && own.sequences.inflows(0) != base.sequences.inflows(0)) {
    observer.note(
        {where,
         base::concat(
             "the case ", io::in_quotes(own.name),
             " is simulated on other inflows than the base, and its differences include that")});
  }
}

/// Keeps a case from repeating what has been said of the base.
class OnceOnly : public Observer {
 public:
  explicit OnceOnly(Observer& listener) : listener_(listener) {}

  void on_notes(std::span<const base::Diagnostic> notes) override {
    for (const base::Diagnostic& note : notes) {
      if (said_.insert(note.problem).second) listener_.note(note);
    }
  }
  void on_warnings(std::span<const base::Diagnostic> warnings) override {
    for (const base::Diagnostic& warning : warnings) {
      if (said_.insert(warning.problem).second) listener_.warn(warning);
    }
  }

 private:
  Observer& listener_;
  std::set<std::string> said_;
};

/// The base, and then each case. All are checked before any is trained.
std::vector<ReadyCase> load_cases(const Study& request) {
  base::Diagnostics diagnostics;
  io::Inputs base = io::read_inputs(request.config, request.overrides, diagnostics);
  request.observer.report(diagnostics);
  std::vector<NamedInputs> named = read_cases(request, base, diagnostics);
  if (named.empty()) {
    throw base::InputError(
        {request.config.string()}, "there are no cases to compare",
        "Add some, such as `cases: {No gas: {changes: {thermal_stations: {Gas: null}}}}`");
  }
  named.insert(named.begin(), {kBaseCase, std::move(base)});
  OnceOnly once(request.observer);
  std::vector<ReadyCase> ready;
  for (auto& [name, inputs] : named) {
    io::settle_by_default(inputs.config);
    LoadedCase loaded = load_case(std::move(inputs), once);
    study::Sequences sequences = load_sequences(loaded, once);
    ready.push_back({name, std::move(loaded), std::move(sequences)});
    check_pairing(ready.back(), ready.front(), request.observer);
  }
  request.observer.set_wording(once.wording());
  return ready;
}

}  // namespace

std::vector<NamedInputs> read_cases(const Study& request, const io::Inputs& base,
                                    const base::Diagnostics& of_base) {
  base::Diagnostics all;
  std::vector<NamedInputs> cases;
  for (const io::yaml::Field& each : io::yaml::Field(&base.config.cases, "cases", all).entries()) {
    const std::string& name = each.node().key;
    if (name.empty() || io::name_key(name) == kBaseCase) {
      each.reject("needs another name", "The config itself is the case called base");
      continue;
    }
    if (each.is(io::yaml::Node::Kind::null) && each.node().where.file.starts_with("--")) continue;
    base::Diagnostics found;
    io::Inputs own = read_case(request, name, base.system, found);
    pass_on(name, found.errors, {}, all.errors);
    pass_on(name, found.warnings, of_base.warnings, all.warnings);
    pass_on(name, found.notes, of_base.notes, all.notes);
    cases.push_back({name, std::move(own)});
  }
  request.observer.report(all);
  return cases;
}

Comparison Study::compare(bool force) const {
  const std::vector<ReadyCase> cases = load_cases(seeding_simulation(*this));
  const auto& [base_name, base, base_sequences] = cases.front();
  checked_fit(base.study_case, observer);
  Contenders contenders(*this, base, force);
  const std::filesystem::path start = train_common_start(base, observer);
  for (const auto& [name, loaded, sequences] : cases) {
    LoadedCase own = loaded;
    if (own.config.initial_cuts == base.config.initial_cuts &&
        own.config.initial_states == base.config.initial_states) {
      own.config.initial_cuts.clear();
      own.config.initial_states = start;
    }
    const std::string folder = name == kBaseCase ? base::concat(kCasesFolder, kBaseCase)
                                                 : case_folder(name, contenders.rows());
    contenders.add({name, name, folder}, std::move(own), sequences);
  }
  Comparison compared = contenders.finish(base_sequences, "compare", "");
  compared.file = base.config.output / io::kCompareFile;
  compared.noun = "case";
  io::write_comparison(compared.file, base.config.settings, base_sequences, compared.rows);
  write_own_report(base.config.output);
  return compared;
}

}  // namespace drsddp::workflow
