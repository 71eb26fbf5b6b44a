#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "io/table.hpp"
#include "polyakov/scaling/transitions.hpp"

namespace polyakov::io {

std::vector<Transition> transitions_of(const std::vector<ScalingStudy>& studies);

/// transitions_json(), each object with its `reason`, `variable` and `sizes`.
Json studies_json(const std::vector<ScalingStudy>& studies);

/// One row for each size, with the columns that some size has.
Table sizes_table(const ScalingStudy& study, const std::string& parameter);

/// "S to F at -0.13721(2), first order: the barrier ...".
std::string verdict_text(const ScalingStudy& study);

}  // namespace polyakov::io
