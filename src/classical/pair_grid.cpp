#include "classical/pair_grid.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "classical/feature_jets.hpp"
#include "model/features.hpp"

namespace polyakov {
namespace {

/// A multiple of 6, so that the grid holds L = 0 and the anti-centre elements.
int grid_divisions(const std::vector<Feature>& features) {
  int level = 0;
  for (const auto& feature : features) level = std::max(level, feature.irrep.level());
  return 6 * std::clamp(3 + level / 2, 4, 16);
}

Vector pair_coordinates(const AlcovePoint& even, const AlcovePoint& odd) {
  const TorusPoint first = torus_point(even.first_angle(), even.second_angle());
  const TorusPoint second = torus_point(odd.first_angle(), odd.second_angle());
  return Eigen::Vector4d(first.real(), first.imag(), second.real(), second.imag());
}

}  // namespace

PairGrid::PairGrid(const std::vector<Feature>& features)
    : points_(alcove_grid(grid_divisions(features))), features_(points_.size(), features.size()) {
  for (const auto& point : points_) {
    const auto values = feature_values(features, point.loop());
    features_.row(std::ssize(loops_)) = Vector::Map(values.data(), std::ssize(values));
    loops_.push_back(point.loop());
  }
  feature_sizes_ = features_.colwise().norm() / std::sqrt(points_.size());
}

bool PairGrid::is_valley(const Vector& heights, Eigen::Index index) const {
  constexpr std::array<std::pair<int, int>, 6> steps{
      {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}}};
  const AlcovePoint& centre = points_[index];
  return std::ranges::all_of(steps, [&](const auto& step) {
    const int i = centre.i + step.first;
    const int j = centre.j + step.second;
    if (i < 0 || j < 0 || i + j > centre.divisions) return true;
    const double neighbour = heights(i * (2 * centre.divisions + 3 - i) / 2 + j);
    return heights(index) <= neighbour + 1e-12 * std::abs(neighbour);
  });
}

/// The lowest valleys, and the lowest few points, as one cell of the grid can hide two minima.
std::vector<Eigen::Index> PairGrid::low_points(const Vector& heights,
                                               const SymmetryGroup& group) const {
  constexpr std::size_t unconditional = 3;
  constexpr std::size_t most = 24;
  std::vector<Eigen::Index> candidates;
  for (Eigen::Index index = 0; index < heights.size(); ++index) {
    if (represents_its_images(loops_[index], group)) candidates.push_back(index);
  }
  std::ranges::stable_sort(candidates, {}, [&](Eigen::Index index) { return heights(index); });
  std::vector<Eigen::Index> chosen;
  for (const auto index : candidates) {
    if (chosen.size() < unconditional || is_valley(heights, index)) chosen.push_back(index);
    if (chosen.size() == most) break;
  }
  return chosen;
}

std::vector<Vector> PairGrid::low_pairs(const Matrix& hopping, const Vector& site,
                                        const SymmetryGroup& symmetries) const {
  const Vector on_site = features_ * site;
  const Matrix fields = features_ * hopping;
  const Matrix links = features_ * fields.transpose();
  const Vector uniform = links.diagonal() + 2 * on_site;
  Vector with_best_partner(on_site.size());
  std::vector<Eigen::Index> partners(points_.size());
  for (Eigen::Index even = 0; even < on_site.size(); ++even) {
    with_best_partner(even) = on_site(even) + (links.col(even) + on_site).minCoeff(&partners[even]);
  }
  // L = 0, 3 and -1 are always tried, so that a degenerate minimum is reported at one of them.
  std::vector<Vector> pairs;
  for (const AlcovePoint special : {AlcovePoint{1, 1, 3}, {0, 0, 1}, {1, 1, 2}}) {
    pairs.push_back(pair_coordinates(special, special));
  }
  for (const auto index : low_points(uniform, symmetries)) {
    pairs.push_back(pair_coordinates(points_[index], points_[index]));
  }
  for (const auto index : low_points(with_best_partner, symmetries)) {
    pairs.push_back(pair_coordinates(points_[index], points_[partners[index]]));
  }
  return pairs;
}

}  // namespace polyakov
