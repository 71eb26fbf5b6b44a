#pragma once

#include <optional>
#include <string>
#include <vector>

#include "polyakov/mc/monte_carlo.hpp"
#include "stats/ensemble.hpp"

namespace polyakov::mc {

/// One observable with all that bears on whether its error can be believed.
struct Evidence {
  std::string name;
  Estimate* estimate = nullptr;                       ///< in the result
  std::optional<stats::Ensemble::Variance> variance;  ///< if it is a plain mean
  double slowest_tau = 0.5;                           ///< in sweeps, whatever the samples' weights
  double start_difference = 0;  ///< ordered against disordered starts, in standard errors
  double early_difference = 0;  ///< the first tenth of the run against the rest, likewise
  double spread = 0;            ///< between parts of the run
};

/// Warns of each fault that the evidence shows, and widens the errors that it touches to the
/// spread. `sweeps` is the mean length of a replica.
void assess(const std::vector<Evidence>& evidence, double sweeps, MonteCarloResult& result);

}  // namespace polyakov::mc
