#include "stats/resampled.hpp"

#include <cmath>
#include <limits>

namespace polyakov::stats {

Estimate estimate_of(const Resampled& number) {
  const Resampled others = number[std::slice(1, number.size() - 1, 1)];
  const auto blocks = static_cast<double>(others.size());
  const Resampled deviations = others - others.sum() / blocks;
  const double error = std::sqrt((deviations * deviations).sum() * (blocks - 1) / blocks);
  return {number[0], std::isfinite(error) ? error : std::numeric_limits<double>::infinity()};
}

}  // namespace polyakov::stats
