#pragma once

#include <vector>

#include "polyakov/stats/estimate.hpp"

namespace polyakov::stats {

struct LinearFit {
  /// Their errors grow by sqrt(chi_squared / freedom) where that exceeds 1.
  std::vector<Estimate> coefficients;
  double chi_squared = 0;
  int freedom = 0;
};

/// Weighted least squares for  data[i] = sum_k c_k rows[i][k]  with independent data. Where the
/// data do not determine the coefficients, their errors are infinite.
LinearFit fit_linear(const std::vector<std::vector<double>>& rows,
                     const std::vector<Estimate>& data);

}  // namespace polyakov::stats
