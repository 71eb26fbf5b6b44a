#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "polyakov/group/irrep.hpp"

namespace polyakov {

/// The real or imaginary part of a nontrivial character with p >= q (p > q if imaginary).
struct Feature {
  Irrep irrep;
  bool imaginary = false;

  friend constexpr auto operator<=>(const Feature&, const Feature&) = default;
};

/// An action at one point of its parameters, as plain numbers. With f the vector of features,
///   S = sum over links of f(x).K.f(y) + sum over sites of (site.f(x) + constant).
struct Couplings {
  int dim = 3;
  std::vector<Feature> features;
  std::vector<double> hopping;  ///< K: symmetric, one row after another
  std::vector<double> site;
  double constant = 0;

  std::size_t size() const { return features.size(); }
  double hop(std::size_t a, std::size_t b) const { return hopping[a * size() + b]; }

  /// f(x).K.f(y) for the loops L(x) = x and L(y) = y.
  double link_term(std::complex<double> x, std::complex<double> y) const;
  /// site.f(x) + constant.
  double site_term(std::complex<double> x) const;
};

}  // namespace polyakov
