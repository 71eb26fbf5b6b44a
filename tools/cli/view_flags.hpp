#pragma once

#include <vector>

#include "cli/report.hpp"
#include "io/histogram_output.hpp"

namespace polyakov::cli {

/// --view and --bins. Neither changes a simulation.
const io::View& add_view_flags(Command& command);

/// Throws InputError if a lattice of this size has nothing to show in the view.
void require_visible(const io::View& view, int size);

/// Sets the plot of the results at grid_points(axes), which must outlive the report's finish().
/// Unless the view is the summary it also sets the CSV, and adds any `histogram` to the JSON that
/// is already there.
void report_view(Report& report, const OutputFlags& output, const io::View& view,
                 const std::vector<Axis>& axes, const std::vector<MonteCarloResult>& results);

}  // namespace polyakov::cli
