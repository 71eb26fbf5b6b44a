#include "cli/reweighting_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/mc_report.hpp"
#include "cli/saved_model.hpp"
#include "io/mc_output.hpp"
#include "io/plot/mc_figures.hpp"
#include "polyakov/error.hpp"
#include "polyakov/mc/reweighting.hpp"

namespace polyakov::cli {
namespace {

/// Reweighting needs one lattice, and independent runs with one set of weights each.
void keep_poolable(SavedRun& saved) {
  auto& simulations = saved.simulations;
  if (simulations.front().size != simulations.back().size) {
    throw InputError(fmt::format("the run has sizes from {} to {}; choose one with --size",
                                 simulations.front().size, simulations.back().size));
  }
  std::ranges::stable_sort(simulations, {}, [](const auto& item) { return -item.most_sweeps; });
  std::vector<run::SavedSimulation> kept;
  for (const auto& simulation : simulations) {
    const auto overlaps = [&](const auto& other) { return other.shares_streams(simulation); };
    if (std::ranges::any_of(kept, overlaps)) continue;
    std::map<std::string, std::vector<std::string>> by_weights;
    for (const auto& key : simulation.keys) {
      by_weights[simulation.has_weights ? run::request_of(key) : ""].push_back(key);
    }
    for (const auto& [request, keys] : by_weights) kept.emplace_back(simulation).keys = keys;
  }
  simulations = std::move(kept);
}

Model reweighting_model(const SavedRun& saved, const Parameters& set,
                        const std::vector<Axis>& along) {
  const auto is_along = [&](const std::string& name) {
    return std::ranges::count(along, name, &Axis::name) > 0;
  };
  for (const auto& [name, value] : set) {
    if (!is_along(name)) continue;
    throw InputError(fmt::format("parameter '{}' is in both --set and --along", name));
  }
  for (const auto& name : saved.varying_parameters()) {
    if (is_along(name) || set.contains(name)) continue;
    throw InputError(
        fmt::format("the run has many values of {0}; reweight to one with --set "
                    "{0}=VALUE, or choose one with --at",
                    name));
  }
  auto ranges = along;
  for (const auto& [name, value] : set) ranges.push_back({name, value, value});
  return saved_model(saved.reader.header(), ranges)
      .with(saved.simulations.front().parameters)
      .with(set);
}

void report_reweighted(Report& report, int size, const std::vector<Axis>& axes,
                       const std::vector<ReweightedResult>& reweighted) {
  // As results of simulations, for their tables and figures.
  std::vector<MonteCarloResult> results(reweighted.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    results[i].observables = reweighted[i].observables;
    results[i].size = size;
    results[i].reliable = reweighted[i].reliable;
    results[i].warnings = reweighted[i].warnings;
  }
  report.warn(io::scan_warnings(axes, results));
  const auto points = grid_points(axes);
  std::vector<std::string> parameters;
  for (const Axis& axis : axes) parameters.push_back(axis.name);
  const auto table = [&](bool complete) {
    const auto measured = io::measured_columns(results, complete);
    auto columns = parameters;
    columns.insert(columns.end(), measured.begin(), measured.end());
    columns.insert(columns.end(), {"effective_samples", "reliable"});
    io::Table made(columns);
    for (std::size_t i = 0; i < results.size(); ++i) {
      auto row = parameter_cells(points[i], parameters);
      for (const auto& name : measured) row.push_back(io::observable_cell(results[i], name));
      row.insert(row.end(), {std::llround(reweighted[i].effective_samples), results[i].reliable});
      made.add_row(std::move(row));
    }
    return made;
  };
  report.set_plot([=](const auto& path) {
    io::draw(io::monte_carlo_figure(results, axes, {}, "Reweighted"), path);
  });
  report.set_csv(table(true));
  report.add(axes.empty() ? io::observable_table(results.front()) : table(false));
  for (std::size_t i = 0; i < results.size(); ++i) {
    io::Json point{{"reliable", results[i].reliable},
                   {"effective_samples", reweighted[i].effective_samples},
                   {"observables", io::monte_carlo_json(results[i])["observables"]}};
    if (axes.empty()) return report.merge(point);
    point.update({{"set", points[i]}, {"warnings", results[i].warnings}});
    report["points"].push_back(std::move(point));
  }
}

}  // namespace

void report_reweighting(SavedRun& saved, const Parameters& set, const std::vector<Axis>& along,
                        const AnalysisFlags& flags) {
  keep_poolable(saved);
  const Model model = reweighting_model(saved, set, along);
  std::vector<Couplings> targets;
  for (const auto& point : grid_points(along)) targets.push_back(model.with(point).couplings());

  io::Json description = io::model_json(model, along);
  if (saved.model.contains("file")) description["file"] = saved.model["file"];
  Report report(flags.output, description);
  report.warn(model.warnings());
  report.warn(saved.warnings);
  const auto runs = saved.analyse(flags.cut, flags.threads, report.progress());
  report.merge({{"size", runs.front().size}, {"reweighted_from", runs.size()}});
  report.add(fmt::format("size {}, reweighted from {} simulation{}", runs.front().size, runs.size(),
                         runs.size() == 1 ? "" : "s"));
  report_reweighted(report, runs.front().size, along, reweight(runs, targets));
  report.finish();
}

}  // namespace polyakov::cli
