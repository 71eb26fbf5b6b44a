#pragma once

#include "benchmark/suite.hpp"
#include "polyakov/action/action.hpp"
#include "polyakov/mc/monte_carlo.hpp"

namespace polyakov::bench {

struct TimedSimulation {
  MonteCarloResult result;
  Cost cost;

  double nanoseconds_per_update() const {
    return 1e9 * cost.cpu_seconds / static_cast<double>(result.site_updates);
  }
};

/// All of it is timed: set-up, warm-up, measurements and analysis.
inline TimedSimulation time_simulation(const Model& model, const MonteCarloOptions& options,
                                       int threads = 1) {
  TimedSimulation timed;
  timed.cost =
      measure([&] { timed.result = monte_carlo(model, options, Runner({.threads = threads})); });
  return timed;
}

inline Model standard_model(const Parameters& couplings) {
  return compile(standard_action()).with(couplings);
}

}  // namespace polyakov::bench
