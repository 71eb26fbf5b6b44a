#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "polyakov/mc/weights.hpp"
#include "run/archive.hpp"

namespace polyakov::mc {

/// Finds weights in the manner of Wang and Landau: W rises where the replicas are, at a rate that
/// falls each time they have crossed the whole range about once. The result is the mean of W over
/// the last stage.
class WeightLearning {
 public:
  /// From a good guess the fastest stage is left out.
  void begin(double volume, bool from_guess);

  /// After each sweep. `crossings` counts those of all replicas since begin().
  void learn(MulticanonicalWeights& weights, std::span<const double> order_parameters,
             std::int64_t crossings);
  bool finished() const { return stage_ == stage_count; }
  /// Also for a learning that is cut short.
  void finish(MulticanonicalWeights& weights) const;

  std::int64_t sweeps() const { return sweeps_; }
  std::int64_t sweeps_in_last_stage() const { return stage_sweeps_; }

  void exchange(const run::Archive& archive);

 private:
  static constexpr int stage_count = 3;

  int stage_ = 0;
  double first_rate_ = 0;
  std::int64_t sweeps_ = 0;
  std::int64_t stage_sweeps_ = 0;
  std::int64_t crossings_before_ = 0;
  std::vector<double> summed_;
};

}  // namespace polyakov::mc
