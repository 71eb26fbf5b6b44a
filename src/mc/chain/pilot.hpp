#pragma once

#include <optional>
#include <span>
#include <utility>

#include "mc/lattice/pack.hpp"
#include "polyakov/mc/weights.hpp"
#include "stats/binned_series.hpp"

namespace polyakov::mc {

/// The history of one round of the warm-up, and what can be told from it.
class Pilot {
 public:
  explicit Pilot(const Layout& layout);

  void add(std::span<const Measurement> measurements);
  std::int64_t sweeps() const { return history_.steps(); }

  /// The longest autocorrelation time, in sweeps. Replicas that have not met yet make it long.
  double tau() const;
  /// The order parameter that best tells two coexisting phases apart, if there seem to be two.
  std::optional<OrderParameter> two_peaked() const;
  /// From the lowest to the highest peak of the order parameter's distribution.
  std::pair<double, double> range(OrderParameter variable) const;

  void exchange(const run::Archive& archive) { history_.exchange(archive); }

 private:
  enum Quantity : std::size_t { action, ell, ell_r, m, quantity_count };

  /// The means of all full bins, one replica after another.
  std::vector<double> bin_means(Quantity quantity) const;

  bool has_sublattices_;
  stats::BinnedSeries history_;
};

}  // namespace polyakov::mc
