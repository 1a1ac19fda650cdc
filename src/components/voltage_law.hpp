#pragma once

#include "components/key_rows.hpp"

namespace drsddp::hydro {

Rows reactance_rows(Line& line);

}  // namespace drsddp::hydro
