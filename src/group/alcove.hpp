#pragma once

#include <array>
#include <numbers>

#include "polyakov/group/irrep.hpp"

namespace polyakov {

/// The eigenvalue angles of one point of the trapezoid rule on the torus, less its Weyl images.
/// The points are labelled like the irreps with p + q <= fineness, and on them the characters of
/// those irreps are exactly orthonormal. The first character that is mistaken for one of level l
/// has level 2 fineness + 2 - l. Z(3) and conjugation permute (p, q, fineness - p - q).
inline std::array<double, 3> alcove_angles(Irrep point, int fineness) {
  const double step = 2 * std::numbers::pi / (3 * (fineness + 3));
  const auto [p, q] = point;
  return {step * (2 * p + q + 3), step * (q - p), -step * (p + 2 * q + 3)};
}

}  // namespace polyakov
