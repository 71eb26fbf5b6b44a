#pragma once

#include "io/plot/figure.hpp"
#include "polyakov/phase/boundaries.hpp"
#include "polyakov/phase/potential.hpp"

namespace polyakov::io {

/// First-order lines solid, continuous ones dashed and crossovers dotted, in colour where they
/// bound an off-axis phase; with the special points and the names of the phases. A caller may add
/// a colour map or further series.
Panel diagram_panel(const PhaseDiagram& diagram, const Axis& x, const Axis& y);

/// u(L) over the target space, if the sources were complex, and along the real axis; with the
/// ground state and the metastable ones.
Figure potential_figure(const MeanFieldPotential& potential, const MeanFieldResult& result,
                        const std::string& title);

}  // namespace polyakov::io
