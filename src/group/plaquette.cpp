#include "polyakov/group/plaquette.hpp"

#include <cln/integer.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>

#include "group/alcove.hpp"
#include "group/labels.hpp"
#include "group/plaquette_table.hpp"
#include "group/symbolic_lock.hpp"
#include "polyakov/error.hpp"

namespace polyakov {
namespace {

/// The multiplicities in (3 + 3bar)^n for n < size: a row for each irrep, then the trivial one's.
template <class Number>
std::vector<std::vector<Number>> count_walks(std::vector<Irrep> irreps, int size) {
  irreps.push_back(trivial_irrep);
  const int level = std::ranges::max(irreps, {}, &Irrep::level).level();
  std::vector<std::vector<Number>> rows(irreps.size(), std::vector<Number>(size));
  std::vector<Number> walks{Number(1)};
  for (int n = 0; n < size; ++n) {
    const auto walks_to = [&](Irrep irrep) {
      return irrep_index(irrep) < std::ssize(walks) ? walks[irrep_index(irrep)] : Number(0);
    };
    for (std::size_t k = 0; k < irreps.size(); ++k) rows[k][n] = walks_to(irreps[k]);
    // A walk that is further out than this cannot come back in time.
    std::vector<Number> longer;
    for (const Irrep irrep : irreps_up_to(std::min(n + 1, level + size - n))) {
      Number sum(0);
      for_each_neighbour(irrep, [&](Irrep previous) { sum = sum + walks_to(previous); });
      longer.push_back(sum);
    }
    walks = std::move(longer);
  }
  return rows;
}

/// The numerator of Weyl's character formula.
std::complex<double> weyl_numerator(Irrep irrep, const std::array<double, 3>& angles) {
  std::complex<double> sum;
  for (int i = 0; i < 3; ++i) {
    const double top = (irrep.level() + 2) * angles[i];
    sum += std::polar(1.0, top + (irrep.q + 1) * angles[(i + 1) % 3]) -
           std::polar(1.0, top + (irrep.q + 1) * angles[(i + 2) % 3]);
  }
  return sum;
}

double plaquette_by_quadrature(Irrep irrep, double beta) {
  // The weight is a peak of width 1/sqrt(beta), or two of them for beta < 0.
  const int fineness = irrep.level() + 20 + static_cast<int>(6 * std::sqrt(std::abs(beta)));
  const double peak = std::max(beta, -beta / 2);
  long double integral = 0;
  long double norm = 0;
  for (const Irrep point : irreps_up_to(fineness)) {
    const auto angles = alcove_angles(point, fineness);
    const double trace = std::cos(angles[0]) + std::cos(angles[1]) + std::cos(angles[2]);
    const double weight = std::exp(beta / 3 * trace - peak);
    if (weight < 1e-40) continue;
    const auto denominator = weyl_numerator(trivial_irrep, angles);
    integral += weight * std::real(weyl_numerator(irrep, angles) * std::conj(denominator));
    norm += weight * std::norm(denominator);
  }
  return static_cast<double>(integral / norm / irrep.dimension());
}

}  // namespace

std::vector<ExactSeries> exact_plaquette_series(const std::vector<Irrep>& irreps,
                                                std::size_t size) {
  std::vector<ExactSeries> series;
  for (const auto& walks : count_walks<cln::cl_I>(irreps, static_cast<int>(size))) {
    ExactSeries& integral = series.emplace_back();
    cln::cl_I denominator =
        series.size() <= irreps.size() ? irreps[series.size() - 1].dimension() : 1;
    for (const auto& count : walks) {
      integral.push_back(count / denominator);
      denominator = denominator * cln::cl_I(6 * integral.size());
    }
  }
  const ExactSeries norm = series.back();
  series.pop_back();
  for (auto& integral : series) integral = series_quotient(integral, norm);
  return series;
}

PlaquetteTable::PlaquetteTable(const std::vector<Irrep>& irreps, double reach) {
  const int level = std::ranges::max(irreps, {}, &Irrep::level).level();
  // The terms fall off like a Poisson distribution of mean beta, shifted by at most the level.
  const int size = level + 16 + static_cast<int>(reach + 9 * std::sqrt(reach));
  coefficients_ = count_walks<long double>(irreps, size);
  for (std::size_t k = 0; k < coefficients_.size(); ++k) {
    long double denominator = k < irreps.size() ? irreps[k].dimension() : 1;
    for (int n = 0; n < size; ++n) {
      coefficients_[k][n] /= denominator;
      denominator *= 6 * (n + 1);
    }
  }
}

std::vector<PlaquetteTable::Entry> PlaquetteTable::at(double beta) const {
  const auto horner = [beta](const std::vector<long double>& coefficients) {
    long double value = 0;
    long double slope = 0;
    for (std::size_t n = coefficients.size(); n-- > 0;) {
      slope = slope * beta + value;
      value = value * beta + coefficients[n];
    }
    return std::pair(value, slope);
  };
  const auto [norm, norm_slope] = horner(coefficients_.back());
  std::vector<Entry> entries;
  for (std::size_t k = 0; k + 1 < coefficients_.size(); ++k) {
    const auto [value, slope] = horner(coefficients_[k]);
    entries.push_back({static_cast<double>(value / norm),
                       static_cast<double>((slope - value * norm_slope / norm) / norm)});
  }
  return entries;
}

std::map<int, std::string> plaquette_series(Irrep irrep, int highest) {
  constexpr int longest = 200;
  require_valid_labels(irrep);
  if (highest < 0 || highest > longest) {
    throw InputError(fmt::format("the highest power must be 0 to {}, not {}", longest, highest));
  }
  const auto lock = symbolic_lock();
  return series_terms(exact_plaquette_series({irrep}, highest + 1).front());
}

double plaquette_coefficient(Irrep irrep, double beta) {
  constexpr double largest = 1e4;
  require_valid_labels(irrep);
  if (!(std::abs(beta) <= largest)) {
    throw InputError(fmt::format("beta must be -{0} to {0}, not {1}", largest, beta));
  }
  if (beta < PlaquetteTable::lowest_beta || beta > PlaquetteTable::highest_beta) {
    return plaquette_by_quadrature(irrep, beta);
  }
  return PlaquetteTable({irrep}, std::abs(beta)).at(beta).front().value;
}

}  // namespace polyakov
