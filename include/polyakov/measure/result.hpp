#pragma once

#include <complex>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "polyakov/measure/correlator.hpp"
#include "polyakov/measure/langevin_run.hpp"
#include "polyakov/measure/weights.hpp"
#include "polyakov/model/model.hpp"
#include "polyakov/stats/estimate.hpp"

namespace polyakov {

struct LatticeAction;

/// `heat_bath` is the gauge theory's alone.
enum class Algorithm {
  automatic,
  metropolis,
  cluster,
  multicanonical,
  langevin,
  heat_bath,
  overrelaxation
};

/// "auto", "heat bath", or the enumerator's name.
std::string_view label(Algorithm algorithm);

struct TargetError {
  std::string observable = "ell";
  double error = 0;
};

/// All loops of one configuration, the first axis running fastest.
struct SampledField {
  int replica = 0;
  std::int64_t sweep = 0;
  double log_weight = 0;
  std::vector<std::complex<float>> loops;
};

/// Every `stride`-th sweep. The columns are "action", "link", the real and imaginary parts
/// "re_loop", "im_loop", "re_staggered" and "im_staggered" of the mean and staggered mean of L, the
/// operators by name, and "log_weight": a sample counts exp(log_weight) in a canonical mean. Where
/// the weight may not be positive it also counts "sign" + i "im_sign", and each sum X has its
/// imaginary part in "im_X".
struct TimeSeries {
  std::int64_t stride = 1;
  std::int64_t first_sweep = 0;  ///< of the first sample, among the measured sweeps
  std::map<std::string, std::vector<std::vector<float>>> columns;  ///< [name][replica][sample]
  /// What "action", "link" and each operator sum up, for those that are Couplings.
  std::map<std::string, Couplings> terms;
  /// Of each replica. They differ only where runs were merged; `stride` is then the least, and a
  /// replica begins at the first multiple of its own that is not before `first_sweep`.
  std::vector<std::int64_t> strides = {};
  Parameters parameters = {};  ///< of the model
  double volume = 0;           ///< the number of sites
  std::vector<SampledField> fields = {};
  /// Like `terms`, for any action. For the library's own layers; the type is not installed.
  std::map<std::string, std::shared_ptr<const LatticeAction>> sums = {};
  int colours = 3;  ///< N of the group SU(N)
};

struct MonteCarloResult {
  /// action, link, ell, ell_r, ell2, binder_ell, chi_ell, and on even lattices m, m2, binder_m and
  /// chi_m, where binder_x = 1 - <x^4> / (3 <x^2>^2) and chi_x = V (<x^2> - <x>^2). Then loop and
  /// conj_loop; sign for a logarithm or a complex action; density and chi_density if the model has
  /// a parameter mu.
  std::map<std::string, Estimate> observables;
  std::map<std::string, Estimate> operators;  ///< per site
  /// If not, `warnings` say why, and the errors are the whole spread between parts of the run.
  bool reliable = true;
  std::vector<std::string> warnings;

  Algorithm algorithm = Algorithm::metropolis;
  std::string reason;  ///< why `automatic` chose it
  int size = 0;        ///< the shortest side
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
  std::vector<int> sides = {};
  std::int64_t fewest_sweeps = 0;  ///< measured ones, of the shortest replica
  std::optional<Correlator> correlator = {};
  std::int64_t link_updates = 0;  ///< of the gauge theory, warm-up included
  std::optional<int> nt = {};     ///< of the gauge theory
  bool keeps_centre = false;      ///< whether the action does; then `loop` is 0 but for noise
  std::optional<LangevinRun> langevin = {};
};

}  // namespace polyakov
