#pragma once

#include <optional>

#include "landscape/branch.hpp"
#include "polyakov/phase/transition.hpp"

namespace polyakov {

/// A state at one place on a path.
struct PathState {
  double at = 0;
  Stationary state;
  Ordering order;
};

/// A transition on a path. The states are those at the transition; only the less symmetric one of
/// a continuous transition is taken a little way off, where it differs from the other.
struct Crossing {
  double at = 0;
  double error = 0;
  TransitionOrder order = TransitionOrder::undecided;
  PathState before;
  PathState after;
};

bool same_label(const Ordering& first, const Ordering& second);

/// The transition between two nearby ground states, if a single one is shown to lead from one to
/// the other. It is of first order if both are minima where their energies cross, and continuous if
/// the Hessian of one turns singular just where the other merges with it.
std::optional<Crossing> locate_transition(const Path& path, const PathState& before,
                                          const PathState& after, double tolerance);

/// Where ell_r changes sign between two states of one smooth branch, if it does.
std::optional<Crossing> locate_crossover(const Path& path, const PathState& before,
                                         const PathState& after, double tolerance);

}  // namespace polyakov
