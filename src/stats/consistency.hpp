#pragma once

#include <vector>

#include "stats/autocorrelation.hpp"

/// Checks of series of deviations, whose mean is zero, against the error claimed for that mean.
namespace polyakov::stats {

/// That error, or the one from the scatter of the replicas' means if they scatter more than it
/// allows at the 0.1 % level. This catches a weak, slow mode that lies beyond the window.
double error_allowing_for_scatter(const Replicas& deviations, double error);

/// The difference between the chosen replicas and the others, in standard errors; 0 if either
/// group is empty.
double group_difference(const Replicas& deviations, const std::vector<bool>& chosen, double error);

/// The same for the first `fraction` of each replica against the rest.
double early_difference(const Replicas& deviations, double fraction, double error);

/// The standard deviation between the means of the replicas' quarters: how far off any part of the
/// run may be, if they are not independent samples of one distribution.
double spread_of_parts(const Replicas& deviations);

}  // namespace polyakov::stats
