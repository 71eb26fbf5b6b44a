#pragma once

#include <vector>

#include "polyakov/group/irrep.hpp"

namespace polyakov {

inline constexpr Irrep trivial_irrep{0, 0};

/// Throws InputError for a label that is negative or above 100.
void require_valid_labels(Irrep irrep);

/// All irreps with p + q <= level, by rising level and then rising q.
std::vector<Irrep> irreps_up_to(int level);

/// The place of an irrep in irreps_up_to().
constexpr int irrep_index(Irrep irrep) { return irrep.level() * (irrep.level() + 1) / 2 + irrep.q; }

/// Calls visit(s) for each irrep s in irrep x (3 + 3bar).
template <class Visit>
void for_each_neighbour(Irrep irrep, Visit visit) {
  const auto [p, q] = irrep;
  for (const Irrep next :
       {Irrep{p + 1, q}, {p - 1, q + 1}, {p, q - 1}, {p, q + 1}, {p + 1, q - 1}, {p - 1, q}}) {
    if (next.p >= 0 && next.q >= 0) visit(next);
  }
}

}  // namespace polyakov
