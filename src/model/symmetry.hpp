#pragma once

#include <complex>
#include <vector>

#include "model/target_space.hpp"
#include "polyakov/model/couplings.hpp"

namespace polyakov {

/// A symmetry of the target space: L -> z^rotation L, or its complex conjugate for a reflection.
struct TargetSymmetry {
  int rotation = 0;
  bool reflection = false;

  std::complex<double> operator()(std::complex<double> loop) const {
    const auto rotated = centre_elements[rotation] * loop;
    return reflection ? std::conj(rotated) : rotated;
  }
  friend bool operator==(const TargetSymmetry&, const TargetSymmetry&) = default;
};

/// The action S(g L). Entries that are zero but for rounding are set to zero.
Couplings transformed(const Couplings& couplings, TargetSymmetry g);

/// Those of the six that leave the action unchanged to rounding; the identity comes first.
std::vector<TargetSymmetry> target_symmetries(const Couplings& couplings);

}  // namespace polyakov
