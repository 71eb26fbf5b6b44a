#pragma once

#include <vector>

#include "meanfield/free_energy.hpp"

namespace polyakov {

/// Sources near every basin of the free energy. Distributions all over the target space are put on
/// one sublattice, and the two then take turns to be the best answer to each other. That never
/// raises the free energy, costs no Hessian, and soon merges most of them.
std::vector<Vector> mean_field_starts(const FreeEnergy& energy);

}  // namespace polyakov
