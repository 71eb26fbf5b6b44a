#include "cli/command.hpp"
#include "cli/field_flags.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "io/diagram.hpp"
#include "io/plot/diagram.hpp"
#include "io/plot/states.hpp"
#include "io/states.hpp"
#include "polyakov/error.hpp"

namespace polyakov::cli {
namespace {

void report_details(Report& report, const MeanFieldResult& result) {
  if (!result.metastable.empty()) report.add(io::metastable_table(result));
  report.add(io::character_table(result));
  report.add(io::susceptibility_table(result));
}

/// The potential is what a plot of one point shows, and with `listed` it is part of the result.
void report_potential(Report& report, const MeanFieldPotential& potential,
                      const MeanFieldResult& result, const std::string& title, bool listed) {
  if (potential.failures > 0) {
    report.warn("the potential could not be found at " + std::to_string(potential.failures) +
                " points");
  }
  report.set_plot(
      [=](const auto& path) { io::draw(io::potential_figure(potential, result, title), path); });
  if (!listed) return;
  report["potential"] = io::potential_json(potential);
  report.add(io::potential_table(potential, true));
  report.set_csv(io::potential_table(potential, false));
}

void set_up_meanfield(Command& command) {
  const auto& model_flags = add_model_flags(command);
  const auto& axes = add_along_flag(command);
  const auto& sources = add_sources_flag(command);
  auto& with_potential = command.keep(false);
  command.flag("--potential", with_potential,
               "Also give u(L) over the target space, for one point");
  auto& options = command.keep<ScanOptions>();
  add_threads_flag(command, options.threads);
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    if (with_potential && !axes.empty())
      throw InputError("--potential needs one point, not --along");
    const Model model = model_flags.resolve(axes);
    Report report(output, model, axes);
    const auto title = report_method(report, "meanfield", sources);
    options.progress = report.progress();
    const auto points = mean_field_scan(model, axes, sources, options);
    report.merge(io::scan_json(points));
    report.add(io::scan_table(points, axes));
    report.warn(io::scan_warnings(points));
    report.set_plot([&](const auto& path) {
      io::draw(io::scan_figure(io::orderings(points), axes, title), path);
    });
    if (axes.empty()) report_details(report, *points[0].result);
    if (axes.empty() && (with_potential || !output.plot.empty())) {
      report_potential(report, mean_field_potential(model, sources, 20, options), *points[0].result,
                       title, with_potential);
    }
    report.finish();
  });
}

const Registration meanfield_command(
    "meanfield", "Find the mean-field ground state and the metastable states",
    "polyakov meanfield --set lambda10=-0.135 --plot potential.svg\n"
    "polyakov meanfield --along lambda10=-0.25:0.33:71 --along "
    "lambda21=-0.22:0.16:46 --plot map.png",
    set_up_meanfield);

}  // namespace
}  // namespace polyakov::cli
