#pragma once

#include <functional>
#include <string>
#include <vector>

#include "action/formula.hpp"
#include "polyakov/expansion/spatial.hpp"
#include "polyakov/expansion/wilson.hpp"

namespace polyakov {

/// The gauge theory at beta is modelled by the ladder weight at beta'(beta).
struct LadderMap {
  /// Smooth, free of CLN, and safe on any thread. |beta'| must peak at an end of the range.
  std::function<Dual(Dual beta)> ladder_beta;
  Provenance facts;  ///< join those of the model
  std::vector<std::string> warnings;
};

/// The options have been checked, except for `spatial`.
LadderMap ladder_map(const WilsonOptions& options);

SpatialOptions spatial_options(const WilsonOptions& options);

/// Rounded for the provenance, where an estimate of an error needs no more.
double two_digits(double value);

}  // namespace polyakov
