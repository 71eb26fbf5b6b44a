#pragma once

#include <optional>

#include "phase/crossing.hpp"

namespace polyakov {

/// Where a minimum stops being one on the way to `limit`. Nothing if it survives that far, or if
/// the model cannot be solved on the way.
std::optional<double> find_spinodal(const Path& path, const PathState& start, double limit,
                                    double tolerance);

}  // namespace polyakov
