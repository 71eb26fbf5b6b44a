#include "cli/mc_flags.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "cli/run_flags.hpp"
#include "cli/view_flags.hpp"
#include "io/mc_output.hpp"
#include "mc/kernels/vector_target.hpp"

namespace polyakov::cli {
namespace {

void report_simulations(Report& report, const std::vector<Axis>& axes,
                        const std::vector<MonteCarloResult>& results) {
  report.warn(io::scan_warnings(axes, results));
  report.set_csv(io::monte_carlo_scan_table(axes, results, true));
  if (axes.empty()) {
    report.merge(io::monte_carlo_json(results.front()));
    report.add(io::monte_carlo_summary(results.front()));
    report.add(io::observable_table(results.front()));
    return;
  }
  const auto points = grid_points(axes);
  std::int64_t site_updates = 0;
  io::Json list = io::Json::array();
  for (std::size_t i = 0; i < results.size(); ++i) {
    io::Json& point = list.emplace_back(io::Json{{"set", points[i]}});
    point.update(io::monte_carlo_json(results[i]));
    point["warnings"] = results[i].warnings;
    site_updates += results[i].site_updates;
  }
  report["site_updates"] = site_updates;
  report["points"] = std::move(list);
  report.add(io::monte_carlo_scan_table(axes, results, false));
}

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
