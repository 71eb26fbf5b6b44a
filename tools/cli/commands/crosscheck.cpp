#include "io/crosscheck.hpp"

#include <fmt/core.h>

#include "cli/mc_flags.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "cli/run_flags.hpp"
#include "io/mc_output.hpp"
#include "io/transitions.hpp"
#include "polyakov/phase/find_transitions.hpp"

namespace polyakov::cli {
namespace {

void add_transitions(Report& report, const std::string& method,
                     const std::vector<Transition>& transitions, const Axis& axis) {
  report.add(transitions.empty()
                 ? method + ": no transition"
                 : method + ":\n" + io::transitions_table(transitions, axis.name).text());
}

void set_up_crosscheck(Command& command) {
  const auto& model_flags = add_model_flags(command);
  const auto& axes = add_along_flag(command, {.least = 1, .most = 1});
  const auto& options = add_mc_flags(command, {.size = 8, .sweeps = 4000, .replicas = 16});
  const auto& run_flags = add_run_flags(command);
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    const Model model = model_flags.resolve(axes);
    Report report(output, model, axes);
    const Runner runner = run_flags.runner(report.progress(), model, axes);
    const ScanOptions scan{run_flags.threads, report.progress()};
    io::Crosscheck check;
    check.axis = axes[0];
    // First, since it has the most options to refuse.
    check.monte_carlo = monte_carlo_scan(model, axes, options, runner);
    check.classical = classical_scan(model, axes, scan);
    check.mean_field = mean_field_scan(model, axes, Sources::complex, scan);
    check.mean_field_transitions = mean_field_transitions(model, axes[0], Sources::complex, scan);

    report.warn(io::scan_warnings(check.classical));
    report.warn(io::scan_warnings(check.mean_field));
    report.warn(io::scan_warnings(axes, check.monte_carlo));
    report["transitions"] = io::transitions_json(check.mean_field_transitions);
    report["points"] = io::crosscheck_points_json(check);
    report.add(fmt::format("Monte Carlo on {}^{} sites with {} replicas", options.size, model.dim(),
                           check.monte_carlo.front().replicas));
    report.add(io::crosscheck_table(check, false));
    report.set_csv(io::crosscheck_table(check, true));
    add_transitions(report, "mean field", check.mean_field_transitions, axes[0]);
    report.set_plot([&](const auto& path) {
      io::draw(io::crosscheck_figure(check, report.model_line()), path);
    });
    report.finish();
  });
}

const Registration crosscheck_command(
    "crosscheck", "Classical, mean-field and Monte Carlo results side by side",
    "polyakov crosscheck --nt 2 --along beta=5:7:21 --plot crosscheck.svg", set_up_crosscheck);

}  // namespace
}  // namespace polyakov::cli
