#pragma once

#include <algorithm>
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
inline KnotPosition knot_position(const MulticanonicalWeights& weights, double q) {
  const auto intervals = static_cast<int>(weights.values.size()) - 1;
  const double scaled = (q - weights.from) * (intervals / (weights.to - weights.from));
  const double place = std::min<double>(std::max(0.0, scaled), intervals);
  const int below = std::min(static_cast<int>(place), intervals - 1);
  return {static_cast<std::size_t>(below), place - below};
}

/// The same as weights(q), for inner loops.
inline double weight_at(const MulticanonicalWeights& weights, double q) {
  const auto [below, fraction] = knot_position(weights, q);
  return weights.values[below] + fraction * (weights.values[below + 1] - weights.values[below]);
}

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
