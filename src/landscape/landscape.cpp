#include "landscape/landscape.hpp"

#include <algorithm>

namespace polyakov {

SymmetryGroup lattice_symmetries(const Couplings& couplings) {
  SymmetryGroup group;
  for (const auto& target : target_symmetries(couplings)) {
    group.push_back({target, false});
    group.push_back({target, true});
  }
  return group;
}

double Landscape::stability(const LocalExpansion& local) const {
  return eigenvalues(scaled_hessian(covariance_root(local.metric), local.coupling))(0);
}

double Landscape::distance(const Vector& first, const Vector& second) const {
  return (aligned(second, first) - first).norm() / std::max(length(first), length(second));
}

Matrix Landscape::invariant_basis(const SymmetryGroup& group, Eigen::Index size) const {
  Matrix projector = Matrix::Zero(size, size);
  Vector unit = Vector::Zero(size);
  for (Eigen::Index column = 0; column < size; ++column) {
    unit(column) = 1 / static_cast<double>(group.size());
    for (const auto& symmetry : group) projector.col(column) += turn(symmetry, unit);
    unit(column) = 0;
  }
  return range_basis(std::move(projector));
}

Matrix scaled_hessian(const Matrix& root, const Matrix& coupling) {
  Matrix hessian = sandwich(root, coupling, root);
  hessian.diagonal().array() += 1;
  return hessian;
}

}  // namespace polyakov
