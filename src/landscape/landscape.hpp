#pragma once

#include <array>
#include <complex>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "landscape/linear_algebra.hpp"
#include "model/symmetry.hpp"
#include "polyakov/model/couplings.hpp"

namespace polyakov {

/// Mean L on the even and on the odd sublattice.
using Loops = std::array<std::complex<double>, 2>;

struct LatticeSymmetry {
  TargetSymmetry target;
  bool swap = false;  ///< of the two sublattices
  /// A permutation of the eigenvalues on each sublattice, where those are the coordinates.
  std::array<int, 2> weyl{};

  Loops operator()(const Loops& loops) const {
    return {target(loops[swap ? 1 : 0]), target(loops[swap ? 0 : 1])};
  }
  friend bool operator==(const LatticeSymmetry&, const LatticeSymmetry&) = default;
};

using SymmetryGroup = std::vector<LatticeSymmetry>;

/// The symmetries of an action, with and without a swap; the identity comes first.
SymmetryGroup lattice_symmetries(const Couplings& couplings);

/// The energy about one point. Its gradient is `slope_unit * metric * residual`, and the
/// derivative of the residual is `1 + coupling * metric`; both matrices are symmetric.
struct LocalExpansion {
  double energy = 0;
  double rounding = 0;  ///< of the energy
  double slope_unit = 1;
  Vector residual;
  Matrix metric;
  Matrix coupling;
  Loops loops;
};

/// A smooth energy of two sublattices in unconstrained coordinates, at fixed couplings: the action
/// or the mean-field free energy, without its constant. Coordinates keep their meaning from one
/// set of a model's parameters to another. One landscape serves one thread.
class Landscape {
 public:
  explicit Landscape(SymmetryGroup symmetries) : symmetries_(std::move(symmetries)) {}
  virtual ~Landscape() = default;
  Landscape(const Landscape&) = delete;
  Landscape& operator=(const Landscape&) = delete;

  /// Points from which descent reaches every low minimum.
  virtual std::vector<Vector> starts() const = 0;
  virtual LocalExpansion expand(const Vector& point) const = 0;
  /// The mean action per site, without its constant.
  virtual double mean_action(const Vector& point) const { return expand(point).energy; }
  /// The lowest eigenvalue of the derivative of the residual.
  virtual double stability(const LocalExpansion& local) const;
  /// Makes expand() more accurate if it is not yet good to rounding here, and says if it did.
  virtual bool refine(const Vector& /*point*/) { return false; }
  /// A distance that counts as large near this point.
  virtual double length(const Vector& point) const = 0;

  /// The symmetries that move a point by no more than the tolerance.
  virtual SymmetryGroup stabiliser(const Vector& point, double tolerance) const = 0;
  /// The image of a point; of periodic copies, the one nearest to the point itself.
  virtual Vector image(const LatticeSymmetry& symmetry, const Vector& point) const = 0;
  /// The image of a displacement.
  virtual Vector turn(const LatticeSymmetry& symmetry, const Vector& displacement) const = 0;
  /// The image of a point that is nearest to the reference.
  virtual Vector aligned(const Vector& point, const Vector& reference) const = 0;

  const SymmetryGroup& symmetries() const { return symmetries_; }
  /// The distance from the first point to the nearest image of the second, in units of length().
  double distance(const Vector& first, const Vector& second) const;
  /// An orthonormal basis of the displacements that a stabiliser leaves alone.
  Matrix invariant_basis(const SymmetryGroup& group, Eigen::Index size) const;

 private:
  SymmetryGroup symmetries_;
};

/// Makes the landscape of one method for any couplings of one model, on any thread. Unless it
/// is given symmetries, it finds all that the couplings have.
using LandscapeFactory =
    std::function<std::unique_ptr<Landscape>(const Couplings&, const SymmetryGroup&)>;

/// root^T (metric^-1 + coupling) root for metric = root root^T: the Hessian in the units in which
/// the metric is 1.
Matrix scaled_hessian(const Matrix& root, const Matrix& coupling);

}  // namespace polyakov
