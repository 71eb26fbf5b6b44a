#include "meanfield/solver.hpp"

#include <limits>

#include "landscape/minima.hpp"
#include "meanfield/free_energy.hpp"

namespace polyakov {
namespace {

std::vector<MeanCharacter> mean_characters(const FreeEnergy& energy, const Vector& point) {
  const auto& features = energy.integral().features();
  const Eigen::Index size = energy.integral().size();
  const auto means = [&](const Vector& sources) -> Vector {
    const Vector values = energy.moments(sources).means;
    return (values.array().abs() < 1e-13).select(0, values);
  };
  const Vector even = means(point.head(size));
  const Vector odd = means(point.tail(size));
  std::vector<MeanCharacter> characters;
  for (Eigen::Index a = 0; a < size; ++a) {
    if (features[a].imaginary) {
      characters.back().even.imag(even(a));
      characters.back().odd.imag(odd(a));
    } else {
      characters.push_back({features[a].irrep, even(a), odd(a)});
    }
  }
  return characters;
}

/// Of (L_even + sign L_odd) / 2. Sources h shift the means by C (1 + A C)^-1 h.
Susceptibility susceptibility(const LocalExpansion& local, const MeanFieldState& state, double sign,
                              Sources sources) {
  const Eigen::Index size = local.residual.size() / 2;
  const Eigen::Index parts = sources == Sources::complex ? 2 : 1;
  const double angle = std::arg(state.even + sign * state.odd);
  const Eigen::Matrix2d axes{{std::cos(angle), -std::sin(angle)},
                             {std::sin(angle), std::cos(angle)}};
  Matrix probes = Matrix::Zero(2 * size, parts);
  probes.topRows(parts) = axes.topLeftCorner(parts, parts);
  probes.middleRows(size, parts) = sign * axes.topLeftCorner(parts, parts);
  const Matrix jacobian = Matrix::Identity(2 * size, 2 * size) + local.coupling * local.metric;
  const Matrix response = sandwich(probes, local.metric, solve_general(jacobian, probes)) / 2;
  const auto finite_or_critical = [](double value) {
    return std::abs(value) < 1e10 ? value : std::numeric_limits<double>::infinity();
  };
  Susceptibility result{finite_or_critical(response(0, 0)), std::nullopt};
  if (parts == 2) result.transverse = finite_or_critical(response(1, 1));
  return result;
}

MeanFieldState describe_minimum(const FreeEnergy& energy, const Stationary& minimum,
                                double constant) {
  const Vector point = energy.image(conventional_orientation(energy, minimum), minimum.point);
  const LocalExpansion local = energy.expand(point);
  const Sources sources = energy.integral().sources();
  MeanFieldState state;
  static_cast<Ordering&>(state) = ordering(energy, minimum);
  state.free_energy = (std::abs(minimum.energy) < minimum.rounding ? 0 : minimum.energy) + constant;
  state.stability = minimum.stability;
  state.characters = mean_characters(energy, point);
  state.uniform_susceptibility = susceptibility(local, state, 1, sources);
  state.staggered_susceptibility = susceptibility(local, state, -1, sources);
  return state;
}

}  // namespace

MeanFieldSolver::MeanFieldSolver(const Model& model, Sources sources)
    : integral_(std::make_shared<const SiteIntegral>(model, sources)) {
  if (sources == Sources::real) {
    complex_integral_ = std::make_shared<const SiteIntegral>(model, Sources::complex);
  }
}

MeanFieldResult MeanFieldSolver::operator()(const Couplings& couplings) const {
  FreeEnergy energy(couplings, integral_);
  const auto minima = all_minima(energy);
  MeanFieldResult result{describe_minimum(energy, minima[0], couplings.constant), {}, {}};
  for (std::size_t k = 1; k < minima.size(); ++k) {
    if (minima[k].marginal() && tied(minima[k], minima[0])) continue;
    result.metastable.push_back(describe_minimum(energy, minima[k], couplings.constant));
  }
  if (complex_integral_) {
    FreeEnergy unrestricted(couplings, complex_integral_);
    const double lowest = all_minima(unrestricted)[0].energy;
    if (lowest < minima[0].energy - 1e3 * minima[0].rounding) {
      result.undercut_by_complex = lowest + couplings.constant;
    }
  }
  return result;
}

MeanFieldResult mean_field(const Model& model, Sources sources) {
  return MeanFieldSolver(model, sources)(model.couplings());
}

}  // namespace polyakov
