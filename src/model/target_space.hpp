#pragma once

#include <array>
#include <complex>
#include <numbers>

namespace polyakov {

/// z^k for z = exp(2 pi i / 3).
inline constexpr std::array<std::complex<double>, 3> centre_elements{
    {{1, 0}, {-0.5, std::numbers::sqrt3 / 2}, {-0.5, -std::numbers::sqrt3 / 2}}};

/// L for the eigenvalues exp(i a), exp(i b) and exp(-i (a + b)).
inline std::complex<double> loop_from_angles(double a, double b) {
  return std::polar(1.0, a) + std::polar(1.0, b) + std::polar(1.0, -a - b);
}

/// The Haar density in the angles, normalised to a mean of 1 over the torus.
inline double haar_density(double a, double b) {
  const double sines = std::sin((a - b) / 2) * std::sin(a + b / 2) * std::sin(b + a / 2);
  return 32.0 / 3 * sines * sines;
}

/// ell_r: the real part after the centre rotation that brings L within 30 degrees of the real axis.
inline double rotated_real_part(std::complex<double> loop) {
  double best = 0;
  for (const auto& z : centre_elements) {
    const double real = z.real() * loop.real() - z.imag() * loop.imag();
    if (std::abs(real) > std::abs(best)) best = real;
  }
  return best;
}

}  // namespace polyakov
