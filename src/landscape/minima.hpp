#pragma once

#include <vector>

#include "landscape/stationary.hpp"

namespace polyakov {

/// The local minima below the starts, saddles being left in every direction that symmetry singles
/// out. They come by rising energy, without images. Of degenerate ground states the first is
/// uniform if possible, then most symmetric. Throws std::runtime_error if a descent that did not
/// converge went lower than all that did.
std::vector<Stationary> minima_from(Landscape& landscape, const std::vector<Vector>& starts);

/// The same from the landscape's own starts: the first is the global minimum.
std::vector<Stationary> all_minima(Landscape& landscape);

/// Whether two stationary points are one, up to symmetry.
bool same_state(const Landscape& landscape, const Stationary& first, const Stationary& second);

}  // namespace polyakov
