#pragma once

#include <vector>

#include "polyakov/mc/monte_carlo.hpp"
#include "reproduce/context.hpp"

namespace polyakov::reproduce {

MonteCarloOptions grid_options(const Context& context);
/// For the points whose first run is not reliable, or has this error in ell_r or m.
MonteCarloOptions second_grid_options(const Context& context);
inline constexpr double rough_error = 0.02;

/// Monte Carlo at each of grid_points({window_x, window_y}).
const std::vector<MonteCarloResult>& simulate_grid(Context& context);

/// The phase that a result's Binder cumulants show, with its ell_r and m.
Ordering sampled_ordering(const MonteCarloResult& result);

}  // namespace polyakov::reproduce
