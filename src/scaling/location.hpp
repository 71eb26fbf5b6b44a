#pragma once

#include <optional>

#include "scaling/coexistence.hpp"

namespace polyakov::scaling {

/// Where one run puts the pseudo-critical point.
struct Location {
  double x = 0;
  bool is_in_reach = false;  ///< if not, x is only where to look next
  std::optional<EqualWeights> two_peaks = {};
};

Location locate(const ReweightedRun& run);

/// All but what needs other sizes. The location is in reach.
SizeResult size_result(const ReweightedRun& run, const Location& location);

/// Where the Binder cumulant has this value.
std::optional<CumulantLevel> cumulant_level(const ReweightedRun& run, double binder);

/// Where the cumulants of two sizes are equal.
std::optional<Estimate> cumulant_crossing(const ReweightedRun& smaller,
                                          const ReweightedRun& larger);

}  // namespace polyakov::scaling
