#include "cli/command.hpp"
#include "cli/field_flags.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "io/plot/states.hpp"
#include "io/states.hpp"

namespace polyakov::cli {
namespace {

void set_up_classical(Command& command) {
  const auto& model_flags = add_model_flags(command);
  const auto& axes = add_along_flag(command);
  auto& options = command.keep<ScanOptions>();
  add_threads_flag(command, options.threads);
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    const Model model = model_flags.resolve(axes);
    Report report(output, model, axes);
    const auto title = report_method(report, "classical", {});
    options.progress = report.progress();
    const auto points = classical_scan(model, axes, options);
    report.merge(io::scan_json(points));
    report.add(io::scan_table(points, axes));
    report.warn(io::scan_warnings(points));
    warn_about_classical_level(report, model);
    report.set_plot([&](const auto& path) {
      io::draw(io::scan_figure(io::orderings(points), axes, title), path);
    });
    report.finish();
  });
}

const Registration classical_command(
    "classical", "Find the global minimum of the action on two sublattices",
    "polyakov classical --set lambda10=-5 --set lambda21=1\n"
    "polyakov classical --set lambda21=1 --along lambda10=-8:0:81 --plot classical.svg",
    set_up_classical);

}  // namespace
}  // namespace polyakov::cli
