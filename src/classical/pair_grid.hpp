#pragma once

#include <vector>

#include "landscape/alcove.hpp"
#include "landscape/landscape.hpp"

namespace polyakov {

/// A grid on the target space, fine enough for the features of one model, on which the action of
/// every pair of loops can be compared.
class PairGrid {
 public:
  explicit PairGrid(const std::vector<Feature>& features);

  /// Torus coordinates of the pairs near which f_e.hopping.f_o + site.(f_e + f_o) has low minima.
  std::vector<Vector> low_pairs(const Matrix& hopping, const Vector& site,
                                const SymmetryGroup& symmetries) const;
  /// The typical size of each feature: its root mean square over the grid.
  const Vector& feature_sizes() const { return feature_sizes_; }

 private:
  std::vector<Eigen::Index> low_points(const Vector& heights, const SymmetryGroup& group) const;
  bool is_valley(const Vector& heights, Eigen::Index index) const;

  std::vector<AlcovePoint> points_;
  std::vector<std::complex<double>> loops_;
  Matrix features_;  ///< one row for each point
  Vector feature_sizes_;
};

}  // namespace polyakov
