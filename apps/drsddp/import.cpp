#include "workflow/import.hpp"

#include <system_error>

#include "base/text.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "text/files.hpp"

namespace drsddp::app {

void run_import(const Arguments& arguments) {
  base::Diagnostics diagnostics;
  const std::vector<io::NamedText> files =
      io::imported_files(arguments.folder, arguments.run_file, arguments.output, diagnostics);
  for (const io::NamedText& file : files) {
    const std::filesystem::path target = arguments.output / file.name;
    if (std::error_code error; !arguments.force && std::filesystem::exists(target, error)) {
      diagnostics.error({target.string()}, "this file is already there",
                        "Choose another --output, or use --force to replace it");
    }
  }
  console::report(diagnostics);
  for (const io::NamedText& file : files) io::write_file(arguments.output / file.name, file.text);
  console::result(base::concat("Wrote ", (arguments.output / "config.yaml").string(),
                               " and the system that it names."));
}

}  // namespace drsddp::app
