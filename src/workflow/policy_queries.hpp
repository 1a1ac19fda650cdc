#pragma once

#include "results/table.hpp"
#include "workflow/stage_queries.hpp"
#include "workflow/workflow.hpp"

namespace drsddp::workflow {

/// Reads the policy in a folder, to see that it is whole, and gives the sentences that should go
/// with its figures. Throws base::InputError.
std::vector<std::string> policy_caveats(const std::filesystem::path& folder);

/// A stored policy in memory, with its case, for questions about any storage. It writes nothing,
/// and may be asked from several threads. `point_at` says what a storage may leave out.
class PolicyQueries {
 public:
  PolicyQueries(const Study& request, const std::filesystem::path& policy);

  struct Values {
    double cost_to_go = 0;
    io::ResultTable reservoirs;  ///< The storage and the water value of each.
  };
  /// At the start of the step, before its inflow is seen, and in its money.
  Values values(int step, const NamedValues& storage) const;

  /// The step's rows of a simulation's tables, and "totals". Inflows may be left out in a known
  /// first stage, and a weather factor that is left out is 1.
  void decide(int step, const NamedValues& storage, const NamedValues& inflows,
              const io::TableSink& sink) const;

 private:
  study::Case case_;
  sddp::Policy policy_;
};

}  // namespace drsddp::workflow
