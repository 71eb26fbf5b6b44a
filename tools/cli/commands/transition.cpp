#include <algorithm>

#include "cli/command.hpp"
#include "cli/field_flags.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "cli/run_flags.hpp"
#include "cli/scaling_flags.hpp"
#include "cli/spatial_transitions.hpp"
#include "io/plot/states.hpp"
#include "io/scaling_output.hpp"
#include "io/transitions.hpp"
#include "polyakov/phase/find_transitions.hpp"

namespace polyakov::cli {
namespace {

struct FieldSearch {
  std::string method = "meanfield";
  Sources sources = Sources::complex;
  ScanOptions options;
};

/// The classical or mean-field transitions. Also sets the report's plot and warnings.
std::vector<Transition> field_transitions(Report& report, const Model& model, Axis segment,
                                          const ModelFlags& flags, const FieldSearch& search) {
  const auto title = report_method(report, search.method, search.sources);
  const bool classical = search.method == "classical";
  const auto find = [&](const Model& solved, const Axis& range) {
    return classical ? classical_transitions(solved, range, search.options)
                     : mean_field_transitions(solved, range, search.sources, search.options);
  };
  auto transitions = find(model, segment);
  add_level_errors(report, transitions, model, segment, flags, find);
  if (search.sources == Sources::real) {
    auto places = grid_points({{segment.name, segment.from, segment.to, 33}});
    for (const auto& transition : transitions) places.push_back({{segment.name, transition.at}});
    warn_if_undercut(report, model, places, search.options.threads);
  }
  segment.points = std::max(segment.points, 301);
  report.set_plot([=](const auto& path) {
    const auto states =
        classical
            ? io::orderings(classical_scan(model, {segment}, search.options))
            : io::orderings(mean_field_scan(model, {segment}, search.sources, search.options));
    io::draw({title, {io::order_parameter_panel(states, segment, transitions)}}, path);
  });
  return transitions;
}

void tabulate_transitions(Report& report, const std::vector<Transition>& transitions,
                          const Axis& segment) {
  const auto table = io::transitions_table(transitions, segment.name);
  report.set_csv(table);
  report.add(transitions.empty() ? "no transition on this segment" : table.text());
}

void set_up_transition(Command& command) {
  auto& search = command.keep<FieldSearch>();
  command.option("--method", search.method, "How to solve the model")
      .choices({"classical", "meanfield", "mc"});
  const auto& model_flags = add_model_flags(command);
  const auto& asked = add_along_flag(command, {.least = 1, .most = 1, .points = false});
  const auto& sources = add_sources_flag(command, &search.method);
  const auto& scaling = add_scaling_flags(command, search.method);
  const auto& run_flags = add_run_flags(command, {.may_change = {"--sizes", "--effort"}});
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    const std::vector axes{usable_segment(asked[0], model_flags)};
    const Model model = model_flags.resolve(axes);
    Report report(output, model, axes);
    warn_if_cut(report, asked[0], axes[0]);
    std::vector<Transition> transitions;
    if (search.method == "mc") {
      const Runner runner = run_flags.runner(report.progress(), model, axes);
      const auto found = monte_carlo_transitions(model, axes[0], scaling, runner);
      report_method(report, search.method, sources);
      report["seed"] = scaling.seed;
      transitions = io::transitions_of(found.studies);
      tabulate_transitions(report, with_truncation_errors(transitions, model_flags), axes[0]);
      report_studies(report, found, axes[0]);
    } else {
      run_flags.refuse_file("--method " + search.method);
      search.sources = sources;
      search.options = {run_flags.threads, report.progress()};
      transitions = field_transitions(report, model, axes[0], model_flags, search);
      report["transitions"] = io::transitions_json(transitions);
      tabulate_transitions(report, with_truncation_errors(transitions, model_flags), axes[0]);
    }
    report_spatial_orders(report, transitions, model_flags);
    report.finish();
  });
}

const Registration transition_command(
    "transition", "Find every transition on a segment, with its order",
    "polyakov transition --method meanfield --along lambda10=-0.2:0.25\n"
    "polyakov transition --method classical --set lambda21=1 --along lambda10=-8:0\n"
    "polyakov transition --nt 2 --spatial 10 --along beta=4.9:5.2\n"
    "polyakov transition --method mc --along lambda10=-0.15:-0.12 --sizes 6,8,10",
    set_up_transition);

}  // namespace
}  // namespace polyakov::cli
