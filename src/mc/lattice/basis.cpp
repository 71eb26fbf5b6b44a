#include "mc/lattice/basis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "model/features.hpp"
#include "polyakov/error.hpp"

namespace polyakov::mc {
namespace {

using FunctionPair = std::pair<std::size_t, std::size_t>;

/// A feature as a constant plus a sum of basis functions.
struct Combination {
  std::vector<std::pair<std::size_t, double>> terms;
  double constant = 0;
};

std::size_t product_index(const Basis& basis, Irrep irrep, bool imaginary) {
  std::size_t index = imaginary ? 1 : 0;
  for (auto product = basis.products.begin(); *product != irrep; ++product) {
    index += product->p == product->q ? 1 : 2;
  }
  return index;
}

Combination combination_of(const Feature& feature, const Basis& basis) {
  const auto [irrep, imaginary] = feature;
  if (basis.kind == Basis::Kind::products) {
    // chi_pq = chi_p0 chi_0q - chi_(p-1)0 chi_0(q-1)
    Combination result{{{product_index(basis, irrep, imaginary), 1}}};
    if (irrep == Irrep{1, 1}) {
      result.constant = -1;
    } else if (irrep.q > 0) {
      result.terms.emplace_back(product_index(basis, {irrep.p - 1, irrep.q - 1}, imaginary), -1);
    }
    return result;
  }
  enum Monomial : std::size_t { x, y, xx, yy, xy };
  if (irrep == Irrep{1, 0}) return {{{imaginary ? y : x, 1}}};
  if (irrep == Irrep{1, 1}) return {{{xx, 1}, {yy, 1}}, -1};
  // chi_20 = L^2 - L*
  return imaginary ? Combination{{{xy, 2}, {y, 1}}} : Combination{{{xx, 1}, {yy, -1}, {x, -1}}};
}

struct ExpandedAction {
  std::vector<double> site;
  std::map<FunctionPair, double> hopping;
  double constant;

  /// Adds the link term weight * left(x) right(y); its mirror image is added in another call.
  void add_link(double weight, const Combination& left, const Combination& right, int dim) {
    for (const auto& [a, left_weight] : left.terms) {
      for (const auto& [b, right_weight] : right.terms) {
        if (a <= b) hopping[{a, b}] += weight * left_weight * right_weight;
      }
      site[a] += 2 * dim * weight * left_weight * right.constant;
    }
    constant += dim * weight * left.constant * right.constant;
  }
};

ExpandedAction expand_in_basis(const Couplings& action, const Basis& basis) {
  const Couplings used = without_unused_features(action);
  std::vector<Combination> features;
  for (const auto& feature : used.features) features.push_back(combination_of(feature, basis));
  ExpandedAction result{std::vector<double>(basis.size), {}, used.constant};
  for (std::size_t a = 0; a < used.size(); ++a) {
    for (const auto& [index, weight] : features[a].terms)
      result.site[index] += used.site[a] * weight;
    result.constant += used.site[a] * features[a].constant;
    for (std::size_t b = 0; b < used.size(); ++b) {
      if (used.hop(a, b) != 0) result.add_link(used.hop(a, b), features[a], features[b], used.dim);
    }
  }
  return result;
}

bool couples_real_to_imaginary(const Couplings& action) {
  for (std::size_t a = 0; a < action.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const bool mixed = action.features[a].imaginary != action.features[b].imaginary;
      if (mixed && action.hop(a, b) != 0) return true;
    }
  }
  return false;
}

Basis product_basis(const std::set<Irrep>& irreps, std::span<const Couplings> actions) {
  std::set<Irrep> products = irreps;
  for (const auto& [p, q] : irreps) {
    if (p > 1 && q > 0) products.insert({p - 1, q - 1});
  }
  Basis basis{Basis::Kind::products, 0, {products.begin(), products.end()}, {}};
  for (const auto& [p, q] : products) basis.size += p == q ? 1 : 2;
  if (basis.size > Basis::most_functions || products.rbegin()->p > Basis::highest_label) {
    throw InputError(
        fmt::format("the action is too large for Monte Carlo, which takes up to {} characters with "
                    "labels to {}",
                    Basis::most_functions, Basis::highest_label));
  }
  std::set<FunctionPair> pairs;
  for (const auto& action : actions) {
    for (const auto& entry : expand_in_basis(action, basis).hopping) pairs.insert(entry.first);
  }
  basis.pairs.assign(pairs.begin(), pairs.end());
  return basis;
}

/// For each function, its largest size and its degree, by which it amplifies an error in L.
std::vector<std::pair<double, double>> sizes_and_degrees(const Basis& basis) {
  if (basis.kind != Basis::Kind::products) return {{3, 1}, {3, 1}, {9, 2}, {7, 2}, {4, 2}};
  std::vector<std::pair<double, double>> result;
  for (const auto& [p, q] : basis.products) {
    const double at_corner = Irrep{p, 0}.dimension() * Irrep{q, 0}.dimension();
    result.insert(result.end(), p == q ? 1 : 2, {at_corner, p + q});
  }
  return result;
}

}  // namespace

Basis choose_basis(std::span<const Couplings> actions) {
  std::set<Irrep> irreps{{1, 0}};
  for (const auto& action : actions) {
    for (const auto& feature : without_unused_features(action).features)
      irreps.insert(feature.irrep);
  }
  const int level = std::ranges::max(irreps, {}, &Irrep::level).level();
  if (level > 2 || std::ranges::any_of(actions, couples_real_to_imaginary)) {
    return product_basis(irreps, actions);
  }
  if (level == 1) return {Basis::Kind::linear, 2, {}, {linear_pairs.begin(), linear_pairs.end()}};
  return {Basis::Kind::quadratic, 5, {}, {quadratic_pairs.begin(), quadratic_pairs.end()}};
}

BasisAction in_basis(const Couplings& action, const Basis& basis) {
  ExpandedAction expanded = expand_in_basis(action, basis);
  BasisAction result{std::move(expanded.site), {}, expanded.constant};
  for (const auto& pair : basis.pairs) result.hopping.push_back(expanded.hopping[pair]);
  return result;
}

double single_precision_noise(const BasisAction& action, const Basis& basis, int dim) {
  const auto functions = sizes_and_degrees(basis);
  double squares = 0;
  for (std::size_t a = 0; a < basis.size; ++a) {
    squares += std::pow(action.site[a] * functions[a].first * functions[a].second, 2);
  }
  for (std::size_t k = 0; k < basis.pairs.size(); ++k) {
    const auto [size_a, degree_a] = functions[basis.pairs[k].first];
    const auto [size_b, degree_b] = functions[basis.pairs[k].second];
    squares +=
        std::pow(2 * dim * action.hopping[k] * size_a * size_b * std::max(degree_a, degree_b), 2);
  }
  return std::numeric_limits<float>::epsilon() * std::sqrt(squares);
}

}  // namespace polyakov::mc
