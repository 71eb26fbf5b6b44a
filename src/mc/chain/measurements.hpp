#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "mc/chain/setup.hpp"
#include "mc/lattice/pack.hpp"
#include "stats/binned_series.hpp"

namespace polyakov::mc {

/// What is averaged over every sweep; the probes follow.
namespace quantity {
enum : std::size_t { action, link, ell, ell_r, ell2, ell4, m, m2, m4, first_probe };
}

/// What a chain has measured: all sweeps in bins, and evenly spaced samples of single sweeps.
class Measurements {
 public:
  explicit Measurements(const ChainSetup& setup);

  /// A replica counts exp(W) if there are multicanonical weights.
  void add(std::span<const Measurement> measurements,
           const std::optional<MulticanonicalWeights>& weights);

  std::int64_t sweeps() const { return bins_.steps(); }
  const stats::BinnedSeries& bins() const { return bins_; }
  std::int64_t stride() const { return stride_; }
  /// Adds the replicas to a series whose stride is a multiple of this one.
  void append_samples(TimeSeries& series, std::int64_t first_sweep) const;

  void exchange(const run::Archive& archive);

 private:
  void add_sample(const Measurement& measurement, double log_weight);
  void thin_samples();
  std::size_t sample_width() const { return bins_.replicas() * columns_.size(); }

  bool has_sublattices_;
  std::size_t most_samples_;
  std::vector<std::string> probe_names_;
  std::vector<std::string> columns_;
  stats::BinnedSeries bins_;
  std::int64_t stride_ = 1;
  std::vector<float> samples_;  ///< [sample][replica][column]
  std::vector<double> values_;
};

}  // namespace polyakov::mc
