#pragma once

#include <optional>

#include "polyakov/scaling/transitions.hpp"

namespace polyakov::scaling {

/// What is known of a transition beside its sizes' results.
struct Circumstances {
  int dim = 3;
  bool breaks_symmetry = false;
  bool changes_phase = false;
  bool has_cubic_term = false;       ///< the symmetry allows one in the order parameter
  std::optional<double> level = {};  ///< of the cumulant, in each size's `level`
};

/// Decides the order from the reliable sizes, and fills in the reason and all numbers of the
/// transition. There is at least one size.
void give_verdict(ScalingStudy& study, const Circumstances& circumstances);

}  // namespace polyakov::scaling
