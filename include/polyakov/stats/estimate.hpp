#pragma once

#include <optional>

namespace polyakov {

/// A sampled quantity with its standard error, which is infinite if the data cannot give one.
struct Estimate {
  double mean = 0;
  double error = 0;
  std::optional<double> tau_int = {};  ///< in sweeps; 1/2 for independent data
};

}  // namespace polyakov
