#pragma once

#include <vector>

#include "phase/crossing.hpp"
#include "polyakov/phase/scan.hpp"

namespace polyakov {

/// The size against which a distance near `at` counts as small, on a segment of this length.
double magnitude_at(double at, double length);

/// Every change of the ground state between two places on a path, in order. Each of the cells is
/// halved until the state, its stability and its lead over every rival are smooth enough to exclude
/// a transition inside, or until one is located.
std::vector<Crossing> search_segment(const Path& path, double from, double to, int cells,
                                     const ScanOptions& options);

}  // namespace polyakov
