#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "mc/reweighting/sample_pool.hpp"
#include "model/symmetry.hpp"

namespace polyakov::scaling {

/// As in ScalingStudy::variable.
enum class Variable { ell, m, off_axis, angle };
std::string_view name_of(Variable variable);

/// The actions along one parameter.
class Family {
 public:
  Family(Model model, const Axis& segment);

  Model model(double x) const { return model_.with(name_, x); }
  Couplings action(double x) const { return model(x).couplings(); }
  const std::string& name() const { return name_; }
  int dim() const { return model_.dim(); }
  double volume(int size) const;

  /// The ends of the segment, in rising order.
  double low() const { return low_; }
  double high() const { return high_; }
  double distance_outside(double x) const { return std::max({low_ - x, x - high_, 0.0}); }
  /// x, or the nearer end of the segment if the model is not defined at x.
  double admitted(double x) const;

  /// Of all actions on the segment.
  const std::vector<TargetSymmetry>& symmetries() const { return symmetries_; }
  bool has_centre_symmetry() const;
  bool has_reflection() const;

  stats::Samples values(const mc::RunSamples& samples, Variable variable) const;

 private:
  Model model_;
  std::string name_;
  double low_;
  double high_;
  std::vector<TargetSymmetry> symmetries_;
};

/// x to a few digits more than `scale` has, so that no run's place depends on rounding.
double rounded(double x, double scale);

}  // namespace polyakov::scaling
