#pragma once

#include "yaml/field.hpp"

namespace drsddp::io::yaml {

/// The `penalties` section, which the config and the system file share.
template <typename Number>
void read_penalties(const Field& field, Number& below_min_per_mwh, Number& above_max_per_mwh) {
  field.section([&](Section& keys) {
    assign(below_min_per_mwh, keys["below_min_flow_per_mwh"].number(kNotNegative));
    assign(above_max_per_mwh, keys["above_max_flow_per_mwh"].number(kNotNegative));
  });
}

}  // namespace drsddp::io::yaml
