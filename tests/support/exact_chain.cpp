#include "support/exact_chain.hpp"

#include <gsl/gsl_cblas.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "model/features.hpp"
#include "model/target_space.hpp"

namespace polyakov::test {
namespace {

using SquareMatrix = std::vector<double>;

struct ChainNode {
  std::complex<double> loop;
  double haar;
  std::vector<double> features;
  double site_term;
};

/// One of the six orders of the eigenvalues at each point of the grid; the walls have no weight.
std::vector<ChainNode> chain_nodes(const Couplings& action, int grid) {
  std::vector<ChainNode> nodes;
  const double step = 2 * std::numbers::pi / grid;
  for (int i = 0; i < grid; ++i) {
    for (int j = i + 1; j < grid; ++j) {
      if ((2 * grid - i - j) % grid <= j) continue;
      const auto loop = loop_from_angles(i * step, j * step);
      nodes.push_back({loop, haar_density(i * step, j * step),
                       feature_values(action.features, loop), action.site_term(loop)});
    }
  }
  return nodes;
}

SquareMatrix link_actions(const Couplings& action, const std::vector<ChainNode>& nodes) {
  SquareMatrix links;
  for (const ChainNode& x : nodes) {
    std::vector<double> field(action.size());
    for (std::size_t k = 0; k < action.hopping.size(); ++k) {
      field[k / field.size()] += action.hopping[k] * x.features[k % field.size()];
    }
    for (const ChainNode& y : nodes) {
      links.push_back(std::inner_product(field.begin(), field.end(), y.features.begin(),
                                         (x.site_term + y.site_term) / 2));
    }
  }
  return links;
}

}  // namespace

std::map<std::string, double> exact_chain(const Couplings& action, int size, int grid) {
  const auto nodes = chain_nodes(action, grid);
  const std::size_t n = nodes.size();
  const SquareMatrix links = link_actions(action, nodes);
  const double least = std::ranges::min(links);
  std::vector<SquareMatrix> powers(size + 1, SquareMatrix(n * n));
  for (std::size_t k = 0; k < n * n; ++k) {
    powers[0][k] = k / n == k % n ? 1 : 0;
    powers[1][k] = std::sqrt(nodes[k / n].haar * nodes[k % n].haar) * std::exp(least - links[k]);
  }
  for (int r = 2, m = static_cast<int>(n); r <= size; ++r) {
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, m, m, 1, powers[r - 1].data(), m,
                powers[1].data(), m, 0, powers[r].data(), m);
  }
  // The mean of a function of two sites r apart.
  const auto mean = [&](int r, const auto& function) {
    double sum = 0;
    double weight = 0;
    for (std::size_t k = 0; k < n * n; ++k) {
      sum += powers[r][k] * powers[size - r][k] * function(k);
      weight += powers[r][k] * powers[size - r][k];
    }
    return sum / weight;
  };
  const auto product = [&](std::size_t k) {
    return (nodes[k / n].loop * std::conj(nodes[k % n].loop)).real();
  };
  std::map<std::string, double> result{{"action", mean(1, [&](std::size_t k) { return links[k]; })},
                                       {"link", mean(1, product)}};
  for (int r = 0; r < size; ++r) {
    const double correlation = mean(r, product) / size;
    result["ell2"] += correlation;
    if (size % 2 == 0) result["m2"] += r % 2 == 0 ? correlation : -correlation;
  }
  return result;
}

}  // namespace polyakov::test
