#include "io/crosscheck.hpp"

#include <fmt/format.h>

#include "cli/field_flags.hpp"
#include "cli/mc_flags.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "cli/run_flags.hpp"
#include "cli/spatial_transitions.hpp"
#include "io/mc_output.hpp"
#include "io/scaling_output.hpp"
#include "io/transitions.hpp"
#include "polyakov/phase/find_transitions.hpp"

namespace polyakov::cli {
namespace {

struct TransitionSearch {
  ScalingOptions scaling{.sizes = {4, 6, 8}, .effort = 0.03};
  bool skipped = false;
};

void add_transitions(Report& report, const std::string& heading,
                     const std::vector<Transition>& transitions, const Axis& axis) {
  report.add(heading + ":\n" +
             (transitions.empty() ? "none" : io::transitions_table(transitions, axis.name).text()));
}

/// The model without what the run's own output says about its accuracy.
std::string short_title(const Model& model, const std::vector<Axis>& axes) {
  io::Json json = io::model_json(model, axes);
  for (const auto& [key, value] : model.provenance()) {
    if (std::holds_alternative<double>(value)) json.erase(key);
  }
  json.erase("along");
  return io::model_line(json);
}

void report_points(Report& report, const io::Crosscheck& check, int dim) {
  report.warn(io::scan_warnings(check.classical));
  report.warn(io::scan_warnings(check.mean_field));
  report.warn(io::scan_warnings({check.axis}, check.monte_carlo));
  report["points"] = io::crosscheck_points_json(check);
  const MonteCarloResult& first = check.monte_carlo.front();
  report.add(fmt::format("Monte Carlo: {}^{} sites, {} replicas", first.size, dim, first.replicas));
  report.add(io::crosscheck_table(check, false));
  report.set_csv(io::crosscheck_table(check, true));
}

void set_up_crosscheck(Command& command) {
  const auto& model_flags = add_model_flags(command);
  const auto& axes = add_along_flag(command, {.least = 1, .most = 1});
  const auto& options = add_mc_flags(command, {.size = 6, .replicas = 16});
  auto& search = command.keep<TransitionSearch>();
  command.option("--sizes", search.scaling.sizes,
                 "Of the lattices for the Monte Carlo transitions");
  command.option("--effort", search.scaling.effort, "Scales the sweeps spent on those");
  command.flag("--no-scaling", search.skipped, "Do not look for the Monte Carlo transitions");
  const auto& run_flags =
      add_run_flags(command, {.may_change = {"--sizes", "--effort", "--no-scaling"}});
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    const Model model = model_flags.resolve(axes);
    Report report(output, model, axes);
    const Runner runner = run_flags.runner(report.progress(), model, axes);
    const ScanOptions scan{run_flags.threads, report.progress()};
    io::Crosscheck check;
    const Axis& axis = check.axis = axes[0];
    // First, since it has the most options to refuse.
    check.monte_carlo = monte_carlo_scan(model, axes, options, runner);
    check.classical = classical_scan(model, axes, scan);
    check.mean_field = mean_field_scan(model, axes, Sources::complex, scan);
    report_points(report, check, model.dim());

    const auto find = [&](const Model& solved, const Axis& range) {
      return mean_field_transitions(solved, range, Sources::complex, scan);
    };
    check.mean_field_transitions = find(model, axis);
    add_level_errors(report, check.mean_field_transitions, model, axis, model_flags, find);
    report["transitions"] = io::transitions_json(check.mean_field_transitions);
    add_transitions(report, "Transitions in mean field",
                    with_truncation_errors(check.mean_field_transitions, model_flags), axis);
    if (!search.skipped) {
      search.scaling.seed = options.seed;
      auto found =
          monte_carlo_transitions(model, {axis.name, axis.from, axis.to}, search.scaling, runner);
      check.monte_carlo_transitions =
          with_truncation_errors(io::transitions_of(found.studies), model_flags);
      for (std::size_t k = 0; k < found.studies.size(); ++k)
        found.studies[k].transition = check.monte_carlo_transitions[k];
      report.warn(found.warnings);
      report["mc_transitions"] = io::studies_json(found.studies);
      add_transitions(report,
                      fmt::format("Transitions in Monte Carlo, from sizes {}",
                                  fmt::join(search.scaling.sizes, ", ")),
                      check.monte_carlo_transitions, axis);
    }
    report_spatial_orders(report, check.mean_field_transitions, model_flags);
    report.set_plot([&](const auto& path) {
      io::draw(io::crosscheck_figure(check, short_title(model, axes)), path);
    });
    report.finish();
  });
}

const Registration crosscheck_command(
    "crosscheck", "Classical, mean-field and Monte Carlo results side by side",
    "polyakov crosscheck --nt 2 --along beta=5:7:21 --plot crosscheck.svg", set_up_crosscheck);

}  // namespace
}  // namespace polyakov::cli
