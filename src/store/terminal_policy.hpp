#pragma once

#include <set>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "drsddp/model/problem.hpp"
#include "store/policy_folder.hpp"
#include "study/case.hpp"

namespace drsddp::io {

/// The stage of `calendar` whose end is nearest to that of `date`.
hydro::Date ending_nearest(hydro::Date date, const hydro::Calendar& calendar);

/// The labels of the accounts that are still open in the policy where a horizon ends with `last`.
std::set<std::string> accounts_carried_on(const PolicyRecord& record, hydro::Date last);

struct FinalCost {
  std::vector<model::Plane> planes;
  bool is_corrected = false;  ///< Release 1.1 took other planes from the same policy.
};

/// The policy's cost-to-go at the end of the season in which the case ends, as the case's
/// final cost. It is worth the same in that stage's money as it is in the policy, whatever the
/// case's own discount. The result is usable only if no error about `where` went to `diagnostics`.
FinalCost final_cost_from(const SavedPolicy& saved, const study::Case& study_case,
                          const base::Location& where, base::Diagnostics& diagnostics);

}  // namespace drsddp::io
