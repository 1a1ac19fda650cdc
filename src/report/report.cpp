#include "report/report.hpp"

#include <string_view>

#include "base/text.hpp"
#include "report/page_data.hpp"

namespace drsddp::io {
namespace {

// kPageBeforeData and kPageAfterData: page/page.html with its style and scripts, from Page.cmake.
#include "report_page.inc"

/// JSON has < only inside strings. Written as an escape there, no name can end the script element.
std::string inert_in_html(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  for (const char letter : json) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

}  // namespace

std::string report_html(const std::filesystem::path& folder, base::Diagnostics& diagnostics) {
  if (!std::filesystem::is_directory(folder)) {
    throw base::InputError({folder.string()}, "There is no such folder",
                           "Give the output folder of drsddp train, simulate or sweep");
  }
  return base::concat(kPageBeforeData, inert_in_html(report::page_data_json(folder, diagnostics)),
                      kPageAfterData);
}

}  // namespace drsddp::io
