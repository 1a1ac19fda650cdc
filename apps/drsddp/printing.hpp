#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "workflow/workflow.hpp"

namespace drsddp::app {

using AmountText = std::function<std::string(double)>;

std::string megawatt_hours(double energy_mwh);
/// "$120 ($110 to $130)".
std::string estimate_text(const study::Difference& estimate, const AmountText& amount_text);
/// "+$120 (-$30 to +$270)".
std::string difference_text(const study::Difference& difference, const AmountText& amount_text);

void print_footer_line(const std::string& name, const std::string& value);
void print_figure(const char* label, const std::string& figure);
/// With its columns aligned on the right.
void print_table(const std::vector<std::vector<std::string>>& rows);
void print_convergence(const io::RunSummary& summary, const workflow::Wording& wording);
/// Then throws any failure.
void print_place(const std::filesystem::path& results,
                 const std::optional<base::SolveError>& failure = {});

}  // namespace drsddp::app
