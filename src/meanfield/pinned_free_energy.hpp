#pragma once

#include <complex>

#include "meanfield/free_energy.hpp"

namespace polyakov {

/// The least free energy of a uniform state with this mean loop, without the action's constant.
/// The other means are relaxed from three distributions: flat, peaked, and shared by the corners.
double pinned_free_energy(const FreeEnergy& energy, std::complex<double> loop);

}  // namespace polyakov
