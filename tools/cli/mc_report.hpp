#pragma once

#include <string>
#include <vector>

#include "cli/report.hpp"
#include "polyakov/mc/monte_carlo.hpp"

namespace polyakov::cli {

/// The text, CSV, JSON and warnings of the simulations at grid_points(axes).
void report_simulations(Report& report, const std::vector<Axis>& axes,
                        const std::vector<MonteCarloResult>& results);

/// The JSON of simulations at any points.
void report_points(Report& report, const std::vector<Parameters>& points,
                   const std::vector<MonteCarloResult>& results);

/// The values of the named parameters, as the start of a row.
std::vector<io::Cell> parameter_cells(const Parameters& values,
                                      const std::vector<std::string>& names);

}  // namespace polyakov::cli
