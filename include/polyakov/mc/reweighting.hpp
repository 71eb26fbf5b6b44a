#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "polyakov/mc/monte_carlo.hpp"

namespace polyakov {

struct ReweightedResult {
  /// Named as in MonteCarloResult. Where the runs do not reach, every error is infinite.
  std::map<std::string, Estimate> observables;
  bool reliable = true;  ///< if not, `warnings` say why
  std::vector<std::string> warnings;
  double effective_samples = 0;  ///< unweighted ones that would be as precise
};

/// The observables of each target action, from the samples of independent runs on one lattice:
/// single-histogram reweighting for one run, multi-histogram for more. The runs must have measured
/// the operators in which they differ from the targets and from each other, or InputError is
/// thrown. No check can tell that a target lies in a phase that no run has visited.
std::vector<ReweightedResult> reweight(std::span<const MonteCarloResult> runs,
                                       std::span<const Couplings> targets);

}  // namespace polyakov
