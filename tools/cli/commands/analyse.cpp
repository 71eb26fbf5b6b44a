#include <fmt/format.h>

#include <cmath>

#include "cli/mc_report.hpp"
#include "cli/reweighting_report.hpp"
#include "cli/saved_run.hpp"
#include "cli/view_flags.hpp"
#include "io/mc_output.hpp"
#include "io/plot/figure.hpp"
#include "polyakov/error.hpp"

namespace polyakov::cli {
namespace {

/// The order parameters and their cumulants against one parameter, with a curve for each size.
io::Figure figure_by_size(const SavedRun& saved, const std::vector<MonteCarloResult>& results) {
  const std::string parameter = saved.varying_parameters().front();
  io::Figure figure{.title = "Monte Carlo", .columns = 2};
  for (const char* name : {"ell", "m", "binder_ell", "binder_m"}) {
    io::Panel panel{.x = {io::symbol_for(parameter)}, .y = {io::symbol_for(name)}};
    for (std::size_t i = 0; i < results.size(); ++i) {
      const auto estimate = results[i].observables.find(name);
      const Parameters& values = saved.simulations[i].parameters;
      if (estimate == results[i].observables.end() || !values.contains(parameter)) continue;
      const auto label = fmt::format("size {}", results[i].size);
      if (panel.series.empty() || panel.series.back().label != label) {
        panel.series.push_back(
            {.label = label, .stroke = io::Stroke::dotted, .marker = io::Marker::disc});
      }
      io::Series& series = panel.series.back();
      series.x.push_back(values.at(parameter));
      series.y.push_back(estimate->second.mean);
      series.y_error.push_back(std::isfinite(estimate->second.error) ? estimate->second.error : 0);
    }
    if (!panel.series.empty()) figure.panels.push_back(std::move(panel));
  }
  return figure;
}

/// For what is no whole scan or grid: an unfinished one, or the runs that a search has placed.
void report_scattered(Report& report, const SavedRun& saved,
                      const std::vector<MonteCarloResult>& results) {
  const auto parameters = saved.varying_parameters();
  const auto table = [&](bool complete) {
    const auto measured = io::measured_columns(results, complete);
    auto columns = parameters;
    columns.insert(columns.end(), {"size", "replicas", "sweeps"});
    columns.insert(columns.end(), measured.begin(), measured.end());
    columns.insert(columns.end(), {"algorithm", "reliable"});
    io::Table made(columns);
    for (std::size_t i = 0; i < results.size(); ++i) {
      auto row = parameter_cells(saved.simulations[i].parameters, parameters);
      row.insert(row.end(), {results[i].size, results[i].replicas, results[i].sweeps});
      for (const auto& name : measured) row.push_back(io::observable_cell(results[i], name));
      row.insert(row.end(), {label(results[i].algorithm), results[i].reliable});
      made.add_row(std::move(row));
    }
    return made;
  };
  report.warn(saved.warnings_of(results));
  report.set_csv(table(true));
  report.add(table(false));
  report_points(report, saved.varying_values(), results);
  report.set_plot([&](const auto& path) { io::draw(figure_by_size(saved, results), path); });
}

void analyse_as_run(SavedRun& saved, const AnalysisFlags& flags, const io::View& view) {
  const bool fills_grid = saved.fills_grid();
  const bool has_no_figure = !flags.output.plot.empty() && saved.varying_parameters().size() != 1;
  if (!fills_grid && (view.kind != io::View::Kind::summary || has_no_figure)) {
    throw InputError(
        fmt::format("these {} simulations are no whole scan or grid; for this view choose one with "
                    "--at and --size",
                    saved.simulations.size()));
  }
  require_visible(view, saved.simulations.front().size);
  Report report(flags.output, saved.model);
  report.warn(saved.warnings);
  const auto results = saved.analyse(flags.cut, flags.threads, report.progress());
  if (fills_grid) {
    report_simulations(report, saved.axes, results);
    report_view(report, flags.output, view, saved.axes, results);
  } else {
    report_scattered(report, saved, results);
  }
  report.finish();
}

void set_up_analyse(Command& command) {
  const auto& selection = add_selection_flags(command);
  const auto& set = add_set_flag(command);
  command.options().back().help = "Reweight to this value of a parameter; may be repeated";
  const auto& along = add_along_flag(command);
  command.options().back().help = "Reweight along this range; twice for a grid";
  auto& threads = command.keep<int>();
  add_threads_flag(command, threads);
  const auto& view = add_view_flags(command);
  const auto& output = add_output_flags(command, {.csv = true, .plot = true});
  command.on_run([&] {
    const AnalysisFlags flags{selection.cut, threads, output};
    SavedRun saved(selection);
    if (set.empty() && along.empty()) return analyse_as_run(saved, flags, view);
    if (command.given("--view")) throw InputError("--view shows samples, and not reweighted means");
    if (along.empty() && !output.plot.empty()) throw InputError("a reweighted plot needs --along");
    report_reweighting(saved, set, along, flags);
  });
}

const Registration analyse_command(
    "analyse", "Analyse a saved run again: with another cut, in part, or reweighted",
    "polyakov analyse run.h5 --cut 2000 --view history --plot history.svg\n"
    "polyakov analyse run.h5 --along lambda10=-0.14:-0.135:51 --csv curve.csv",
    set_up_analyse);

}  // namespace
}  // namespace polyakov::cli
