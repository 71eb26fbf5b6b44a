#include "mc/preparation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "mc/lattice/pack.hpp"
#include "mc/probes.hpp"
#include "mc/reweighting/responses.hpp"
#include "mc/updates/cluster.hpp"
#include "measure/history.hpp"
#include "measure/run_limits.hpp"
#include "measure/stored_action.hpp"
#include "measure/target_error.hpp"
#include "model/features.hpp"
#include "polyakov/error.hpp"
#include "support/memory.hpp"

namespace polyakov::mc {
namespace {

constexpr double tolerable_noise = 1e-4;
/// Beyond this the whole turn of 2^32 steps no longer resolves a loop's distribution.
constexpr double largest_noise = 1e3;

/// Two Fourier transforms cost several sweeps.
constexpr int sweeps_between_correlators = 4;

/// A large lattice gets few replicas, each spread over lanes, since each needs its own warm-up.
int default_replicas(const std::vector<int>& sides, bool in_pieces) {
  const double volume = measure::volume_of(sides);
  const int wanted = volume <= 2000 ? 32 : volume <= 5000 ? 16 : volume <= 40000 ? 8 : 4;
  return std::max<int>(wanted,
                       in_pieces ? choose_layout(sides, wanted).replicas_per_pack() : lane_count);
}

/// Of the action and the probes, the term that needs the largest lattice; null if there is none.
const LatticeTerm* widest_term(const ChainSetup& setup) {
  const LatticeTerm* widest = nullptr;
  const auto look_at = [&](const LatticeAction& action) {
    for (const LatticeTerm& term : action.terms) {
      if (widest == nullptr || shortest_side(term) > shortest_side(*widest)) widest = &term;
    }
  };
  look_at(setup.action);
  for (const Probe& probe : setup.probes) {
    if (probe.general) look_at(*probe.general);
  }
  return widest;
}

void require_fit(const ChainSetup& setup, const std::vector<int>& sides) {
  const LatticeTerm* const widest = widest_term(setup);
  if (widest == nullptr || std::ranges::min(sides) >= shortest_side(*widest)) return;
  throw InputError(fmt::format(
      "a {} lattice is too small for the term '{}', which would meet itself around the torus; "
      "each side needs at least {} sites",
      measure::box_name(sides), widest->name, shortest_side(*widest)));
}

void require_clusters(const LatticeAction& action) {
  for (const LatticeTerm& term : action.terms) {
    if (term.on_site() || term.on_link()) continue;
    throw InputError(fmt::format(
        "the cluster algorithm takes only terms on links and sites, but the action has the term "
        "'{}'; metropolis and multicanonical take every term",
        term.name));
  }
  if (!reflections_of(action).empty()) return;
  throw InputError(
      "the cluster algorithm needs a reflection L -> (z L)* that keeps the action, and this one "
      "has none");
}

/// The powers of a denominator in the density's derivative lose too many digits near its zeros.
bool measures_ratios(const ChainSetup& setup) {
  return std::ranges::any_of(setup.probes, [](const Probe& probe) {
    return probe.name == density_names[1] && probe.general &&
           !TermMoments({&*probe.general, 1}).sources[0].functions.ratios.empty();
  });
}

bool needs_double_precision(const ChainSetup& setup, const LinkFunctions& basis,
                            Precision precision) {
  const LatticeAction& action = setup.action;
  const double noise = std::hypot(
      single_precision_noise(coefficients_in(action.neighbours, basis), basis, action.dim()),
      single_precision_noise(action));
  if (!(noise < largest_noise)) throw InputError("the couplings are too large for Monte Carlo");
  if (precision == Precision::single_precision && noise > 100 * tolerable_noise) {
    throw InputError("the couplings are too large for single precision");
  }
  if (precision != Precision::automatic) return precision == Precision::double_precision;
  return noise > tolerable_noise || measures_ratios(setup);
}

/// With plain Metropolis and on the smallest lattices, the actions of the small kernels never do.
/// That keeps the chains of release 0.1, seed by seed.
bool may_overrelax(const ChainSetup& setup, Algorithm algorithm) {
  constexpr double smallest_volume = 64;
  if (algorithm == Algorithm::overrelaxation) return true;
  if (algorithm != Algorithm::metropolis && setup.layout.volume() > smallest_volume) return true;
  return !setup.action.terms.empty() || choose_functions({&setup.action, 1}).stored() > 2;
}

/// Everything but the length of the run and what may follow from it.
std::string key_of(const Request& request, const ChainSetup& setup, int replicas) {
  const MonteCarloOptions& options = request.options;
  Fingerprint hash;
  for (const std::uint64_t number : std::initializer_list<std::uint64_t>{
           setup.streams.point, options.seed, static_cast<std::uint64_t>(replicas),
           static_cast<std::uint64_t>(options.algorithm), static_cast<std::uint64_t>(options.start),
           setup.double_precision ? 1U : 0U, static_cast<std::uint64_t>(setup.least_warmup),
           static_cast<std::uint64_t>(options.samples), request.cover_guess ? 1U : 0U,
           static_cast<std::uint64_t>(setup.layout.pieces)}) {
    hash.add(number);
  }
  hash.add_rounded(setup.action.neighbours.constant);
  for (const auto& [name, value] : request.model.parameters())
    hash.add(std::bit_cast<std::uint64_t>(value));
  for (const Probe& probe : setup.probes) {
    // The density and the default responses follow from the model, and runs that were saved
    // without them go on.
    const bool follows = std::ranges::count(density_names, probe.name) > 0 ||
                         (probe.minus_action && !request.probes);
    if (!follows) measure::add_action(hash, probe.action());
  }
  if (setup.fields > 0) hash.add(setup.fields);
  if (options.correlator) hash.add(-setup.correlator_interval);
  if (request.guess) {
    for (const double number : {request.guess->from, request.guess->to}) hash.add_rounded(number);
    for (const double number : request.guess->values) hash.add_rounded(number);
  }
  return fmt::format("n{}-{:016x}", std::ranges::min(setup.layout.sides), hash.value());
}

std::uint64_t stream_of(const ChainSetup& setup) {
  const Layout& layout = setup.layout;
  Fingerprint hash;
  measure::add_action(hash, setup.action);
  const auto add = [&](std::complex<double> number) {
    for (const double part : {number.real(), number.imag()}) hash.add_rounded(part);
  };
  for (const SublatticeLoops& loops : setup.starts) std::ranges::for_each(loops, add);
  if (setup.staggered_field) add(*setup.staggered_field);
  for (const int side : std::span(layout.sides).first(layout.is_cube() ? 1 : layout.dim()))
    hash.add(side);
  return hash.value();
}

void require_room(const Layout& layout, int replicas, double bytes) {
  if (bytes <= usable_memory() && is_possible(layout)) return;
  throw InputError(fmt::format(
      "a {} lattice with {} replicas needs {:.3g} GB of memory, and there are {:.3g} GB",
      measure::box_name(layout.sides), replicas, bytes / 1e9, usable_memory() / 1e9));
}

}  // namespace

Preparation::Preparation(const Request& request, std::size_t simulations, int threads) {
  const MonteCarloOptions& options = request.options;
  const int dim = request.action ? request.action->dim() : request.model.dim();
  measure::require_within("dim", dim, 1, max_dim);
  const auto sides = measure::checked_sides(options.size, options.sides, dim);
  measure::check_run_length(options.sweeps, options.warmup, options.replicas, options.samples);
  if (options.algorithm == Algorithm::langevin || options.algorithm == Algorithm::heat_bath) {
    throw InputError(fmt::format("'{}' is no update of real loops", label(options.algorithm)));
  }
  choose_sums(request, measure::volume_of(sides));
  require_fit(setup, sides);
  setup.starts = request.starts;
  setup.staggered_field = request.staggered_field;
  if (setup.staggered_field && options.algorithm != Algorithm::metropolis)
    throw std::invalid_argument("only Metropolis takes a staggered field");
  const bool in_pieces = setup.stays_on_links() && !setup.staggered_field;
  replicas = options.replicas > 0 ? options.replicas : default_replicas(sides, in_pieces);
  setup.layout = in_pieces ? choose_layout(sides, replicas) : Layout{sides};
  chains = (replicas - 1) / setup.layout.replicas_per_pack() + 1;
  setup.start = options.start;
  setup.samples =
      options.samples > 0 ? options.samples : measure::default_samples(simulations, replicas);
  setup.least_warmup = options.warmup;
  setup.fields = request.fields;
  setup.correlator_interval = options.correlator ? sweeps_between_correlators : 0;
  if (options.target_error) measure::check_target(*options.target_error, setup.agenda());

  const MeasuredSums sums = setup.measured_sums();
  const LinkFunctions basis = choose_functions(sums.all());
  setup.double_precision = needs_double_precision(setup, basis, options.precision);
  setup.may_overrelax = may_overrelax(setup, options.algorithm);
  sweep_cost = mc::sweep_cost(setup.layout, setup.action, basis);
  const double most_sweeps = options.target_error ? HUGE_VAL : static_cast<double>(options.sweeps);
  record_bytes = chains * setup.layout.sites_per_lane() * sizeof(Angles) +
                 measure::history_bytes(setup.agenda(), replicas, most_sweeps);
  require_room(
      setup.layout, replicas,
      2 * record_bytes + std::min<double>(threads, static_cast<double>(simulations) * chains) *
                             pack_bytes(setup.layout, sums, basis, setup.double_precision));
  const auto open_ended = static_cast<std::int64_t>(10 * setup.layout.volume());
  setup.planned_sweeps = std::max(options.sweeps, options.target_error ? open_ended : 0);

  if (options.algorithm == Algorithm::cluster) require_clusters(setup.action);
  plan.algorithm = options.algorithm;
  if (options.algorithm == Algorithm::multicanonical) {
    plan.weights = request.guess;
    plan.cover_weights = request.cover_guess || has_one_start();
  }
  setup.streams = {options.seed, stream_of(setup), 0};
  key = key_of(request, setup, replicas);
  parameters = request.model.parameters();
}

void Preparation::choose_sums(const Request& request, double volume) {
  setup.action = request.action ? *request.action : lattice_action(request.model);
  setup.action.neighbours = without_unused_features(setup.action.neighbours);
  if (request.probes) {
    setup.probes = *request.probes;
  } else if (!request.action) {
    setup.probes = operator_probes(request.model, request.options.all_operators);
    std::ranges::move(
        missing_responses(request.model, setup.probes, volume, request.options.all_operators),
        std::back_inserter(setup.probes));
    try {
      std::ranges::move(density_probes(request.model), std::back_inserter(setup.probes));
    } catch (const InputError& error) {
      warnings.push_back(fmt::format("no density: {}", error.what()));
    }
  }
  std::stable_partition(setup.probes.begin(), setup.probes.end(),
                        [](const Probe& probe) { return !probe.minus_action; });
}

int Preparation::shortest_side() const {
  const LatticeTerm* const widest = widest_term(setup);
  return widest == nullptr ? 2 : mc::shortest_side(*widest);
}

run::Task Preparation::task(int chain, const Plan& chain_plan, std::int64_t goal) const {
  ChainSetup own = setup;
  own.streams.pack = chain;
  own.replicas =
      std::min(own.layout.replicas_per_pack(), replicas - static_cast<int>(own.first_replica()));
  return {fmt::format("{}/chain{}", key, chain), first_record(std::move(own), chain_plan), goal,
          sweep_cost * static_cast<double>(goal + 200), parameters};
}

}  // namespace polyakov::mc
