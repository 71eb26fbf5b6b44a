#pragma once

#include <valarray>

#include "polyakov/stats/estimate.hpp"

namespace polyakov::stats {

/// A number from all the data, followed by the same number without each block of the data in turn.
/// Arithmetic on these is a jackknife.
using Resampled = std::valarray<double>;

/// The error is infinite if leaving out some block leaves the number undefined.
Estimate estimate_of(const Resampled& number);

}  // namespace polyakov::stats
