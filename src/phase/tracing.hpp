#pragma once

#include <array>
#include <vector>

#include "phase/crossing.hpp"
#include "phase/plane.hpp"

namespace polyakov {

/// A point of a boundary with the states on its two sides. The left one is the more symmetric, or F
/// at a crossover. Along a continuous line only the left one is kept up to date.
struct Front {
  Place place;
  TransitionOrder order = TransitionOrder::undecided;
  PathState left;
  PathState right;
  double separation = 0;  ///< the distance between the states of a first-order line
};

Front make_front(const Plane& plane, Place place, const Crossing& crossing);

/// Whether two fronts could belong to one line.
bool same_kind(const Front& first, const Front& second);

/// Whether this is a crossover so near to a continuous line that it cannot be followed on its own.
inline bool hugs_a_transition(const Front& front) {
  return front.order == TransitionOrder::crossover && front.left.state.stability < 1e-5;
}

struct Trace {
  Front seed;
  std::vector<Place> places;
  std::array<Front, 2> ends;  ///< at the first and at the last place
  bool closed = false;
};

/// Follows a boundary both ways by prediction and correction, for as long as its states keep their
/// kind and no other is lower. The steps then shrink until the end is found to rounding.
Trace trace_boundary(const Plane& plane, const Front& seed, int threads);

/// The distance from a place to the line. With `slack`, less how far the true curve can bulge from
/// the chords.
double distance_to(const Trace& trace, Place place, bool slack = false);

}  // namespace polyakov
