#pragma once

#include <complex>
#include <span>

#include "landscape/linear_algebra.hpp"
#include "polyakov/model/couplings.hpp"

namespace polyakov {

/// A point w of the maximal torus: the eigenvalue angles are Re(w z^-k) for k = 0, 1, 2, so that
/// permuting them rotates or reflects the plane.
using TorusPoint = std::complex<double>;

TorusPoint torus_point(double first_angle, double second_angle);
/// The periodic copy of a displacement that is shortest.
TorusPoint shortest_copy(TorusPoint displacement);
std::complex<double> loop_at(TorusPoint point);

/// One row for each feature: its value and its derivatives by x, y, xx, xy and yy, for w = x + iy.
Matrix feature_jets(std::span<const Feature> features, TorusPoint point);

}  // namespace polyakov
