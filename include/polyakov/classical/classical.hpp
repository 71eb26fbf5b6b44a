#pragma once

#include "polyakov/model/model.hpp"
#include "polyakov/phase/phase.hpp"

namespace polyakov {

struct ClassicalState : Ordering {
  double action = 0;  ///< per site
  /// Another minimum, not an image under Z(3), conjugation or a swap of sublattices, is as low.
  bool degenerate = false;
};

/// The global minimum of the action over fields that are constant on each of two sublattices.
/// Of degenerate minima it returns a uniform one if there is one, and then the most symmetric.
ClassicalState classical_minimum(const Model& model);

}  // namespace polyakov
