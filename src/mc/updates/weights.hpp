#pragma once

#include <span>

#include "polyakov/mc/weights.hpp"
#include "run/archive.hpp"

namespace polyakov::mc {

/// A place between the knots `below` and `below + 1`.
struct KnotPosition {
  std::size_t below;
  double fraction;
};
/// Values beyond the ends count as the ends.
KnotPosition knot_position(const MulticanonicalWeights& weights, double q);

/// The same function on other knots.
MulticanonicalWeights resampled(const MulticanonicalWeights& weights, double from, double to);

struct WeightsAtVolume {
  MulticanonicalWeights weights;
  double volume;
};

/// Weights for a larger lattice from log rho(q) = A(q) + C(q) V, through the last two of `known`.
/// From a single one it takes A = 0.
MulticanonicalWeights scaled_to_volume(std::span<const WeightsAtVolume> known, double volume);

void exchange(const run::Archive& archive, MulticanonicalWeights& weights);

}  // namespace polyakov::mc
