#pragma once

#include <string>

/// The files of data/schemas, as the tables imply them.
namespace drsddp::testing {

std::string config_schema();
std::string system_schema();

}  // namespace drsddp::testing
