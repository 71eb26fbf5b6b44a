#pragma once

#include <vector>

#include "phase/landau_expansion.hpp"

namespace polyakov {

/// Whether a line that stops here has left the window.
inline bool on_frame(Place place) { return distance_to_frame(place) < 1e-6; }

/// Locates and names the points where the lines end, and makes each line end just there.
std::vector<Junction> join_lines(const Plane& plane, std::vector<Trace>& traces);

}  // namespace polyakov
