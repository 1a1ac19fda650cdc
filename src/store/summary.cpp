#include "store/summary.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "store/json_fields.hpp"
#include "store/settling.hpp"
#include "text/files.hpp"

namespace drsddp::io {
namespace policy_files {
namespace {

void add_convergence(const RunSummary& summary, Json& json) {
  const std::optional<bool> converged = has_converged(summary);
  json["converged"] = converged ? Json(*converged) : Json();
  json["gap_target"] = summary.gap_target;
  if (summary.water_value_shift) json["water_value_shift"] = *summary.water_value_shift;
  if (summary.gap) {
    json["gap_estimate"] = summary.gap->mean;
    json["gap_standard_error"] = summary.gap->standard_error;
    json["gap_margin_95"] = summary.gap->margin_95;
    json["gap_paths"] = summary.gap->paths;
  }
  if (summary.upper_bound) {
    json["upper_bound"] = summary.upper_bound->value;
    json["upper_bound_points"] = summary.upper_bound->points;
    json["upper_bound_seconds"] = summary.upper_bound->seconds;
    if (summary.lower_bound_certified) {
      json["certified_gap"] = summary.upper_bound->value - summary.lower_bound;
    }
  }
  if (const std::vector<std::string> notes = caveats(summary); !notes.empty())
    json["notes"] = notes;
}

Json json_of(const RunSummary& summary) {
  Json json = versioned_object();
  json["lower_bound"] = summary.lower_bound;
  json["currency"] = summary.currency;
  json["lower_bound_certified"] = summary.lower_bound_certified;
  add_convergence(summary, json);
  json["iterations"] = summary.iterations;
  json["stop_reason"] = sddp::to_string(summary.stop_reason);
  json.update(fields_of(summary.risk));
  json["cyclic"] = summary.cyclic;
  if (summary.openings) json["openings"] = *summary.openings;
  json["seconds"] = summary.seconds;
  json["lp_solves"] = summary.counts.lp_solves();
  for (const auto& [name, member] : kSolveCountFields) json[name] = summary.counts.*member;
  json["peak_memory_mb"] = summary.peak_memory_mb;
  return json;
}

RunSummary summary_from(const Json& json) {
  const auto number = [&json](const char* key) { return json.at(key).get<double>(); };
  RunSummary summary{
      .lower_bound = number("lower_bound"),
      .lower_bound_certified = json.at("lower_bound_certified").get<bool>(),
      .iterations = json.at("iterations").get<int>(),
      .stop_reason = named(json.at("stop_reason").get<std::string>(), sddp::StopReason::interrupted,
                           [](sddp::StopReason reason) { return sddp::to_string(reason); }),
      .risk = set_from(json),
      .seconds = number("seconds"),
      .peak_memory_mb = number("peak_memory_mb"),
      .cyclic = json.at("cyclic").get<bool>()};
  summary.currency = json.value("currency", summary.currency);
  summary.gap_target = json.value("gap_target", summary.gap_target);
  if (json.contains("water_value_shift")) summary.water_value_shift = number("water_value_shift");
  if (json.contains("openings")) summary.openings = json.at("openings").get<int>();
  for (const auto& [name, member] : kSolveCountFields) json.at(name).get_to(summary.counts.*member);
  if (json.contains("gap_estimate")) {
    summary.gap = {number("gap_estimate"), number("gap_standard_error"), number("gap_margin_95"),
                   json.at("gap_paths").get<int>()};
  }
  if (json.contains("upper_bound")) {
    summary.upper_bound = {number("upper_bound"), json.at("upper_bound_points").get<int>(),
                           number("upper_bound_seconds")};
  }
  return summary;
}

}  // namespace
}  // namespace policy_files

double share_of_bound(double amount, double lower_bound) {
  return amount / std::max(std::abs(lower_bound), 1.0);
}

std::vector<std::string> caveats(const RunSummary& summary) {
  std::vector<std::string> sentences;
  if (summary.cyclic) {
    sentences.emplace_back(
        "The horizon is cyclic, so no gap can be estimated and no upper bound can be certified.");
  } else if (!summary.gap && summary.stop_reason == sddp::StopReason::interrupted) {
    sentences.emplace_back("The run was interrupted before its gap was estimated.");
  }
  if (!summary.gap && !summary.upper_bound) {
    sentences.emplace_back(
        "With no gap estimate, the policy may be far from settled, even if its bound and water "
        "values have stopped moving.");
  }
  constexpr double kNegligibleGap = 1e-3;
  if (summary.stop_reason == sddp::StopReason::stalled && summary.gap &&
      share_of_bound(summary.gap->mean, summary.lower_bound) > kNegligibleGap) {
    sentences.emplace_back(
        "The bound stalled, but the gap estimate shows that more training may still help.");
  }
  if (summary.openings) {
    sentences.push_back(base::concat("The bounds and the gap are for a problem of ",
                                     *summary.openings,
                                     " openings a stage, not for one with every training year."));
  }
  if (!summary.lower_bound_certified) {
    sentences.emplace_back(
        "The lower bound is not certified: it rests on imported cuts, or on cuts from before "
        "the model was corrected, which may not be valid.");
  }
  return sentences;
}

void write_summary(const std::filesystem::path& folder, const RunSummary& summary) {
  write_file(folder / kSummaryFile, policy_files::text_of(policy_files::json_of(summary)));
}

RunSummary read_summary(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / kSummaryFile;
  return policy_files::read_versioned(read_own_text(file), file.string(),
                                      policy_files::summary_from);
}

}  // namespace drsddp::io
