#pragma once

#include <cstddef>

namespace polyakov {

/// Rows of a FeatureTable are padded to a multiple of the widest vector.
inline constexpr std::size_t table_padding = 32;

/// The features at the nodes of a quadrature rule.
struct FeatureTable {
  std::size_t features = 0;
  std::size_t nodes = 0;
  const double* values = nullptr;  ///< one feature after another
  const double* log_weights = nullptr;
};

/// Returns log of the sum over nodes of weight * exp(sources.f). Writes the mean of every feature
/// in that distribution, and the covariance matrix of the first `covariances` of them.
double table_moments(const FeatureTable& table, const double* sources, double* means,
                     std::size_t covariances, double* covariance);

}  // namespace polyakov
