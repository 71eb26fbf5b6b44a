#pragma once

#include <vector>

#include "polyakov/stats/estimate.hpp"

/// Fits in the size N. Each has a correction in a power of N that is not known. The
/// extrapolation grows with 1 / power, so the fit is repeated with half as much more and less of
/// that, and the larger change joins the error.
namespace polyakov::scaling {

struct SizeValue {
  double size = 0;
  Estimate value;
};

/// y = limit + a N^-power, from two sizes or more.
Estimate limit_of(const std::vector<SizeValue>& data, double power);

/// |y| = a N^exponent (1 + b N^-8/7), from three sizes or more. Where noise leaves b open, it is
/// held to 0 +- 2.
Estimate exponent_of(const std::vector<SizeValue>& data);
/// The same with no correction, between two sizes.
Estimate effective_exponent(const SizeValue& smaller, const SizeValue& larger);

struct FixedPoint {
  Estimate at;
  Estimate binder;
};
/// U_N(x) = U + b N^-8/7 + slope_N (x - at), from the places where each U_N is `level`.
FixedPoint fixed_point_of(const std::vector<SizeValue>& places, const std::vector<double>& slopes,
                          double level);

}  // namespace polyakov::scaling
