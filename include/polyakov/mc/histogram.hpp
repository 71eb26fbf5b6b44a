#pragma once

#include <optional>
#include <vector>

#include "polyakov/mc/monte_carlo.hpp"

namespace polyakov {

/// A probability density in equal bins.
struct Histogram {
  double from = 0;
  double to = 0;
  std::vector<double> density;
  std::vector<double> error;

  double centre(std::size_t bin) const {
    return from +
           (to - from) * (static_cast<double>(bin) + 0.5) / static_cast<double>(density.size());
  }
};

struct HistogramOptions {
  int bins = 60;
  double from = 0;  ///< if equal to `to`, the range of the samples is taken
  double to = 0;
  /// The action, if not the run's own. Throws InputError where reweight() would refuse.
  std::optional<Couplings> action = {};
  bool as_sampled = false;  ///< leave the multicanonical weights in
};

/// The distribution of ell or m. Throws InputError for m on an odd lattice.
Histogram histogram(const MonteCarloResult& run, OrderParameter variable,
                    const HistogramOptions& options = {});

/// A probability density on a square around the origin of the complex plane.
struct PlaneHistogram {
  double extent = 0;            ///< the square reaches from -extent to extent
  int bins = 0;                 ///< along each side
  int images = 1;               ///< how often each sample counts, by symmetry
  std::vector<double> density;  ///< at centre(i) + i centre(j) in density[i * bins + j]

  double centre(int bin) const { return extent * ((2.0 * bin + 1) / bins - 1); }
};

/// The distribution of the mean of L (for ell) or of its staggered mean M (for m), averaged over
/// those rotations and reflections that keep the action, and for M over the swap of the
/// sublattices. With no `extent` the square just holds the samples.
PlaneHistogram plane_histogram(const MonteCarloResult& run, OrderParameter variable, int bins = 81,
                               double extent = 0);

}  // namespace polyakov
