#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "polyakov/scaling/transitions.hpp"
#include "scaling/candidate.hpp"

namespace polyakov::scaling {

/// A jackknifed number as a function of the distance from some value of the parameter.
struct Parabola {
  stats::Resampled value;
  stats::Resampled slope;
  stats::Resampled curvature;

  stats::Resampled at(const stats::Resampled& shift) const {
    return value + shift * (slope + 0.5 * shift * curvature);
  }
  stats::Resampled slope_at(const stats::Resampled& shift) const {
    return slope + shift * curvature;
  }
};

/// One run near a transition, as a function of the parameter. It refers to the candidate and the
/// family. Places beyond the candidate's range count as its ends.
class ReweightedRun {
 public:
  ReweightedRun(MonteCarloResult run, double x, const Candidate& candidate, const Family& family);
  ReweightedRun(const ReweightedRun&) = delete;
  ReweightedRun& operator=(const ReweightedRun&) = delete;

  const MonteCarloResult& run() const { return run_; }
  const mc::SamplePool& pool() const { return pool_; }
  const Candidate& candidate() const { return candidate_; }
  const Family& family() const { return family_; }
  /// Where it was simulated.
  double x() const { return x_; }
  /// Of the candidate's variable.
  const stats::Samples& values() const { return values_; }

  Couplings action(double x) const { return family_.action(clamped(x)); }
  stats::Weighting at(double x) const { return pool_.at(action(x)); }
  double clamped(double x) const { return std::clamp(x, candidate_.lowest, candidate_.highest); }

  /// Whether its errors at x can be believed.
  bool is_sound(double x) const;

  /// As in SizeResult.
  double width(double x) const;
  /// How far the run can be reweighted. A multicanonical one reaches many widths.
  double reach() const { return reach_; }

  /// A zero of f within `reaches` of the run.
  std::optional<double> root(const std::function<double(double)>& f, double reaches = 1) const;
  /// Numbers around x, with their derivatives.
  std::vector<Parabola> expand(
      double x, const std::function<std::vector<stats::Resampled>(double)>& numbers) const;

  double plain_binder(double x) const;
  /// Of the variable, as in CurvePoint.
  struct Moments {
    stats::Resampled mean;
    stats::Resampled square;
    stats::Resampled binder;
    stats::Resampled susceptibility;
  };
  Moments moments(const stats::Weighting& weighting) const;

 private:
  /// dS/dx of the whole lattice.
  stats::Samples action_slope(double x) const;
  double find_reach() const;

  MonteCarloResult run_;
  double x_;
  const Candidate& candidate_;
  const Family& family_;
  mc::SamplePool pool_;
  stats::Samples values_;
  stats::Samples squares_;
  double reach_;
};

}  // namespace polyakov::scaling
