#pragma once

#include "landscape/stationary.hpp"

namespace polyakov {

/// Newton descent among the points that have all the symmetries of the start. The result is a
/// minimum among those, and may be unstable against breaking one. Its own symmetries are exact:
/// where it ends in a flat region about a stable, more symmetric point, that point is returned.
Stationary descend(Landscape& landscape, const Vector& start);

}  // namespace polyakov
