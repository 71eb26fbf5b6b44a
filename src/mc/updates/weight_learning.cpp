#include "mc/updates/weight_learning.hpp"

#include <algorithm>
#include <cmath>

#include "mc/updates/weights.hpp"

namespace polyakov::mc {

void WeightLearning::begin(double volume, bool from_guess) {
  *this = {};
  stage_ = from_guess ? 1 : 0;
  // q diffuses by 1 / sqrt(V) in a sweep, and W must change more slowly than the replicas follow.
  first_rate_ = std::min(1.0, 256 / volume);
}

void WeightLearning::learn(MulticanonicalWeights& weights, std::span<const double> order_parameters,
                           std::int64_t crossings) {
  constexpr std::int64_t shortest_stage = 200;
  constexpr std::int64_t fewest_crossings = 6;
  auto& values = weights.values;
  const auto replicas = std::ssize(order_parameters);
  const double rate = first_rate_ / std::pow(4, stage_) / static_cast<double>(replicas);
  // The end knots see visits from one side only.
  const auto raise = [&](std::size_t k, double share) {
    values[k] += rate * share * (k == 0 || k + 1 == values.size() ? 2 : 1);
  };
  for (const double q : order_parameters) {
    if (q < weights.from || q > weights.to) continue;
    const auto [below, fraction] = knot_position(weights, q);
    raise(below, 1 - fraction);
    raise(below + 1, fraction);
  }
  summed_.resize(values.size());
  std::ranges::transform(summed_, values, summed_.begin(), std::plus());
  ++sweeps_;
  ++stage_sweeps_;

  if (stage_sweeps_ < shortest_stage) return;
  if (crossings - crossings_before_ < std::max(replicas, fewest_crossings)) return;
  if (++stage_ == stage_count) return;
  crossings_before_ = crossings;
  stage_sweeps_ = 0;
  summed_.clear();
}

void WeightLearning::finish(MulticanonicalWeights& weights) const {
  // While the barrier is still being filled, the latest weights are the best.
  if (finished()) {
    std::ranges::transform(summed_, weights.values.begin(),
                           [&](double sum) { return sum / static_cast<double>(stage_sweeps_); });
  }
  const double highest = std::ranges::max(weights.values);
  for (double& value : weights.values) value -= highest;
}

void WeightLearning::exchange(const run::Archive& archive) {
  archive.value("stage", stage_);
  archive.value("first_rate", first_rate_);
  archive.value("sweeps", sweeps_);
  archive.value("stage_sweeps", stage_sweeps_);
  archive.value("crossings_before", crossings_before_);
  archive.rows("summed", summed_);
}

}  // namespace polyakov::mc
