#pragma once

#include <string>

#include "polyakov/mc/monte_carlo.hpp"
#include "stats/ensemble.hpp"

namespace polyakov::mc {

/// Of an observable that is a plain mean, or of an operator, from the kept samples alone.
stats::Ensemble::Variance sample_variance(const TimeSeries& series, const std::string& name);

}  // namespace polyakov::mc
