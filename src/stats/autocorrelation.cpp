#include "stats/autocorrelation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace polyakov::stats {
namespace {

/// The assumed ratio of the slowest decay time to tau.
constexpr double tail_factor = 2;

double autocovariance(const Replicas& deviations, std::size_t lag) {
  double sum = 0;
  double pairs = 0;
  for (const auto& series : deviations) {
    if (series.size() <= lag) continue;
    const auto later = series.begin() + static_cast<std::ptrdiff_t>(lag);
    sum += std::transform_reduce(later, series.end(), series.begin(), 0.0);
    pairs += static_cast<double>(series.size() - lag);
  }
  return sum / pairs;
}

/// Whether a wider window would add more noise than it removes bias.
bool window_is_wide_enough(double window, double tau, double count) {
  if (tau <= 0.5) return true;
  const double decay_time = tail_factor / std::log((2 * tau + 1) / (2 * tau - 1));
  return std::exp(-window / decay_time) < decay_time / std::sqrt(window * count);
}

}  // namespace

Autocorrelation gamma_method(const Replicas& series) {
  double count = 0;
  std::size_t longest = 0;
  const double* first = nullptr;
  double shifted_sum = 0;
  for (const auto& replica : series) {
    if (first == nullptr && !replica.empty()) first = replica.data();
    for (const double value : replica) shifted_sum += value - *first;
    count += static_cast<double>(replica.size());
    longest = std::max(longest, replica.size());
  }
  if (count < 2 || !std::isfinite(shifted_sum)) return {std::numeric_limits<double>::infinity()};

  Replicas deviations = series;
  for (auto& replica : deviations) {
    for (double& value : replica) value = (value - *first) - shifted_sum / count;
  }
  const double variance = autocovariance(deviations, 0);
  if (variance == 0) return {};

  double tau = 0.5;
  double window = 0;
  for (std::size_t lag = 1; 2 * lag <= longest; ++lag) {
    tau += autocovariance(deviations, lag) / variance;
    window = static_cast<double>(lag);
    if (window_is_wide_enough(window, tau, count)) break;
  }
  // Subtracting the sample mean lowers each autocovariance by the squared error.
  tau = std::max(tau * (1 + (2 * window + 1) / count), 0.5);
  return {std::sqrt(2 * tau * variance / count), tau};
}

}  // namespace polyakov::stats
