#include "report/report.hpp"

#include "commands.hpp"
#include "console.hpp"
#include "text/files.hpp"

namespace drsddp::app {

void run_report(const Arguments& arguments) {
  base::Diagnostics diagnostics;
  const std::string page = io::report_html(arguments.folder, diagnostics);
  console::report(diagnostics);
  const std::filesystem::path file = arguments.folder / io::kReportFile;
  io::write_file(file, page);
  console::result("The report is in " + file.string());
}

}  // namespace drsddp::app
