#include "cli/mc_flags.hpp"
#include "cli/mc_report.hpp"
#include "cli/model_flags.hpp"
#include "cli/run_flags.hpp"
#include "cli/view_flags.hpp"
#include "mc/kernels/vector_target.hpp"

namespace polyakov::cli {
namespace {

void set_up_mc(Command& command) {
  const auto& model_flags = add_model_flags(command);
  const auto& axes = add_along_flag(command);
  const auto& options = add_mc_flags(command);
  const auto& run_flags = add_run_flags(command, {.may_change = {"--view", "--bins"}});
  const auto& view = add_view_flags(command);
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    const Model model = model_flags.resolve(axes);
    require_visible(view, options.size);
    Report report(output, model, axes);
    const Runner runner = run_flags.runner(report.progress(), model, axes);
    const auto results = monte_carlo_scan(model, axes, options, runner);
    report["seed"] = options.seed;
    report["vector_target"] = mc::vector_target();
    report_simulations(report, axes, results);
    report_view(report, output, view, axes, results);
    report.finish();
  });
}

const Registration mc_command("mc", "Simulate a model at a point, along a line or on a grid",
                              "polyakov mc --set lambda10=-0.2 --size 8 --sweeps 10000\n"
                              "polyakov mc --along lambda10=0.1:0.3:11 --size 12 --csv scan.csv",
                              set_up_mc);

}  // namespace
}  // namespace polyakov::cli
