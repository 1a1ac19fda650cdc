#include "arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <utility>

#include "base/text.hpp"
#include "console.hpp"

namespace drsddp::app {
namespace {

/// CLI11 takes whatever follows an option for its value, even the next option.
void require_value(const std::string& name, const std::string& value) {
  if (value.empty()) throw base::InputError({name}, "the value is empty", "Give one");
  if (name.starts_with("--") && (value.starts_with("--") || value == "-h")) {
    throw base::InputError({name}, base::concat("it needs a value, but is followed by ", value),
                           "Give the value first. For a path of that name, start it with ./");
  }
}

io::Override split_assignment(const std::string& assignment) {
  require_value("--set", assignment);
  const std::size_t equals = assignment.find('=');
  if (equals == 0 || equals == std::string::npos) {
    throw base::InputError({"--set"}, base::concat("'", assignment, "' is not key=value"),
                           "Write, for example, --set training.iterations=300");
  }
  return {assignment.substr(0, equals), assignment.substr(equals + 1)};
}

/// One subcommand, whose options write into the arguments.
class Subcommand {
 public:
  Subcommand(CLI::App& program, Arguments& arguments, const std::string& name, Command* run,
             const std::string& help)
      : app_(*program.add_subcommand(name, help)), arguments_(arguments) {
    app_.group("Commands")->callback([&arguments, name, run] {
      arguments.command = name;
      arguments.run = run;
    });
    flag("--quiet", arguments.quiet, "Print only results, warnings and errors");
  }

  Subcommand& flag(const std::string& name, bool& target, const std::string& help) {
    app_.add_flag_callback(
            name, [&target] { target = true; }, help)
        ->disable_flag_override();
    return *this;
  }

  template <typename Text>
  Subcommand& text(const std::string& name, const std::string& type, Text& target,
                   const std::string& help) {
    return option(name, type, help, [&target](const std::string& value) { target = value; });
  }

  Subcommand& count(workflow::CountOption kind, std::optional<int>& target,
                    const std::string& help) {
    return option(kind.option, "N", help,
                  [kind, &target](const std::string& value) { target = kind.parse(value); });
  }

  /// Applies to the option added last.
  Subcommand& required() {
    app_.get_options().back()->required();
    return *this;
  }

  Subcommand& takes_config() {
    text("CONFIG", "", arguments_.config,
         "A YAML config, a JADE run.csv or a NEWAVE caso.dat; default config.yaml");
    // CLI11 calls back in the order of declaration, so a short form wins over --set.
    std::vector<io::Override>& overrides = arguments_.overrides;
    const auto set = [&overrides](const CLI::results_t& assignments) {
      for (const std::string& each : assignments) overrides.push_back(split_assignment(each));
      return true;
    };
    app_.add_option("--set", set, "Change a config key; the value is YAML. Repeatable")
        ->type_name("KEY=VALUE")
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    for (const workflow::ShortForm& form : workflow::kShortForms) {
      option(form.option, form.type, form.help, [&overrides, form](const std::string& value) {
        overrides.push_back(form.set_to(value));
      });
    }
    return *this;
  }

  Subcommand& takes_policy() {
    return text("--policy", "DIR", arguments_.policy, "The policy; default the output folder");
  }

  Subcommand& takes_radii(const std::string& help) {
    return flag("--resume", arguments_.resume, "Go on from where it stopped, as it does anyway")
        .text("--radii", "LIST", arguments_.radii, help);
  }

  Subcommand& takes_force(const std::string& what) {
    return flag("--force", arguments_.force, "Replace " + what);
  }

 private:
  Subcommand& option(const std::string& name, const std::string& type, const std::string& help,
                     std::function<void(const std::string&)> take) {
    const auto take_last = [name, take = std::move(take)](const CLI::results_t& values) {
      require_value(name, values.back());
      take(values.back());
      return true;
    };
    app_.add_option(name, take_last, help)->type_name(type);
    return *this;
  }

  CLI::App& app_;
  Arguments& arguments_;
};

void add_commands(CLI::App& program, Arguments& into) {
  Subcommand(program, into, "init", run_init, "Write a commented, working case")
      .text("DIR", "", into.folder, "Where to write config.yaml and its data")
      .required()
      .text("--example", "NAME", into.example, "nz (the default), two-reservoirs, monthly or grid");
  Subcommand(program, into, "import", run_import,
             "Turn a DOASA/JADE folder, a NEWAVE deck or a MATPOWER case into YAML")
      .text("FOLDER", "", into.folder, "The data folder, or CASE.m")
      .required()
      .text("--run", "FILE", into.run_file, "The run.csv that holds the settings")
      .text("--dc", "NAME", into.dc,
            "A MATPOWER case's DC convention: plain (the default) or series")
      .flag("--fuel-storage", into.fuel_storage, "Make stockpiles of its fuel storage and supply")
      .text("--output", "DIR", into.output, "Where to write config.yaml and its data")
      .required()
      .takes_force("files that are already there");
  Subcommand(program, into, "validate", run_validate, "Check a config and its data").takes_config();
  Subcommand(program, into, "outlook", run_outlook,
             "Today's water values, dispatch and risk of shortage, on one page")
      .takes_config()
      .text("--from", "DIR", into.from,
            "The last outlook's folder, to start from and to compare with")
      .takes_force("a policy made with other settings");
  Subcommand(program, into, "risk-curves", run_risk_curves,
             "Find the stored energy at each chance of shortage")
      .takes_config()
      .takes_policy()
      .text("--levels", "LIST", into.curves.levels,
            std::string("The chances; default ") + workflow::kDefaultRiskLevels)
      .text("--nodes", "LIST", into.curves.nodes, "Count only these nodes and their reservoirs")
      .count(workflow::kWindow, into.curves.window,
             "Weeks or months to look ahead; default the rest of the horizon")
      .count(workflow::kPaths, into.curves.paths,
             "Sampled paths; default 500. More narrow the intervals")
      .flag("--save-water", into.curves.save_water,
            "In place of the policy, do all that can be done to avoid a shortage");
  Subcommand(program, into, "compare", run_compare, "Train and simulate each of the config's cases")
      .takes_config()
      .takes_force("policies made with other settings");
  Subcommand(program, into, "train", run_train, "Train a policy")
      .takes_config()
      .flag("--resume", into.resume, "Go on from where the output folder's run stopped")
      .takes_force("a policy made with other settings");
  Subcommand(program, into, "bound", run_bound, "Certify an upper bound on the robust optimum")
      .takes_config()
      .count(workflow::kBoundPoints, into.points,
             "Points per week or month; default 300. More give a tighter bound");
  Subcommand(program, into, "simulate", run_simulate, "Follow a policy along inflow sequences")
      .takes_config()
      .takes_policy();
  Subcommand(program, into, "water-values", run_water_values, "Tabulate what water is worth")
      .takes_config()
      .takes_policy()
      .count(workflow::kStorageLevels, into.points,
             "Storage levels per reservoir, in each week or month; default 11")
      .text(workflow::kSteps.option, "LIST", into.steps, "Only these steps, such as 1-4,26")
      .flag("--typical", into.typical, "Only at the typical storage, which is far quicker");
  Subcommand(program, into, "export-cuts", run_export_cuts, "Write a policy as SDDP.jl's JSON")
      .takes_config()
      .takes_policy()
      .text("--to", "FILE", into.to, "The file to write")
      .required();
  Subcommand(program, into, "sweep", run_sweep, "Train and simulate each of several radii")
      .takes_config()
      .takes_radii("The radii, such as 0,1/m,2/m,4/m")
      .required()
      .takes_force("policies made with other settings");
  Subcommand(program, into, "tune", run_tune,
             "Choose the radius and the inflow model by cross-validation")
      .takes_config()
      .takes_radii(std::string("The radii; default ") + workflow::kDefaultRadii)
      .text("--models", "LIST", into.models, "The inflow models, such as independent,memory")
      .count(workflow::kFolds, into.folds, "Groups of years that are held out in turn")
      .text("--objective", "NAME", into.objective, "What to minimise: mean, tail or shed");
  Subcommand(program, into, "report", run_report, "Write report.html for a run or a sweep")
      .text("DIR", "", into.folder, "An output folder")
      .required();
}

/// The names that could stand where the user typed something unknown.
std::vector<std::string> known_words(const CLI::App& app) {
  std::vector<std::string> words;
  for (const CLI::App* command : app.get_subcommands({})) words.push_back(command->get_name());
  for (const CLI::Option* option : app.get_options()) {
    if (option->nonpositional()) words.push_back(option->get_name());
  }
  return words;
}

[[noreturn]] void refuse_usage(const CLI::App& program, const std::string& fault) {
  const bool has_command = !program.get_subcommands().empty();
  const CLI::App& app = has_command ? *program.get_subcommands().front() : program;
  const std::string name = has_command ? "drsddp " + app.get_name() : "drsddp";
  const std::string see_help = base::concat("See `", name, " --help`");
  const std::vector<std::string> unknown = program.remaining(true);
  if (unknown.empty()) throw base::InputError({name}, fault, see_help);
  const std::optional<std::string> meant = base::nearest_word(unknown.front(), known_words(app));
  throw base::InputError({name}, base::concat("'", unknown.front(), "' is not expected here"),
                         meant ? base::concat("Did you mean ", *meant, '?') : see_help);
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App program("Hydrothermal scheduling by distributionally robust SDDP.", "drsddp");
  program.set_version_flag("--version", "drsddp " DRSDDP_VERSION, "Print the version and exit");
  program.require_subcommand(0, 1);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  add_commands(program, arguments);
  program.footer("To begin: drsddp init case && drsddp train case/config.yaml");
  try {
    program.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    console::result(version.what());
    return std::nullopt;
  } catch (const CLI::CallForHelp&) {
    const std::string help = program.help();
    console::result(help.substr(0, help.find_last_not_of('\n') + 1));
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    refuse_usage(program, error.what());
  }
  if (arguments.run == nullptr) refuse_usage(program, "a command is needed");
  return arguments;
}

}  // namespace drsddp::app
