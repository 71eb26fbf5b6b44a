#include "cli/mc_report.hpp"

#include "io/mc_output.hpp"

namespace polyakov::cli {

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
  report_points(report, grid_points(axes), results);
  report.add(io::monte_carlo_scan_table(axes, results, false));
}

void report_points(Report& report, const std::vector<Parameters>& points,
                   const std::vector<MonteCarloResult>& results) {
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
}

std::vector<io::Cell> parameter_cells(const Parameters& values,
                                      const std::vector<std::string>& names) {
  std::vector<io::Cell> cells;
  for (const auto& name : names) {
    cells.push_back(values.contains(name) ? io::Cell(values.at(name)) : io::Cell());
  }
  return cells;
}

}  // namespace polyakov::cli
