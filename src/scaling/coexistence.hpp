#pragma once

#include <optional>

#include "scaling/reweighted_run.hpp"

namespace polyakov::scaling {

struct EqualWeights {
  Estimate at;
  Coexistence coexistence;
  double low_peak = 0;  ///< of the variable
  double high_peak = 0;
};

/// The distribution of the variable at x, over the range of the samples.
Histogram distribution(const ReweightedRun& run, double x);

/// Where two peaks that show at x have weights in the ratio of their phases' degeneracies, which
/// differs from the transition by exponentially small terms. Nothing unless the minimum between
/// the peaks is significant.
std::optional<EqualWeights> equal_weights(const ReweightedRun& run, double x);

}  // namespace polyakov::scaling
