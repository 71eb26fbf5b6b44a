#pragma once

#include <algorithm>
#include <complex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mc/reweighting/sample_pool.hpp"
#include "model/symmetry.hpp"
#include "polyakov/phase/transition.hpp"

namespace polyakov::scaling {

/// As in ScalingStudy::variable.
enum class Variable { ell, m, off_axis, angle };
std::string_view name_of(Variable variable);

/// One simulation of a search.
struct RunPlan {
  double x = 0;
  MonteCarloOptions options;
  /// For a multicanonical run: where the learning begins, and the least range to flatten.
  std::optional<MulticanonicalWeights> guess = {};
  std::int64_t round_trips = 0;  ///< as in mc::Request

  /// What the samples must give: nothing more, the action's slope at x, or the action anywhere from
  /// `lowest` to `highest`, on lattices up to `largest_size`.
  enum class Needs { nothing, slope, range };
  Needs needs = Needs::nothing;
  double lowest = 0;
  double highest = 0;
  int largest_size = 0;
};

/// What a theory's sampler can do, and how much of it a search can afford.
struct SamplerTraits {
  Algorithm plain = Algorithm::metropolis;
  bool has_clusters = false;
  bool has_multicanonical = true;
  bool has_split_start = true;
  int smallest_size = 4;  ///< that is even
  int fewest_replicas = 8;
  double sweep_share = 1;  ///< of the sweeps that a nearest-neighbour action gets
  int survey_points = 17;
};

/// A theory along one parameter, with its sampler: all that the search for transitions knows of it.
class Theory {
 public:
  virtual ~Theory() = default;

  /// Throws InputError where the theory is not defined.
  virtual mc::TargetAction action(double x) const = 0;
  virtual std::vector<MonteCarloResult> simulate(std::span<const RunPlan> plans,
                                                 run::Executor& executor,
                                                 const run::Stage& stage) const = 0;
  /// Throws InputError if a lattice of this size cannot be simulated.
  virtual void check_size(int size, int threads) const = 0;
  /// The transitions that an approximation expects, if there is one.
  virtual std::vector<Transition> advice(int /*threads*/,
                                         std::vector<std::string>& /*warnings*/) const {
    return {};
  }
  /// The direction in which a field pulls a single loop.
  virtual std::complex<double> pull(double /*x*/) const { return 0; }

  const std::string& name() const { return name_; }
  const GaugeGroup& group() const { return *group_; }
  const SamplerTraits& traits() const { return traits_; }
  int dim() const { return dim_; }
  double volume(int size) const;

  /// The ends of the segment, in rising order.
  double low() const { return low_; }
  double high() const { return high_; }
  double distance_outside(double x) const { return std::max({low_ - x, x - high_, 0.0}); }
  /// x, or the nearer end of the segment if the theory is not defined at x.
  double admitted(double x) const;

  /// Of all actions on the segment.
  const std::vector<TargetSymmetry>& symmetries() const { return symmetries_; }
  bool has_centre_symmetry() const;
  bool has_reflection() const;

  stats::Samples values(const mc::RunSamples& samples, Variable variable) const;

 protected:
  Theory(const Axis& segment, const GaugeGroup& group, int dim);
  void keep_symmetries_of(const LatticeAction& action);
  void set_traits(const SamplerTraits& traits) { traits_ = traits; }

 private:
  std::string name_;
  const GaugeGroup* group_;
  int dim_;
  double low_;
  double high_;
  std::vector<TargetSymmetry> symmetries_;
  SamplerTraits traits_;
};

/// x to a few digits more than `scale` has, so that no run's place depends on rounding.
double rounded(double x, double scale);

}  // namespace polyakov::scaling
