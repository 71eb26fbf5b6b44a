#include "cli/view_flags.hpp"

#include <fmt/core.h>

#include "io/plot/mc_figures.hpp"
#include "polyakov/error.hpp"

namespace polyakov::cli {

const io::View& add_view_flags(Command& command) {
  using Kind = io::View::Kind;
  auto& view = command.keep<io::View>();
  command.choice("--view", view.kind,
                 {{"summary", Kind::summary},
                  {"ell", Kind::ell},
                  {"m", Kind::m},
                  {"L", Kind::loop_plane},
                  {"M", Kind::staggered_plane},
                  {"history", Kind::history}},
                 "For --plot, --csv and --json: a histogram, in the complex plane for L and M");
  command.option("--bins", view.bins, "Of a histogram, along each axis");
  command.before_run([&view] {
    if (view.bins < 2 || view.bins > 1000)
      throw InputError(fmt::format("--bins: must be from 2 to 1000, not {}", view.bins));
  });
  return view;
}

void require_visible(const io::View& view, int size) {
  if (view.variable() == OrderParameter::m && size % 2 != 0)
    throw InputError(fmt::format("--view: a lattice of odd size {} has no sublattices", size));
}

void report_view(Report& report, const OutputFlags& output, const io::View& view,
                 const std::vector<Axis>& axes, const std::vector<MonteCarloResult>& results) {
  report.set_plot([=, &results](const auto& path) {
    io::draw(io::monte_carlo_figure(results, axes, view, "Monte Carlo"), path);
  });
  if (view.kind == io::View::Kind::summary) return;
  if (!output.csv.empty()) report.set_csv(io::view_table(axes, results, view));
  if (view.kind == io::View::Kind::history || !output.json) return;
  for (std::size_t i = 0; i < results.size(); ++i) {
    (axes.empty() ? report["histogram"] : report["points"][i]["histogram"]) =
        io::histogram_json(results[i], view);
  }
}

}  // namespace polyakov::cli
