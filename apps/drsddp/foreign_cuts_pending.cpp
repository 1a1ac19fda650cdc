#include <stdexcept>

#include "drsddp/io/policy/sddp_jl_cuts.hpp"

namespace drsddp::io {

[[gnu::weak]] sddp::Policy read_sddp_jl_cuts(const std::filesystem::path&, const study::Case&,
                                             base::Diagnostics&) {
  throw std::logic_error("cuts cannot be imported yet");
}

[[gnu::weak]] std::vector<model::Plane> read_end_of_horizon_cuts(const std::filesystem::path&,
                                                                 const hydro::System&,
                                                                 const hydro::Horizon&,
                                                                 base::Diagnostics&) {
  throw std::logic_error("cuts cannot be imported yet");
}

}  // namespace drsddp::io
