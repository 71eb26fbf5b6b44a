#pragma once

#include <compare>

namespace polyakov {

/// An irreducible representation of SU(3), by its Dynkin labels: {1, 0} is the triplet.
struct Irrep {
  int p = 0;
  int q = 0;

  constexpr int dimension() const { return (p + 1) * (q + 1) * (p + q + 2) / 2; }
  constexpr Irrep conjugate() const { return {q, p}; }
  constexpr int level() const { return p + q; }
  /// k in {0, 1, 2} such that the character gains z^k under the centre rotation L -> z L.
  constexpr int triality() const { return (p + 2 * q) % 3; }

  friend constexpr auto operator<=>(const Irrep&, const Irrep&) = default;
};

}  // namespace polyakov
