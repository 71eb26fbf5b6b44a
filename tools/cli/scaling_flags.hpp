#pragma once

#include <string>
#include <vector>

#include "cli/report.hpp"
#include "polyakov/scaling/transitions.hpp"

namespace polyakov::cli {

/// --sizes, --effort, --search-size and --seed, which apply only if the method is "mc".
const ScalingOptions& add_scaling_flags(Command& command, const std::string& method);

/// The transitions with the evidence for each, and their plot.
void report_studies(Report& report, const MonteCarloTransitions& found, const Axis& segment);

}  // namespace polyakov::cli
