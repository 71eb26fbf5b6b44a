#include "mc/preparation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "mc/lattice/pack.hpp"
#include "mc/updates/cluster.hpp"
#include "model/definition.hpp"
#include "model/features.hpp"
#include "polyakov/error.hpp"
#include "support/memory.hpp"
#include "support/rounding.hpp"

namespace polyakov::mc {
namespace {

constexpr std::size_t most_default_operators = 16;
constexpr double tolerable_noise = 1e-4;
/// Beyond this the whole turn of 2^32 steps no longer resolves a loop's distribution.
constexpr double largest_noise = 1e3;

/// Of 64 bits, by FNV-1a.
class Fingerprint {
 public:
  void add(std::uint64_t bits) {
    for (int byte = 0; byte < 8; ++byte)
      value_ = (value_ ^ (bits >> 8 * byte & 255)) * 0x100000001b3;
  }
  /// Rounded, since couplings computed on two machines may differ in their last bits.
  void add_rounded(double number) {
    add(std::bit_cast<std::uint32_t>(static_cast<float>(number) + 0.0F));
  }
  void add(const Couplings& couplings) {
    add(couplings.dim);
    for (const auto& [irrep, imaginary] : couplings.features)
      add((irrep.p * 1024 + irrep.q) * 2 + (imaginary ? 1 : 0));
    std::vector<double> numbers = couplings.hopping;
    numbers.insert(numbers.end(), couplings.site.begin(), couplings.site.end());
    for (const double number : without_rounding_noise(numbers)) add_rounded(number);
  }
  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

void require_within(std::string_view name, std::int64_t value, std::int64_t least,
                    std::int64_t most) {
  if (value < least || value > most) {
    throw InputError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
  }
}

void check_target(const TargetError& target, bool has_sublattices) {
  std::vector<std::string> names{"action", "link", "ell", "ell_r", "ell2", "binder_ell", "chi_ell"};
  if (has_sublattices) names.insert(names.end(), {"m", "m2", "binder_m", "chi_m"});
  if (std::ranges::find(names, target.observable) == names.end()) {
    throw InputError(fmt::format("the target error is for '{}', but this lattice has only {}",
                                 target.observable, fmt::join(names, ", ")));
  }
  if (!(target.error > 0) || std::isinf(target.error)) {
    throw InputError(fmt::format("the target error must be positive, not {}", target.error));
  }
}

void check_options(const MonteCarloOptions& options, int dim) {
  constexpr std::int64_t most_sweeps = 1'000'000'000'000;
  require_within("dim", dim, 1, max_dim);
  if (options.size < 2)
    throw InputError(fmt::format("size must be at least 2, not {}", options.size));
  require_within("sweeps", options.sweeps, 1, most_sweeps);
  require_within("warmup", options.warmup, 0, most_sweeps);
  if (options.replicas != 0) require_within("replicas", options.replicas, 1, 1 << 20);
  if (options.samples != 0) require_within("samples", options.samples, 1, 1 << 28);
  if (options.target_error) check_target(*options.target_error, options.size % 2 == 0);
}

/// A large lattice gets few replicas, each spread over lanes, since each needs its own warm-up.
int default_replicas(int dim, int size) {
  const double volume = std::pow(size, dim);
  const int wanted = volume <= 2000 ? 32 : volume <= 5000 ? 16 : volume <= 40000 ? 8 : 4;
  return std::max(wanted, choose_layout(dim, size, wanted).replicas_per_pack());
}

std::vector<Probe> operator_probes(const Model& model, bool all) {
  const ModelDefinition& definition = model.definition();
  const std::vector<double> coefficients = operator_coefficients(model);
  const auto unused = static_cast<std::size_t>(std::ranges::count(coefficients, 0.0));
  if (!all && coefficients.size() - unused > most_default_operators) return {};
  std::vector<Probe> probes;
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    const FeatureOperator& term = definition.operators[k];
    if ((!all && coefficients[k] == 0) || (term.link.empty() && term.site.empty())) continue;
    std::vector<double> alone(coefficients.size());
    alone[k] = 1;
    probes.push_back({term.name, without_unused_features(combine_operators(definition, alone))});
  }
  return probes;
}

/// All the samples of a scan together stay near 100 MB.
int default_samples(std::size_t simulations, int replicas) {
  const std::size_t share = 3'000'000 / simulations / replicas;
  return static_cast<int>(std::bit_floor(std::clamp<std::size_t>(share, 16, 4096)));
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
  hash.add_rounded(setup.action.constant);
  for (const auto& [name, value] : request.model.parameters())
    hash.add(std::bit_cast<std::uint64_t>(value));
  for (const Probe& probe : setup.probes) hash.add(probe.terms);
  if (request.guess) {
    for (const double number : {request.guess->from, request.guess->to}) hash.add_rounded(number);
    for (const double number : request.guess->values) hash.add_rounded(number);
  }
  return fmt::format("n{}-{:016x}", options.size, hash.value());
}

void require_room(const Layout& layout, int replicas, double bytes) {
  if (bytes <= usable_memory() && is_possible(layout)) return;
  throw InputError(fmt::format(
      "a {}^{} lattice with {} replicas needs {:.3g} GB of memory, and there are {:.3g} GB",
      layout.size, layout.dim, replicas, bytes / 1e9, usable_memory() / 1e9));
}

}  // namespace

Preparation::Preparation(const Request& request, std::size_t simulations, int threads) {
  const MonteCarloOptions& options = request.options;
  const int dim = request.model.dim();
  check_options(options, dim);
  setup.action = without_unused_features(request.model.couplings());
  setup.probes =
      request.probes ? *request.probes : operator_probes(request.model, options.all_operators);
  replicas = options.replicas > 0 ? options.replicas : default_replicas(dim, options.size);
  setup.layout = choose_layout(dim, options.size, replicas);
  chains = (replicas - 1) / setup.layout.replicas_per_pack() + 1;
  setup.start = options.start;
  setup.samples = options.samples > 0 ? options.samples : default_samples(simulations, replicas);
  setup.least_warmup = options.warmup;

  const Basis basis = choose_basis(setup.measured_sums());
  const double noise = single_precision_noise(in_basis(setup.action, basis), basis, dim);
  if (!(noise < largest_noise)) throw InputError("the couplings are too large for Monte Carlo");
  if (options.precision == Precision::single_precision && noise > 100 * tolerable_noise) {
    throw InputError("the couplings are too large for single precision");
  }
  setup.double_precision = options.precision == Precision::automatic
                               ? noise > tolerable_noise
                               : options.precision == Precision::double_precision;
  sweep_cost = mc::sweep_cost(setup.layout, basis);
  const auto columns = static_cast<double>(10 + setup.probes.size());
  const auto samples = static_cast<double>(
      options.target_error ? setup.samples : std::min<std::int64_t>(setup.samples, options.sweeps));
  record_bytes = chains * (setup.layout.sites_per_lane() * sizeof(Angles) + 8 * 4096 * columns) +
                 4 * samples * columns * replicas;
  require_room(
      setup.layout, replicas,
      2 * record_bytes + std::min<double>(threads, static_cast<double>(simulations) * chains) *
                             pack_bytes(setup.layout, basis, setup.double_precision));
  const auto open_ended = static_cast<std::int64_t>(10 * setup.layout.volume());
  setup.planned_sweeps = std::max(options.sweeps, options.target_error ? open_ended : 0);

  if (options.algorithm == Algorithm::cluster && reflections_of(setup.action).empty()) {
    throw InputError(
        "the cluster algorithm needs a reflection L -> (z L)* that keeps the action, and this one "
        "has none");
  }
  plan.algorithm = options.algorithm;
  if (options.algorithm == Algorithm::multicanonical) {
    plan.weights = request.guess;
    plan.cover_weights = request.cover_guess || has_one_start();
  }
  Fingerprint point;
  point.add(setup.action);
  point.add(options.size);
  setup.streams = {options.seed, point.value(), 0};
  key = key_of(request, setup, replicas);
  parameters = request.model.parameters();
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
