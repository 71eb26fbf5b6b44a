#pragma once

#include <vector>

#include "polyakov/model/model.hpp"

namespace polyakov::bench {

struct BaselineRun {
  std::vector<double> action;
  std::vector<double> ell;
  std::vector<double> m;
  double site_updates = 0;  ///< warm-up included
};

/// Metropolis as a textbook has it, for the five standard couplings in three dimensions: two
/// eigenvalue angles in double precision, libm, mt19937_64, characters kept for each site, one hit
/// tuned to 50 % acceptance, and a measurement after each sweep. A tenth as many sweeps warm it up.
BaselineRun run_baseline(const Parameters& couplings, int size, int sweeps);

}  // namespace polyakov::bench
