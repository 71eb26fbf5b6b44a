#include "classical/feature_jets.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <vector>

#include "model/target_space.hpp"

namespace polyakov {
namespace {

/// A complex function with its derivatives by x, y, xx, xy and yy.
using Jet = Eigen::Array<std::complex<double>, 6, 1>;

Jet jet_product(const Jet& f, const Jet& g) {
  Jet product = f(0) * g + g(0) * f;
  product(0) = f(0) * g(0);
  product(3) += 2.0 * f(1) * g(1);
  product(4) += f(1) * g(2) + f(2) * g(1);
  product(5) += 2.0 * f(2) * g(2);
  return product;
}

double angle(TorusPoint point, std::complex<double> axis) {
  return point.real() * axis.real() + point.imag() * axis.imag();
}

Jet loop_jet(TorusPoint point) {
  Jet loop = Jet::Zero();
  for (const auto& axis : centre_elements) {
    const std::complex<double> x(0, axis.real());
    const std::complex<double> y(0, axis.imag());
    loop += std::polar(1.0, angle(point, axis)) * Jet{1.0, x, y, x * x, x * y, y * y};
  }
  return loop;
}

}  // namespace

TorusPoint torus_point(double first_angle, double second_angle) {
  return {first_angle, (first_angle + 2 * second_angle) / std::numbers::sqrt3};
}

TorusPoint shortest_copy(TorusPoint displacement) {
  // Round each angle to whole turns; if those do not sum to zero, undo the worst rounding.
  constexpr double turn = 2 * std::numbers::pi;
  std::array<double, 3> rest{};
  std::ranges::transform(centre_elements, rest.begin(), [&](const auto& axis) {
    const double turns = angle(displacement, axis) * (1 / turn);
    // std::rint would be a call into libm, in the innermost loop of all searches.
    return turns - static_cast<double>(static_cast<long>(turns + std::copysign(0.5, turns)));
  });
  const double excess = rest[0] + rest[1] + rest[2];
  if (excess > 0.5) *std::ranges::max_element(rest) -= 1;
  if (excess < -0.5) *std::ranges::min_element(rest) += 1;
  return torus_point(turn * rest[0], turn * rest[1]);
}

std::complex<double> loop_at(TorusPoint point) {
  return loop_from_angles(angle(point, centre_elements[0]), angle(point, centre_elements[1]));
}

Matrix feature_jets(std::span<const Feature> features, TorusPoint point) {
  // The recurrences of feature_values(), with jets in the place of numbers.
  int highest = 0;
  for (const auto& feature : features) highest = std::max(highest, feature.irrep.p);
  const Jet loop = loop_jet(point);
  std::vector<Jet> h(highest + 3, Jet::Zero());
  h[2](0) = 1;
  for (std::size_t n = 3; n < h.size(); ++n) {
    h[n] = jet_product(loop, h[n - 1]) - jet_product(loop.conjugate(), h[n - 2]) + h[n - 3];
  }
  Matrix jets(features.size(), 6);
  Eigen::Index row = 0;
  for (const auto& [irrep, imaginary] : features) {
    const Jet character = jet_product(h[irrep.p + 2], h[irrep.q + 2].conjugate()) -
                          jet_product(h[irrep.p + 1], h[irrep.q + 1].conjugate());
    for (int k = 0; k < 6; ++k)
      jets(row, k) = imaginary ? character(k).imag() : character(k).real();
    ++row;
  }
  return jets;
}

}  // namespace polyakov
