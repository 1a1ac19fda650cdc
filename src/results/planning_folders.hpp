#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "results/table.hpp"
#include "study/first_stage.hpp"
#include "study/risk_curves.hpp"
#include "study/shortage.hpp"

namespace drsddp::io {

inline constexpr const char* kOutlookFolder = "outlook";
inline constexpr const char* kRiskCurvesFolder = "risk-curves";

/// The figures of an earlier outlook, to set beside this one's.
struct EarlierOutlook {
  std::optional<hydro::Date> date;  ///< None if there was no outlook.
  /// By the name of a table, the `name_key` of its row, and a column.
  std::map<std::array<std::string, 3>, double> figures;
};

/// From an output folder, which need not have an outlook. Throws base::InputError if that is
/// damaged.
EarlierOutlook read_earlier_outlook(const std::filesystem::path& output,
                                    const hydro::Calendar& calendar);

struct Outlook {
  study::FirstStage first;
  study::Shortage::Risk shortage;  ///< Over the horizon.
  study::Difference total_cost;
  std::string policy_fingerprint;
};

/// Both throw base::WriteError.
void write_outlook(const std::filesystem::path& folder, const study::Case& study_case,
                   const Outlook& outlook, const EarlierOutlook& earlier);
void write_risk_curves(const std::filesystem::path& folder, const study::Case& study_case,
                       const study::CurvesWanted& wanted, std::span<const study::CurvePoint> points,
                       const std::string& policy_fingerprint);

}  // namespace drsddp::io
