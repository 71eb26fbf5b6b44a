#include "cli/action_report.hpp"
#include "cli/spatial_report.hpp"

namespace polyakov::cli {
namespace {

void set_up_derive(Command& command) {
  const auto& model = add_model_flags(command, true);
  const auto& flags = add_action_flags(command);
  const auto& spatial = add_spatial_flags(command, model, flags);
  command.on_run([&] {
    const ShownAction shown = resolve_shown_action(model, flags);
    Report report(flags.output, shown.description);
    report_action(report, shown, model, flags);
    report_spatial_series(report, model, flags, spatial);
    report.finish();
  });
}

const Registration derive_command("derive", "Derive the effective action of the Wilson theory",
                                  "polyakov derive --nt 4 --order 3\n"
                                  "polyakov derive --nt 4 --spatial 6 --clusters\n"
                                  "polyakov derive --nt 4 --couplings beta --format latex\n"
                                  "polyakov derive --nt 2 --order all --set beta=5.9",
                                  set_up_derive);

}  // namespace
}  // namespace polyakov::cli
