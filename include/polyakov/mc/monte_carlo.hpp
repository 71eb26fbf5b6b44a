#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "polyakov/mc/weights.hpp"
#include "polyakov/model/model.hpp"
#include "polyakov/run/runner.hpp"
#include "polyakov/stats/estimate.hpp"

namespace polyakov {

enum class Algorithm { automatic, metropolis, cluster, multicanonical };

/// "auto", "metropolis", "cluster" or "multicanonical".
std::string_view label(Algorithm algorithm);

/// `both` starts the replicas in turn ordered and disordered, which exposes metastable states.
/// `split` orders half of each lattice, so that the stable phase can grow without nucleating.
enum class Start { both, ordered, disordered, split };

/// `automatic` takes single precision unless the couplings are too large for it.
enum class Precision { automatic, single_precision, double_precision };

struct TargetError {
  std::string observable = "ell";
  double error = 0;
};

struct MonteCarloOptions {
  int size = 8;                ///< sites along each axis
  std::int64_t sweeps = 4000;  ///< measured ones, for each replica
  int replicas = 0;            ///< 0 for a number that suits the volume
  std::uint64_t seed = 1;
  Algorithm algorithm = Algorithm::automatic;
  Start start = Start::both;
  Precision precision = Precision::automatic;
  std::int64_t warmup = 0;                       ///< the fewest sweeps before the measured ones
  std::optional<TargetError> target_error = {};  ///< go on beyond `sweeps` until it is met
  /// Measure every operator of the model. Otherwise those in use are measured, if 16 or fewer.
  bool all_operators = false;
  /// The most samples kept of each replica; 0 for 4096, or fewer in a large scan. The observables
  /// always come from all sweeps.
  int samples = 0;
};

/// Every `stride`-th sweep. The columns are "action", "link", the real and imaginary parts
/// "re_loop", "im_loop", "re_staggered" and "im_staggered" of the mean and staggered mean of L, the
/// operators by name, and "log_weight": a sample counts exp(log_weight) in a canonical mean.
struct TimeSeries {
  std::int64_t stride = 1;
  std::int64_t first_sweep = 0;  ///< of the first sample, among the measured sweeps
  std::map<std::string, std::vector<std::vector<float>>> columns;  ///< [name][replica][sample]
  std::map<std::string, Couplings> terms;  ///< what "action", "link" and each operator sum up
};

struct MonteCarloResult {
  /// action, link, ell, ell_r, ell2, binder_ell, chi_ell, and on even lattices m, m2, binder_m and
  /// chi_m, where binder_x = 1 - <x^4> / (3 <x^2>^2) and chi_x = V (<x^2> - <x>^2).
  std::map<std::string, Estimate> observables;
  std::map<std::string, Estimate> operators;  ///< per site
  /// If not, `warnings` say why, and the errors are the whole spread between parts of the run.
  bool reliable = true;
  std::vector<std::string> warnings;

  Algorithm algorithm = Algorithm::metropolis;
  std::string reason;  ///< why `automatic` chose it
  int size = 0;
  int replicas = 0;
  std::int64_t sweeps = 0;        ///< measured ones, of the longest replica
  std::int64_t warmup = 0;        ///< sweeps before those, of the replica with the fewest
  std::int64_t site_updates = 0;  ///< Metropolis proposals, warm-up included
  double acceptance = 0;          ///< of the tuned proposals
  double cluster_seeds = 0;       ///< in each cluster update
  bool double_precision = false;
  std::optional<MulticanonicalWeights> weights;
  std::int64_t round_trips = 0;  ///< of all replicas, between the ends of the weights
  TimeSeries series;
};

/// Simulates exp(-S) on a periodic lattice. The same options give the same result on any number
/// of threads. Throws InputError for bad options or a lattice that does not fit in memory.
MonteCarloResult monte_carlo(const Model& model, const MonteCarloOptions& options = {},
                             const Runner& runner = Runner());

/// An independent simulation at each of grid_points(axes).
std::vector<MonteCarloResult> monte_carlo_scan(const Model& model, const std::vector<Axis>& axes,
                                               const MonteCarloOptions& options = {},
                                               const Runner& runner = Runner());

}  // namespace polyakov
