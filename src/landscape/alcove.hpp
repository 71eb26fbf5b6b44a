#pragma once

#include <complex>
#include <numbers>
#include <vector>

#include "model/symmetry.hpp"
#include "model/target_space.hpp"

namespace polyakov {

/// A point of the triangular grid on one Weyl chamber, which covers the target space once and has
/// all its symmetries. The gaps between the three eigenvalue angles are 2 pi / divisions times
/// i, j and divisions - i - j.
struct AlcovePoint {
  int i = 0;
  int j = 0;
  int divisions = 1;

  double first_angle() const { return 2 * std::numbers::pi * (2 * i + j) / (3 * divisions); }
  double second_angle() const { return 2 * std::numbers::pi * (j - i) / (3 * divisions); }
  std::complex<double> loop() const { return loop_from_angles(first_angle(), second_angle()); }
  bool on_boundary() const { return i == 0 || j == 0 || i + j == divisions; }
};

/// All points, the boundary included, with j running fastest.
inline std::vector<AlcovePoint> alcove_grid(int divisions) {
  std::vector<AlcovePoint> points;
  for (int i = 0; i <= divisions; ++i) {
    for (int j = 0; i + j <= divisions; ++j) points.push_back({i, j, divisions});
  }
  return points;
}

/// True for just one of the images of a loop under a group of LatticeSymmetry.
template <class Group>
bool represents_its_images(std::complex<double> loop, const Group& group) {
  const auto height = [](std::complex<double> point) { return point.real() + 0.1 * point.imag(); };
  for (const auto& symmetry : group) {
    if (height(symmetry.target(loop)) > height(loop) + 1e-12) return false;
  }
  return true;
}

}  // namespace polyakov
