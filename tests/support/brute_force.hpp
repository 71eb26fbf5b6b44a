#pragma once

#include <cstdint>

#include "polyakov/meanfield/meanfield.hpp"

/// Slow searches for the ground state that share nothing with the solvers but the features: no
/// derivatives, no symmetries, and another quadrature. Each returns the lowest energy it reached.
namespace polyakov::test {

/// Compass searches in the four eigenvalue angles, from random starts.
double brute_force_action(const Couplings& couplings, int starts, std::uint64_t seed);

/// From random distributions, each sublattice in turn takes the one that is best beside the other.
/// The square grid on the eigenvalue torus has `divisions` points a side.
double brute_force_free_energy(const Couplings& couplings, Sources sources, int divisions,
                               int starts, std::uint64_t seed);

/// How many random actions to compare on: `few`, or POLYAKOV_RANDOM_ACTIONS if that is set.
int random_action_count(int few);

}  // namespace polyakov::test
