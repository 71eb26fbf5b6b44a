#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "stats/autocorrelation.hpp"
#include "stats/binned_series.hpp"

namespace polyakov::stats {

/// A function of the means of all quantities.
using Estimator = std::function<double(std::span<const double> means)>;

struct Jackknife {
  double value = 0;
  /// For each full bin, (n - 1) (value - value without that bin), scaled so that the error of their
  /// mean is the error of the value. The Gamma method on them accounts for autocorrelation.
  Replicas deviations;
};

/// The replicas of several binned series of the same quantities, at one bin size.
class Ensemble {
 public:
  /// Weights are comparable among series of the same group only; each group counts by its length.
  struct Member {
    BinnedSeries series;
    std::size_t group = 0;
  };

  /// Leaves out the bins that hold the first `cut` steps.
  explicit Ensemble(std::vector<Member> members, std::int64_t cut = 0);

  /// Of all replicas together, after the cut.
  double steps() const { return steps_; }
  std::int64_t bin_size() const { return bin_size_; }
  /// As the cut was rounded up.
  std::int64_t steps_cut() const { return static_cast<std::int64_t>(first_bin_) * bin_size_; }

  Jackknife jackknife(const Estimator& estimator) const;
  /// The same for the mean of one quantity, at less cost.
  Jackknife jackknife(std::size_t quantity) const;

  struct Variance {
    double total = 0;    ///< of single measurements
    double between = 0;  ///< the part due to differences between the replicas' means
    double lowest_mean = 0;
    double highest_mean = 0;
  };
  Variance variance(std::size_t quantity) const;

 private:
  template <class Without>
  Jackknife leave_each_out(double value, const Without& without) const;

  std::vector<Member> members_;
  std::vector<double> scales_;  ///< of each member's weights
  std::int64_t bin_size_ = 1;
  std::size_t first_bin_ = 0;
  double steps_ = 0;
  double full_bins_ = 0;
  std::vector<double> totals_;  ///< laid out as a bin's sums
};

}  // namespace polyakov::stats
