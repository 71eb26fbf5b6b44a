#include "landscape/descent.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace polyakov {
namespace {

/// Points nearer than this to one of their images are that image, in units of Landscape::length.
constexpr double symmetry_tolerance = 1e-7;

/// Moves a point to the nearest one that has its approximate symmetries exactly; returns those.
SymmetryGroup symmetrise(const Landscape& landscape, Vector& point, double tolerance) {
  const double length = landscape.length(point);
  const SymmetryGroup near = landscape.stabiliser(point, tolerance * length);
  // One pass is enough for a group; a mere set of generators needs several.
  for (int pass = 0; pass < 100; ++pass) {
    Vector shift = Vector::Zero(point.size());
    for (const auto& symmetry : near) shift += landscape.image(symmetry, point) - point;
    point += shift / near.size();
    if (shift.norm() < 1e-13 * length) break;
  }
  return landscape.stabiliser(point, 1e-11 * length);
}

struct NewtonStep {
  Vector displacement;
  double slope = 0;  ///< of the energy along it
  bool convex = true;
};

/// Where the Hessian is not positive its eigenvalues count by their size, so the step is downhill.
NewtonStep newton_step(const LocalExpansion& local, const Matrix& basis, const Vector& residual) {
  const Matrix root = covariance_root(restricted(local.metric, basis));
  const Matrix hessian = scaled_hessian(root, restricted(local.coupling, basis));
  const Vector gradient = root.transpose() * residual;
  auto step = solve_positive(hessian, gradient);
  bool convex = true;
  if (!step) {
    const auto [values, vectors] = spectrum(hessian);
    const Vector along = vectors.transpose() * gradient;
    step = vectors * along.cwiseQuotient(values.cwiseAbs().cwiseMax(1e-13));
    convex = values(0) > -1e-11;
  }
  return {-(basis * solve_transposed(root, *step)), -local.slope_unit * gradient.dot(*step),
          convex};
}

/// Backtracks until the energy falls as it should, or no longer resolves the step.
bool advance(const Landscape& landscape, const NewtonStep& step, Vector& point,
             LocalExpansion& local) {
  double fraction = std::min(1.0, 0.5 * landscape.length(point) / step.displacement.norm());
  for (int trial = 0; trial < 30; ++trial, fraction /= 3) {
    Vector moved = point + fraction * step.displacement;
    LocalExpansion there = landscape.expand(moved);
    if (there.energy <= local.energy + 0.01 * fraction * step.slope + 4 * local.rounding) {
      point = std::move(moved);
      local = std::move(there);
      return true;
    }
  }
  return false;
}

/// Iterates until the residual is at rounding level; says if it got there.
bool converge(const Landscape& landscape, const Matrix& basis, Vector& point,
              LocalExpansion& local) {
  double previous = std::numeric_limits<double>::infinity();
  for (int iteration = 0; iteration < 300; ++iteration) {
    const Vector residual = basis.transpose() * local.residual;
    const double size = residual.norm() / landscape.length(point);
    if (size < 2e-15) return true;
    const NewtonStep step = newton_step(local, basis, residual);
    const bool small = size < 1e-11 && step.convex;
    if (small && size > 0.5 * previous) return true;
    if (!advance(landscape, step, point, local)) return small;
    previous = size;
  }
  return false;
}

Stationary descend_from_symmetrised(Landscape& landscape, Vector point, double tolerance) {
  const Matrix basis =
      landscape.invariant_basis(symmetrise(landscape, point, tolerance), point.size());
  Stationary state;
  LocalExpansion local;
  do {
    local = landscape.expand(point);
    state.converged = converge(landscape, basis, point, local);
  } while (landscape.refine(point));
  state.point = point;
  state.stabiliser = symmetrise(landscape, state.point, symmetry_tolerance);
  if ((state.point - point).norm() > 1e-14) local = landscape.expand(state.point);
  state.energy = local.energy;
  state.rounding = local.rounding;
  state.stability = landscape.stability(local);
  state.loops = local.loops;
  return state;
}

}  // namespace

Stationary descend(Landscape& landscape, const Vector& start) {
  Stationary state = descend_from_symmetrised(landscape, start, symmetry_tolerance);
  // Near a continuous transition the residual vanishes before the order does: the Hessian of the
  // symmetric point decides.
  for (const double tolerance : {1e-5, 1e-3, 3e-2}) {
    if (state.converged && std::abs(state.stability) > 1e-6) break;
    const auto near = landscape.stabiliser(state.point, tolerance * landscape.length(state.point));
    if (near.size() == state.stabiliser.size()) continue;
    Stationary symmetric = descend_from_symmetrised(landscape, state.point, tolerance);
    if (symmetric.stable() && !lower(state, symmetric)) state = std::move(symmetric);
  }
  return state;
}

}  // namespace polyakov
