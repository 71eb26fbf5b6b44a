#pragma once

#include <map>
#include <string>

#include "polyakov/model/couplings.hpp"

namespace polyakov::test {

/// action, link, ell2 and, for an even size, m2 of a periodic chain, from the transfer matrix on
/// a grid of eigenvalue angles. The error falls exponentially with `grid`, a multiple of 3.
std::map<std::string, double> exact_chain(const Couplings& action, int size, int grid = 30);

}  // namespace polyakov::test
