#pragma once

#include <vector>

namespace polyakov::stats {

/// Independent time series of one quantity; their lengths may differ.
using Replicas = std::vector<std::vector<double>>;

struct Autocorrelation {
  double error = 0;  ///< of the mean over all replicas; infinite for a single value
  double tau = 0.5;  ///< integrated autocorrelation time, in steps of the series
};

/// The Gamma method with automatic window (Wolff, Comput. Phys. Commun. 156 (2004) 143). Deviations
/// are taken from the mean of all replicas, so replicas that disagree show as a long tau. The cost
/// is the number of values times the window.
Autocorrelation gamma_method(const Replicas& series);

}  // namespace polyakov::stats
