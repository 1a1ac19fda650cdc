#pragma once

#include "arguments.hpp"

/// One function per command. Each returns when it is done, or throws; `main` turns the exception
/// into a message and an exit code.
namespace drsddp::app {

void run_init(const Arguments& arguments);
void run_import(const Arguments& arguments);
void run_validate(const Arguments& arguments);
void run_train(const Arguments& arguments);
void run_bound(const Arguments& arguments);
void run_simulate(const Arguments& arguments);
void run_water_values(const Arguments& arguments);
void run_sweep(const Arguments& arguments);
void run_tune(const Arguments& arguments);
void run_report(const Arguments& arguments);
void run_export_cuts(const Arguments& arguments);

}  // namespace drsddp::app
