#pragma once

#include <vector>

#include "cli/reproduce/context.hpp"
#include "polyakov/mc/monte_carlo.hpp"

namespace polyakov::reproduce {

/// Monte Carlo at each of grid_points({x, y}); the results have only `observables` and `reliable`.
/// A run file would hold a gigabyte of chains, so these alone are saved, after each value of x.
std::vector<MonteCarloResult> simulate_grid(Context& context, const Axis& x, const Axis& y,
                                            const MonteCarloOptions& options);

}  // namespace polyakov::reproduce
