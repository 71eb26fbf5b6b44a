#include "reproduce/grid.hpp"

#include "mc/simulate.hpp"

namespace polyakov::reproduce {

MonteCarloOptions grid_options(const Context& context) {
  return {.size = 8,
          .sweeps = context.choose(1000, 2000),
          .replicas = 2,
          .algorithm = Algorithm::cluster,
          .start = Start::split,
          .samples = 16};
}

MonteCarloOptions second_grid_options(const Context& context) {
  MonteCarloOptions options = grid_options(context);
  options.sweeps = context.choose(3000, 12000);
  ++options.seed;
  return options;
}

// A Binder cumulant is 1/3 for noise around zero and 2/3 for a fixed modulus.
Ordering sampled_ordering(const MonteCarloResult& result) {
  const auto mean = [&](const char* name) { return result.observables.at(name).mean; };
  constexpr double ordered = 0.58;
  Ordering state{.ell_r = mean("ell_r"), .m = mean("m"), .even = {}, .odd = {}};
  if (mean("binder_m") > ordered) {
    state.phase = Phase::antiferromagnetic;
  } else if (mean("binder_ell") > ordered) {
    state.phase = state.ell_r > 0 ? Phase::ferromagnetic : Phase::anti_centre;
  }
  return state;
}

const std::vector<MonteCarloResult>& simulate_grid(Context& context) {
  if (!context.grid.empty()) return context.grid;
  const Runner& runner = context.runner("diagram");
  auto runs =
      monte_carlo_scan(context.model(), {window_x, window_y}, grid_options(context), runner);
  const auto points = grid_points({window_x, window_y});
  std::vector<mc::Request> requests;
  std::vector<MonteCarloResult*> rough;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const auto& means = runs[k].observables;
    if (runs[k].reliable && std::max(means.at("ell_r").error, means.at("m").error) < rough_error)
      continue;
    requests.push_back({context.model().with(points[k]), second_grid_options(context)});
    rough.push_back(&runs[k]);
  }
  auto longer = mc::simulate(requests, runner.executor(), {"Monte Carlo, near the boundaries"});
  for (std::size_t k = 0; k < rough.size(); ++k) *rough[k] = std::move(longer[k]);
  return context.grid = std::move(runs);
}

}  // namespace polyakov::reproduce
