#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "meanfield/moments.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meanfield/moments_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace polyakov::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, table_padding / 4> doubles;

/// `count` is a multiple of table_padding. Four sums hide the latency of the addition.
HWY_INLINE double dot_product(const double* first, const double* second, std::size_t count) {
  const std::size_t lanes = hn::Lanes(doubles);
  auto sum0 = hn::Zero(doubles);
  auto sum1 = sum0;
  auto sum2 = sum0;
  auto sum3 = sum0;
  for (std::size_t i = 0; i < count; i += 4 * lanes) {
    const double* x = first + i;
    const double* y = second + i;
    sum0 = hn::MulAdd(hn::LoadU(doubles, x), hn::LoadU(doubles, y), sum0);
    sum1 = hn::MulAdd(hn::LoadU(doubles, x + lanes), hn::LoadU(doubles, y + lanes), sum1);
    sum2 = hn::MulAdd(hn::LoadU(doubles, x + 2 * lanes), hn::LoadU(doubles, y + 2 * lanes), sum2);
    sum3 = hn::MulAdd(hn::LoadU(doubles, x + 3 * lanes), hn::LoadU(doubles, y + 3 * lanes), sum3);
  }
  return hn::GetLane(hn::SumOfLanes(doubles, (sum0 + sum1) + (sum2 + sum3)));
}

/// Fills in log weight + sources.f at each node, and returns the largest.
double fill_exponents(const FeatureTable& table, const double* sources, double* exponents) {
  const std::size_t lanes = hn::Lanes(doubles);
  std::copy_n(table.log_weights, table.nodes, exponents);
  for (std::size_t a = 0; a < table.features; ++a) {
    if (sources[a] == 0) continue;
    const auto source = hn::Set(doubles, sources[a]);
    const double* row = table.values + a * table.nodes;
    for (std::size_t i = 0; i < table.nodes; i += lanes) {
      hn::StoreU(hn::MulAdd(source, hn::LoadU(doubles, row + i), hn::LoadU(doubles, exponents + i)),
                 doubles, exponents + i);
    }
  }
  auto largest = hn::Set(doubles, std::numeric_limits<double>::lowest());
  for (std::size_t i = 0; i < table.nodes; i += lanes) {
    largest = hn::Max(largest, hn::LoadU(doubles, exponents + i));
  }
  return hn::GetLane(hn::MaxOfLanes(doubles, largest));
}

/// Turns exponents into weights relative to the largest, and returns their sum.
double exponentiate(double* weights, std::size_t count, double largest) {
  const auto negligible = hn::Set(doubles, -100.0);  // and far from slow subnormal numbers
  auto sum = hn::Zero(doubles);
  for (std::size_t i = 0; i < count; i += hn::Lanes(doubles)) {
    const auto exponent = hn::LoadU(doubles, weights + i) - hn::Set(doubles, largest);
    const auto weight = hn::Exp(doubles, hn::Max(exponent, negligible));
    hn::StoreU(weight, doubles, weights + i);
    sum += weight;
  }
  return hn::GetLane(hn::SumOfLanes(doubles, sum));
}

/// Sums products of deviations from the means, which keeps a narrow distribution's digits.
void fill_covariance(const FeatureTable& table, const double* weights, double total,
                     const double* means, std::size_t size, double* covariance) {
  constexpr std::size_t block = 8 * table_padding;
  thread_local std::vector<double> scratch;
  scratch.resize((size + 1) * block);
  double* weighted = scratch.data() + size * block;
  std::fill_n(covariance, size * size, 0.0);
  for (std::size_t start = 0; start < table.nodes; start += block) {
    const std::size_t count = std::min(block, table.nodes - start);
    for (std::size_t a = 0; a < size; ++a) {
      const double* row = table.values + a * table.nodes + start;
      double* deviations = scratch.data() + a * block;
      const auto mean = hn::Set(doubles, means[a]);
      for (std::size_t i = 0; i < count; i += hn::Lanes(doubles)) {
        const auto deviation = hn::LoadU(doubles, row + i) - mean;
        hn::StoreU(deviation, doubles, deviations + i);
        hn::StoreU(deviation * hn::LoadU(doubles, weights + start + i), doubles, weighted + i);
      }
      for (std::size_t b = 0; b <= a; ++b) {
        covariance[a * size + b] += dot_product(weighted, &scratch[b * block], count) / total;
        covariance[b * size + a] = covariance[a * size + b];
      }
    }
  }
}

}  // namespace

double table_moments_kernel(const FeatureTable& table, const double* sources, double* means,
                            std::size_t covariances, double* covariance) {
  thread_local std::vector<double> weights;
  if (weights.size() < table.nodes) weights.resize(table.nodes);
  const double largest = fill_exponents(table, sources, weights.data());
  const double total = exponentiate(weights.data(), table.nodes, largest);
  for (std::size_t a = 0; a < table.features; ++a) {
    means[a] = dot_product(weights.data(), table.values + a * table.nodes, table.nodes) / total;
  }
  fill_covariance(table, weights.data(), total, means, covariances, covariance);
  return largest + std::log(total);
}

}  // namespace polyakov::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace polyakov {

HWY_EXPORT(table_moments_kernel);

double table_moments(const FeatureTable& table, const double* sources, double* means,
                     std::size_t covariances, double* covariance) {
  return HWY_DYNAMIC_DISPATCH(table_moments_kernel)(table, sources, means, covariances, covariance);
}

}  // namespace polyakov
#endif
