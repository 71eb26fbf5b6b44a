#pragma once

#include <cln/rational.h>

#include <array>
#include <compare>
#include <vector>

#include "polyakov/group/irrep.hpp"

namespace polyakov::spatial {

/// One index of a tensor: it runs over the basis of an irrep, or over the dual of that basis.
struct Leg {
  Irrep irrep;
  bool dual = false;

  friend auto operator<=>(const Leg&, const Leg&) = default;
};

/// A basis state, with what the Lie algebra does to it.
struct BasisState {
  struct Raising {
    int root = 0;  ///< 0 for E12, 1 for E23
    int target = 0;
    cln::cl_RA amplitude;
  };

  std::array<int, 2> weight{};
  std::vector<Raising> raisings;
};

/// The Gelfand-Tsetlin basis or its dual. It is not normalised, which keeps all amplitudes
/// rational.
std::vector<BasisState> basis_of(const Leg& leg);

}  // namespace polyakov::spatial
