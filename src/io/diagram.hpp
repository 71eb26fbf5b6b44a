#pragma once

#include "io/json.hpp"
#include "io/table.hpp"
#include "polyakov/phase/boundaries.hpp"
#include "polyakov/phase/potential.hpp"

/// Phase diagrams and potentials as JSON and tables.
namespace polyakov::io {

/// `lines`, `special_points` and `regions`.
Json diagram_json(const PhaseDiagram& diagram);

/// One row for each line, with its two ends.
Table line_table(const PhaseDiagram& diagram, const Axis& x, const Axis& y);
Table special_point_table(const PhaseDiagram& diagram, const Axis& x, const Axis& y);
/// One row for each point of each line, then one for each special point.
Table boundary_point_table(const PhaseDiagram& diagram, const Axis& x, const Axis& y);

/// `re`, `im`, and `values` as one list for each of `re`.
Json potential_json(const MeanFieldPotential& potential);
/// One row for each point that has a value.
Table potential_table(const MeanFieldPotential& potential, bool real_axis_only);

}  // namespace polyakov::io
