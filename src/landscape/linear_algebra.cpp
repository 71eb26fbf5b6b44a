#include "landscape/linear_algebra.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <stdexcept>

namespace polyakov {
namespace {

Matrix times_sparse(const Matrix& dense, const Matrix& sparse) {
  Matrix product = Matrix::Zero(dense.rows(), sparse.cols());
  for (Eigen::Index column = 0; column < sparse.cols(); ++column) {
    for (Eigen::Index row = 0; row < sparse.rows(); ++row) {
      if (sparse(row, column) != 0) product.col(column) += sparse(row, column) * dense.col(row);
    }
  }
  return product;
}

}  // namespace

Spectrum spectrum(const Matrix& matrix) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Vector eigenvalues(const Matrix& matrix) {
  return Eigen::SelfAdjointEigenSolver<Matrix>(matrix, Eigen::EigenvaluesOnly).eigenvalues();
}

Matrix covariance_root(Matrix covariance) {
  for (const double lift : {0.0, 1e-14, 1e-12, 1e-10, 1e-8}) {
    covariance.diagonal() *= 1 + lift;
    const Eigen::LLT<Matrix> factor(covariance);
    if (factor.info() == Eigen::Success) return factor.matrixL();
  }
  throw std::runtime_error("a covariance matrix is not positive");
}

std::optional<Vector> solve_positive(const Matrix& matrix, const Vector& right) {
  const Eigen::LLT<Matrix> factor(matrix);
  if (factor.info() != Eigen::Success) return std::nullopt;
  return factor.solve(right);
}

Matrix solve_general(const Matrix& matrix, const Matrix& right) {
  return matrix.partialPivLu().solve(right);
}

Vector solve_transposed(const Matrix& root, const Vector& right) {
  return root.triangularView<Eigen::Lower>().transpose().solve(right);
}

Matrix sandwich(const Matrix& left, const Matrix& middle, const Matrix& right) {
  const Matrix half = middle * right;
  return left.transpose() * half;
}

Matrix restricted(const Matrix& symmetric, const Matrix& basis) {
  return times_sparse(times_sparse(symmetric, basis).transpose(), basis);
}

Matrix range_basis(Matrix projector) {
  // The Cholesky factor of a projector is orthonormal.
  constexpr double rounding = 1e-9;
  const Eigen::Index size = projector.rows();
  Matrix basis(size, size);
  Eigen::Index rank = 0;
  for (Eigen::Index pivot = 0; pivot < size; ++pivot) {
    if (projector(pivot, pivot) < rounding) continue;
    auto column = basis.col(rank++);
    column = projector.col(pivot) / std::sqrt(projector(pivot, pivot));
    for (Eigen::Index row = 0; row < size; ++row) {
      if (std::abs(column(row)) < rounding) column(row) = 0;
    }
    for (Eigen::Index row = pivot; row < size; ++row) {
      if (column(row) != 0) projector.col(row) -= column(row) * column;
    }
  }
  return basis.leftCols(rank);
}

}  // namespace polyakov
