#pragma once

#include <array>
#include <complex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/lattice_action.hpp"
#include "polyakov/mc/monte_carlo.hpp"
#include "run/executor.hpp"

namespace polyakov::mc {

/// A sum over the lattice that is measured, per site, like an action.
struct Probe {
  std::string name;
  Couplings terms;
  std::optional<LatticeAction> general = {};  ///< replaces `terms`
  /// Only the samples are kept, of the difference from the chain's own action.
  bool minus_action = false;

  LatticeAction action() const { return general ? *general : lattice_action(terms); }
};

/// The loop on the even sites, and that on the odd ones.
using SublatticeLoops = std::array<std::complex<double>, 2>;

/// One simulation, with what only the library's own layers ask for.
struct Request {
  Model model;
  MonteCarloOptions options;
  /// Measured in place of the model's operators. They appear in the result's operators and series.
  std::optional<std::vector<Probe>> probes = {};
  /// Where the learning of multicanonical weights begins, and in which variable. If there is none,
  /// it is carried up from smaller lattices.
  std::optional<MulticanonicalWeights> guess = {};
  /// Flatten the whole range of the guess, and not just what the warm-up visited.
  bool cover_guess = false;
  /// A multicanonical run that passes between the phases at all goes on until it has made these.
  std::int64_t round_trips = 0;
  int fields = 0;  ///< the most whole configurations kept of each replica
  /// Simulated in place of the model's, which then gives neither operators nor a density.
  std::optional<LatticeAction> action = {};
  /// If there are any, the replicas start near these in turn, and not as the options say.
  std::vector<SublatticeLoops> starts = {};
  /// With this g, even sites gain the term Re(g* L) and odd ones lose it; the measured action
  /// leaves it out. Even with g = 0 all updates are local, so a replica keeps to its state.
  std::optional<std::complex<double>> staggered_field = {};
};

/// Runs all requests side by side. Asking again with more sweeps continues the same chains if
/// there is a run file, and repeats them from the start if not.
std::vector<MonteCarloResult> simulate(std::span<const Request> requests, run::Executor& executor,
                                       const run::Stage& stage);

}  // namespace polyakov::mc
