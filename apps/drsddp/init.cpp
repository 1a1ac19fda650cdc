#include "base/text.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "workflow/examples.hpp"

namespace drsddp::app {

void run_init(const Arguments& arguments) {
  const std::string example = arguments.example.empty() ? "nz" : arguments.example;
  for (const std::filesystem::path& file : io::write_example(example, arguments.folder)) {
    console::result(file.string());
  }
  console::progress(
      base::concat("This case is synthetic. In ", arguments.folder.string(),
                   ", run `drsddp train`, `drsddp simulate` and `drsddp report results`."));
}

}  // namespace drsddp::app
