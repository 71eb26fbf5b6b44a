#pragma once

#include <vector>

#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "polyakov/phase/transition.hpp"

/// What --spatial adds to a search for transitions. Without it these functions change nothing.
namespace polyakov::cli {

/// The segment, cut to the range of beta in which the series can be used if it overlaps with it.
Axis usable_segment(Axis segment, const ModelFlags& flags);
void warn_if_cut(Report& report, const Axis& asked, const Axis& used);

/// With the truncation error of the series added to each error, in quadrature.
std::vector<Transition> with_truncation_errors(std::vector<Transition> transitions,
                                               const ModelFlags& flags);

/// Completes the report's `transitions`, and adds a table of where each order puts them. Takes the
/// transitions as the solver gave them.
void report_spatial_orders(Report& report, const std::vector<Transition>& transitions,
                           const ModelFlags& flags);

}  // namespace polyakov::cli
