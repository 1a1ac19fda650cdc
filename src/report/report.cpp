#include "report/report.hpp"

#include "base/text.hpp"
#include "report/page_data.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

// kPageBeforeData and kPageAfterData: page/page.html with its style and scripts, from Page.cmake.
#include "report_page.inc"

}  // namespace

std::string report_html(const std::filesystem::path& folder, base::Diagnostics& diagnostics) {
  if (!std::filesystem::is_directory(folder)) {
    throw base::InputError({folder.string()}, "There is no such folder",
                           "Give the output folder of drsddp train, simulate or sweep");
  }
  // JSON has < only inside strings. Written as an escape there, no name can end the script element.
  const std::string data = replaced(report::page_data_json(folder, diagnostics), "<", "\\u003c");
  return base::concat(kPageBeforeData, data, kPageAfterData);
}

}  // namespace drsddp::io
