#include "expansion/spatial/coupling_map.hpp"

#include <algorithm>
#include <cmath>

namespace polyakov::spatial {
namespace {

/// Far inside the deconfined phase, which begins near 0.18. The closer t10 comes to 1, the more
/// characters the link term needs.
constexpr double largest_t10 = 0.5;
/// Short of the ends of the plaquette table, which leaves room for a model's margins.
constexpr std::array<double, 2> ladder_ends{0.75 * PlaquetteTable::lowest_beta,
                                            0.75 * PlaquetteTable::highest_beta};

/// Where a rising function has a value, which must lie between those at the ends. Newton's steps
/// keep the relative accuracy at small beta, and bisection catches those that overshoot.
template <typename Rising>
double solve(Rising function, double value, double low, double high) {
  double beta = std::clamp(18 * value, low, high);
  for (int step = 0; step < 200; ++step) {
    const Dual here = function(beta);
    (here.value < value ? low : high) = beta;
    const double next = beta - (here.value - value) / here.slope;
    if (std::abs(next - beta) <= 1e-14 * std::abs(beta)) return next;
    beta = next > low && next < high ? next : (low + high) / 2;
  }
  return beta;
}

}  // namespace

CouplingMap::CouplingMap(const SeriesInU& exponent, int order, int nt) {
  for (const auto& term : exponent.coefficients) {
    if (term.first <= order) terms_.emplace_back(term.first, SeriesInU{{term}}.at(1));
  }
  range_ = {end_of_range(ladder_ends[0], nt), end_of_range(ladder_ends[1], nt)};
}

PlaquetteTable::Entry CouplingMap::triplet_at(double beta) {
  static const PlaquetteTable table({{1, 0}}, PlaquetteTable::highest_beta);
  return table.at(beta).front();
}

double CouplingMap::end_of_range(double farthest, int nt) const {
  const double largest = std::min(std::pow(largest_t10, 1.0 / nt), std::abs(u(farthest)));
  const auto usable = [&](double beta) {
    const Dual corrected = corrected_u({beta, 1});
    return corrected.slope > 0 && std::abs(corrected.value) <= largest;
  };
  // In steps, since the series can turn back and then rise again.
  const double step = std::copysign(0.125, farthest);
  for (double beta = step; std::abs(beta) < std::abs(farthest); beta += step) {
    if (!usable(beta)) return std::trunc(100 * last_where(usable, beta - step, beta)) / 100;
  }
  return farthest;
}

Dual CouplingMap::corrected_u(Dual beta) const {
  const auto [u, slope] = triplet_at(beta.value);
  double exponent = 0;
  double growth = 1;  // 1 + u P'(u)
  for (const auto& [power, coefficient] : terms_) {
    const double term = coefficient * std::pow(u, power);
    exponent += term;
    growth += power * term;
  }
  const double factor = std::exp(exponent);
  return {u * factor, growth * factor * slope * beta.slope};
}

Dual CouplingMap::ladder_beta(Dual beta) const {
  const Dual corrected = corrected_u(beta);
  const auto plain_u = [](double ladder) {
    const auto [value, slope] = triplet_at(ladder);
    return Dual{value, slope};
  };
  const double ladder =
      solve(plain_u, corrected.value, PlaquetteTable::lowest_beta, PlaquetteTable::highest_beta);
  return {ladder, corrected.slope / plain_u(ladder).slope};
}

std::optional<double> CouplingMap::beta_with(double corrected) const {
  const auto at = [this](double beta) { return corrected_u({beta, 1}); };
  const auto [low, high] = range_;
  if (corrected < at(low).value || corrected > at(high).value) return std::nullopt;
  return solve(at, corrected, low, high);
}

bool CouplingMap::converges(double beta) const {
  const std::size_t first_late = terms_.size() - std::min<std::size_t>(3, terms_.size() / 2);
  const double here = u(beta);
  double early = 0;
  double late = 0;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    double& largest = k < first_late ? early : late;
    largest = std::max(largest, std::abs(terms_[k].second * std::pow(here, terms_[k].first)));
  }
  return late <= early / 2;
}

}  // namespace polyakov::spatial
