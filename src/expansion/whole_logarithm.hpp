#pragma once

#include <span>
#include <vector>

#include "action/formula.hpp"
#include "expansion/ladder_weights.hpp"
#include "model/definition.hpp"

namespace polyakov {

/// The ladder weight W(x, y) on a quadrature grid for each of the two loops.
class LadderGrid {
 public:
  struct Point {
    double measure = 0;  ///< Haar; 0 for the three centre elements, which come last
    int images = 0;      ///< under Z(3) and conjugation; 0 for all points of an orbit but one
    std::vector<double> basis;  ///< 1, then the features scaled to be orthonormal
  };

  /// Has the features up to `level`, and those of the weights. See alcove_angles() for `fineness`.
  LadderGrid(LadderWeights weights, int level, int fineness);

  const std::vector<Point>& points() const { return points_; }
  /// The t_r of each basis function, as far as there are weights; 0 for the first.
  std::vector<Dual> spectrum(Dual beta) const;
  /// -log W(x, y) for all y. Throws InputError where rounding leaves W too few digits.
  std::vector<Dual> link_row(const Point& x, std::span<const Dual> spectrum) const;

 private:
  LadderWeights weights_;
  std::vector<Point> points_;
};

/// The number of basis functions up to a level, the constant among them.
constexpr std::size_t basis_size(int level) { return (level + 1) * (level + 2) / 2; }

/// The projection of the whole logarithm on operators, as a smooth function of beta.
class WholeLogarithm {
 public:
  /// The model must have all features up to `level`, and only operators of the full symmetry.
  WholeLogarithm(const LadderWeights& weights, int level, const ModelDefinition& model);

  std::vector<Dual> couplings(Dual beta) const;

 private:
  LadderGrid grid_;
  std::size_t size_;
  /// A coupling is a weighted sum of the overlaps of the link term with pairs of basis functions.
  std::vector<std::vector<FeatureOperator::LinkEntry>> projectors_;
};

}  // namespace polyakov
