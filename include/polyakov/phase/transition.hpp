#pragma once

#include <optional>
#include <string_view>

#include "polyakov/phase/phase.hpp"

namespace polyakov {

/// A crossover is a change of sign in ell_r with no singularity.
enum class TransitionOrder { first, continuous, crossover, undecided };

constexpr std::string_view label(TransitionOrder order) {
  switch (order) {
    case TransitionOrder::first:
      return "first";
    case TransitionOrder::continuous:
      return "continuous";
    case TransitionOrder::crossover:
      return "crossover";
    case TransitionOrder::undecided:
      break;
  }
  return "undecided";
}

/// One transition on a segment of a parameter. `from` and `to` follow the segment's direction.
struct Transition {
  double at = 0;
  double error = 0;
  Phase from = Phase::symmetric;
  Phase to = Phase::symmetric;
  bool from_off_axis = false;
  bool to_off_axis = false;
  TransitionOrder order = TransitionOrder::undecided;
  double jump = 0;    ///< size of the step in ell
  double jump_m = 0;  ///< and in m
  /// Where the state on each side of a first-order transition stops being metastable, if known.
  std::optional<double> from_spinodal;
  std::optional<double> to_spinodal;
};

}  // namespace polyakov
