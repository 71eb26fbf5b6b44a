#pragma once

#include <optional>
#include <vector>

#include "mc/simulate.hpp"

namespace polyakov::mc {

/// The linear combinations of some actions and a constant.
class ActionSpan {
 public:
  explicit ActionSpan(const std::vector<Couplings>& members);

  struct Combination {
    double constant = 0;
    std::vector<double> coefficients;  ///< one for each member
  };
  /// `action - reference`, unless what is left over could change the action of a lattice with this
  /// volume noticeably.
  std::optional<Combination> difference(const Couplings& action, const Couplings& reference,
                                        double volume) const;

 private:
  /// A unit vector, and the combination of the members that it is.
  struct Direction {
    std::vector<double> vector;
    std::vector<double> coefficients;
  };
  /// Removes the parts along the directions from the vector, and from its coefficients.
  void project_out(Direction& remainder) const;

  std::vector<double> constants_;
  std::vector<Direction> directions_;
};

/// A few probes from which the difference between any two actions on a range can be made: one if
/// the action is linear in the parameter, however many operators it has.
std::vector<Probe> spanning_probes(const Model& model, const Axis& range, double volume);

}  // namespace polyakov::mc
