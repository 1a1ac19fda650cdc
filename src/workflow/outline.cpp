#include "workflow/outline.hpp"

#include "base/text.hpp"
#include "workflow/inputs.hpp"
#include "yaml/config_table.hpp"

namespace drsddp::workflow {

Outline outline_of(const Study& request) {
  base::Diagnostics diagnostics;
  io::Inputs inputs = io::read_inputs(request.config, request.overrides, diagnostics);
  diagnostics.throw_if_errors();
  const hydro::Horizon& horizon = inputs.config.settings.horizon;
  Outline outline{{}, inputs.system.currency, horizon.start, horizon.stages};
  for (const io::yaml::KeyGroup& group : io::yaml::config_table(inputs.config)) {
    for (const io::yaml::Key& key : group.keys) {
      const auto* path = std::get_if<std::filesystem::path*>(&key.member);
      if (path == nullptr || (*path)->empty()) continue;
      outline.paths.emplace_back(base::concat(group.name, group.name.empty() ? "" : ".", key.name),
                                 **path);
    }
  }
  return outline;
}

}  // namespace drsddp::workflow
