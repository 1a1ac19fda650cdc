// Writes seeded synthetic data: the default case's series, or a whole system of any size.

#include <CLI/CLI.hpp>
#include <filesystem>
#include <iostream>
#include <string>

#include "base/count.hpp"
#include "base/text.hpp"
#include "synthetic/synthetic.hpp"
#include "system/horizon.hpp"
#include "system/lookup.hpp"
#include "text/csv_writer.hpp"
#include "yaml/system_file.hpp"

namespace drsddp {
namespace {

namespace fs = std::filesystem;

constexpr int kExitFailure = 1;
constexpr int kExitBadUsage = 2;
constexpr int kMostReservoirs = 2000;

void write_inflows(const fs::path& file, const synthetic::SyntheticRecord& record) {
  const std::vector<hydro::Catchment> catchments = synthetic::new_zealand_inflows(record);
  std::string text = base::concat("% Synthetic inflows in cumecs from drsddp-synthesize with seed ",
                                  record.seed, ". They are no record of real rivers.\n",
                                  io::csv_line("year", "week", hydro::names_of(catchments)));
  for (int t = 0; t < record.years * hydro::kWeekly.seasons; ++t) {
    const hydro::Date week = hydro::Date{record.first_year, 1} + t;
    std::vector<double> cumecs;
    cumecs.reserve(catchments.size());
    for (const hydro::Catchment& catchment : catchments) {
      cumecs.push_back(catchment.inflow.at(week));
    }
    text += io::csv_line(week.year, week.season, cumecs);
  }
  io::write_file(file, text);
}

void write_demand(const fs::path& file) {
  const std::vector<hydro::Node> nodes = synthetic::new_zealand_demand();
  const std::vector<std::string> blocks = synthetic::synthetic_blocks();
  std::string text = "% Synthetic demand in MW from drsddp-synthesize.\n" +
                     io::csv_line("week", "block", hydro::names_of(nodes));
  for (int week = 1; week <= hydro::kWeekly.seasons; ++week) {
    for (int b = 0; b < base::count(blocks); ++b) {
      std::vector<double> mw;
      mw.reserve(nodes.size());
      for (const hydro::Node& node : nodes) mw.push_back(node.demand_mw.at({0, week}, b));
      text += io::csv_line(week, blocks[b], mw);
    }
  }
  io::write_file(file, text);
}

/// The config trains on the first two thirds of the years, and simulates the rest.
void write_case(const fs::path& folder, int reservoirs, const synthetic::SyntheticRecord& record) {
  const std::string label =
      base::concat("A synthetic system of ", reservoirs,
                   " reservoirs from drsddp-synthesize with seed ", record.seed);
  io::write_system_file(synthetic::synthetic_system(reservoirs, record), folder / "system.yaml",
                        label);
  const int end_year = record.first_year + record.years;
  const int held_out_year = end_year - record.years / 3;
  std::string config = base::concat(
      "# ", label, "\nversion: 1\nsystem: system.yaml\nhorizon:\n  start_year: ", end_year,
      "\n  weeks: ", hydro::kWeekly.seasons, "\ninflows:\n  years: ", record.first_year, '-',
      held_out_year - 1, "\nrisk:\n  radius: 1/m\ntraining:\n  gap: 0.05\n  time_limit: 600\n");
  if (held_out_year < end_year) {
    config += base::concat("simulation:\n  years: ", held_out_year, '-', end_year - 1, '\n');
  }
  io::write_file(folder / "config.yaml", config + "output: results\n");
}

int synthesize(int argc, char** argv) {
  CLI::App app("Writes seeded synthetic data for drsddp.", "drsddp-synthesize");
  app.require_subcommand(1);
  CLI::App* new_zealand =
      app.add_subcommand("nz", "Write inflows.csv and demand.csv for data/nz/system.yaml");
  CLI::App* any_size = app.add_subcommand("system", "Write a system of any size, and its config");
  std::string output;
  synthetic::SyntheticRecord record;
  int reservoirs = 7;
  any_size->add_option("--reservoirs", reservoirs, "How many reservoirs")
      ->check(CLI::Range(1, kMostReservoirs))
      ->capture_default_str();
  for (CLI::App* command : {new_zealand, any_size}) {
    command->option_defaults()->always_capture_default();
    command->add_option("--output", output, "The folder to write in")->required();
    command->add_option("--years", record.years, "Years of inflow")
        ->check(CLI::Range(1, hydro::kMostInflowYears));
    command->add_option("--first-year", record.first_year, "The first of them")
        ->check(CLI::Range(1, 9999));
    command->add_option("--seed", record.seed, "The same seed gives the same files")
        ->check(CLI::NonNegativeNumber);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kExitBadUsage;
  }
  if (any_size->parsed()) {
    write_case(output, reservoirs, record);
  } else {
    write_inflows(fs::path(output) / "inflows.csv", record);
    write_demand(fs::path(output) / "demand.csv");
  }
  return 0;
}

}  // namespace
}  // namespace drsddp

int main(int argc, char** argv) {
  try {
    return drsddp::synthesize(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return drsddp::kExitFailure;
  }
}
