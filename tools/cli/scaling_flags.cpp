#include "cli/scaling_flags.hpp"

#include "io/plot/scaling_figures.hpp"
#include "io/scaling_output.hpp"
#include "polyakov/error.hpp"

namespace polyakov::cli {

const ScalingOptions& add_scaling_flags(Command& command, const std::string& method) {
  auto& options = command.keep<ScalingOptions>();
  command.option("--sizes", options.sizes, "Of the lattices, for Monte Carlo");
  command.option("--effort", options.effort, "Scales the number of sweeps");
  command
      .option("--search-size", options.search_size,
              "Of the lattice on which transitions are sought")
      .shown_default("the smallest, at most 8 in three dimensions");
  command.option("--seed", options.seed, "Of the random numbers");
  command.before_run([&] {
    for (const std::string flag : {"--sizes", "--effort", "--search-size", "--seed"}) {
      if (method != "mc" && command.given(flag))
        throw InputError(flag + " applies only to --method mc");
    }
  });
  return options;
}

void report_studies(Report& report, const MonteCarloTransitions& found, const Axis& segment) {
  report.warn(found.warnings);
  report["transitions"] = io::studies_json(found.studies);
  report["site_updates"] = found.site_updates;
  for (const ScalingStudy& study : found.studies) {
    report.add(io::verdict_text(study));
    if (!study.sizes.empty()) report.add(io::sizes_table(study, segment.name));
  }
  report.set_plot([studies = found.studies, segment](const auto& path) {
    io::draw(io::scaling_figure(studies, segment), path);
  });
}

}  // namespace polyakov::cli
