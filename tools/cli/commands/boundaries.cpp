#include "polyakov/phase/boundaries.hpp"

#include "cli/command.hpp"
#include "cli/field_flags.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "io/diagram.hpp"
#include "io/plot/diagram.hpp"

namespace polyakov::cli {
namespace {

/// The middle of each line, where a phase that real sources miss is most likely to lie.
std::vector<Parameters> middles_of_lines(const PhaseDiagram& diagram, const Axis& x,
                                         const Axis& y) {
  std::vector<Parameters> places;
  for (const auto& line : diagram.lines) {
    const auto [first, second] = line.points[line.points.size() / 2];
    places.push_back({{x.name, first}, {y.name, second}});
  }
  return places;
}

void set_up_boundaries(Command& command) {
  auto& method = command.keep<std::string>("meanfield");
  command.option("--method", method, "How to solve the model; for Monte Carlo use mc or transition")
      .choices({"classical", "meanfield"});
  const auto& model_flags = add_model_flags(command);
  const auto& axes = add_along_flag(command, {.least = 2, .most = 2, .points = false});
  const auto& sources = add_sources_flag(command, &method);
  auto& options = command.keep<ScanOptions>();
  add_threads_flag(command, options.threads);
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    const Model model = model_flags.resolve(axes);
    const Axis& x = axes[0];
    const Axis& y = axes[1];
    Report report(output, model, axes);
    const auto title = report_method(report, method, sources);
    options.progress = report.progress();
    const auto diagram = method == "classical"
                             ? classical_boundaries(model, x, y, options)
                             : mean_field_boundaries(model, x, y, sources, options);
    report.merge(io::diagram_json(diagram));
    report.warn(diagram.warnings);
    if (sources == Sources::real) {
      auto places = middles_of_lines(diagram, x, y);
      std::ranges::move(grid_points({{x.name, x.from, x.to, 13}, {y.name, y.from, y.to, 13}}),
                        std::back_inserter(places));
      warn_if_undercut(report, model, places, options.threads);
    }
    report.set_csv(io::boundary_point_table(diagram, x, y));
    report.add(diagram.lines.empty() ? "no boundary in this window"
                                     : io::line_table(diagram, x, y).text());
    if (!diagram.special_points.empty()) report.add(io::special_point_table(diagram, x, y));
    report.set_plot([&](const auto& path) {
      io::draw({title, {io::diagram_panel(diagram, x, y)}, 1, 8, 4.8}, path);
    });
    report.finish();
  });
}

const Registration boundaries_command(
    "boundaries", "Trace the phase boundaries in a plane and name their special points",
    "polyakov boundaries --along lambda10=-0.25:0.33 --along lambda21=-0.22:0.16 --plot phases.svg",
    set_up_boundaries);

}  // namespace
}  // namespace polyakov::cli
