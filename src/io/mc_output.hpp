#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "io/table.hpp"
#include "polyakov/mc/monte_carlo.hpp"

namespace polyakov::io {

/// `mean`, `error`, and `tau_int` if there is one.
Json estimate_json(const Estimate& estimate);
Json monte_carlo_json(const MonteCarloResult& result);

/// What was run and how, in a line or two.
std::string monte_carlo_summary(const MonteCarloResult& result);
/// One row for each observable and operator.
Table observable_table(const MonteCarloResult& result);
/// The names of the main observables or, if `complete`, of all observables and operators.
std::vector<std::string> measured_columns(const std::vector<MonteCarloResult>& results,
                                          bool complete);
/// One row for each of grid_points(axes). Unless `complete`, only the main observables.
Table monte_carlo_scan_table(const std::vector<Axis>& axes,
                             const std::vector<MonteCarloResult>& results, bool complete);

/// An empty cell for an observable that the result lacks.
Cell observable_cell(const MonteCarloResult& result, const std::string& name);
/// The warnings of all points, each with its place.
std::vector<std::string> scan_warnings(const std::vector<Axis>& axes,
                                       const std::vector<MonteCarloResult>& results);

}  // namespace polyakov::io
