#include "scaling/size_climber.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace polyakov::scaling {
namespace {

/// A replica's sweeps for one multicanonical round trip over the volume, until it is measured.
constexpr double usual_trip_per_site = 2;
constexpr std::int64_t fewest_pilot_trips = 6;

double barrier_of(const SizeRun& size_run) {
  return size_run.location.two_peaks ? size_run.location.two_peaks->coexistence.barrier.mean : 0;
}

double tau_in_sweeps(const ReweightedRun& data) {
  const auto stride = static_cast<double>(data.run().series.stride);
  return std::max(data.pool().runs().front().tau(), stride / 2);
}

/// A replica's sweeps for one multicanonical round trip at this volume.
double trip_after(const SizeRun& size_run, double volume, const Theory& theory) {
  const MonteCarloResult& run = size_run.data->run();
  const double trip = run.round_trips > 0 ? static_cast<double>(run.sweeps * run.replicas) /
                                                static_cast<double>(run.round_trips)
                                          : 8 * tau_in_sweeps(*size_run.data);
  return trip * volume / theory.volume(run.size);
}

/// As for two interfaces.
double barrier_after(const SizeRun& size_run, int size, int dim) {
  return barrier_of(size_run) * std::pow(1.0 * size / size_run.size(), dim - 1);
}

OrderParameter flattened(Variable variable) {
  return variable == Variable::m ? OrderParameter::m : OrderParameter::ell;
}

/// The log of the distribution at x, between two values of the variable.
MulticanonicalWeights measured_weights(const ReweightedRun& data, double x, double from,
                                       double to) {
  constexpr int knots = 32;
  const double margin = 0.5 * (to - from) / (knots - 1);
  std::vector<double> values =
      mc::weighted_histogram(data.at(x), data.values(), from - margin, to + margin, knots).density;
  double least = std::ranges::max(values) + 1e-300;
  for (const double value : values) least = value > 0 ? std::min(least, value) : least;
  for (double& value : values) value = std::log(std::max(value, least));
  const double highest = std::ranges::max(values);
  for (double& value : values) value -= highest;
  return {flattened(data.candidate().variable), from, to, values};
}

MulticanonicalWeights weights_between_peaks(const SizeRun& size_run) {
  const EqualWeights& peaks = *size_run.location.two_peaks;
  return measured_weights(*size_run.data, size_run.location.x, peaks.low_peak, peaks.high_peak);
}

/// The next size on the way to `goal`. Weights carry over a factor of about 2.5 in volume.
int next_size(int size, int goal, int dim, bool carries_weights) {
  const double factor = carries_weights ? std::pow(2.5, 1.0 / dim) : 2;
  const double steps = std::ceil(std::log(1.0 * goal / size) / std::log(factor) - 0.1);
  if (steps <= 1) return goal;
  const auto even = 2 * std::lround(size * std::pow(1.0 * goal / size, 1 / steps) / 2);
  return std::min(goal, std::max(static_cast<int>(even), size + 2 - size % 2));
}

}  // namespace

SizeClimber::SizeClimber(const Candidate& candidate, const Theory& theory, Simulator& simulator,
                         int largest_size, double effort)
    : candidate_(candidate),
      theory_(theory),
      simulator_(simulator),
      largest_size_(largest_size),
      effort_(effort) {}

bool SizeClimber::can_flatten() const {
  return theory_.traits().has_multicanonical &&
         (candidate_.variable == Variable::ell || candidate_.variable == Variable::m);
}

bool SizeClimber::is_worth_flattening(double barrier) const {
  return can_flatten() && barrier >= 2;
}

std::int64_t SizeClimber::wanted_trips(int size) const {
  constexpr double fewest = 64;
  return std::llround(std::max(fewest, effort_ * 300 * std::sqrt(4096 / theory_.volume(size))));
}

MulticanonicalWeights SizeClimber::flat_weights(double from, double to) const {
  return {flattened(candidate_.variable), from, std::max(to, from + 1e-3), {0, 0}};
}

SizeClimber::Attempt SizeClimber::canonical_pilot(int size, double x, double tau) const {
  const int few = theory_.traits().fewest_replicas;
  return {size, x, {}, std::max(500.0, 40 * tau), theory_.volume(size) > 10000 ? few : 2 * few,
          tau};
}

SizeClimber::Attempt SizeClimber::flat_pilot(int size, double x, MulticanonicalWeights weights,
                                             std::optional<double> trip) const {
  const double volume = theory_.volume(size);
  const int few = theory_.traits().fewest_replicas;
  return {size,
          x,
          std::move(weights),
          2000 + 2 * trip.value_or(usual_trip_per_site * volume),
          volume > 600 ? few : 2 * few,
          volume};
}

SizeClimber::Attempt SizeClimber::pilot_above(const SizeRun& below, int size) const {
  const double barrier = barrier_after(below, size, theory_.dim());
  if (!is_worth_flattening(barrier)) {
    // tau grows as exp(barrier), which is bounded here only if weights could take over.
    const double rise = can_flatten() ? barrier - barrier_of(below) : 0;
    return canonical_pilot(size, below.location.x,
                           tau_in_sweeps(*below.data) * size / below.size() * std::exp(rise));
  }
  std::vector<mc::WeightsAtVolume> known;
  for (const SizeRun& size_run : size_runs_) {
    if (barrier_of(size_run) > 0)
      known.push_back({weights_between_peaks(size_run), theory_.volume(size_run.size())});
  }
  const double volume = theory_.volume(size);
  return flat_pilot(size, below.location.x, mc::scaled_to_volume(known, volume),
                    trip_after(below, volume, theory_));
}

SizeClimber::Attempt SizeClimber::full_run(const SizeRun& size_run) const {
  const MonteCarloResult& known = size_run.data->run();
  const double volume = theory_.volume(known.size);
  const double few = theory_.traits().fewest_replicas;
  Attempt attempt{
      .size = known.size, .x = size_run.location.x, .tau = tau_in_sweeps(*size_run.data)};
  const bool flattens = is_worth_flattening((known.weights ? 2 : 1) * barrier_of(size_run));
  // Sweeps in proportion to 1 / sqrt(cost) give the most precise fit for the time.
  double total =
      effort_ * theory_.traits().sweep_share * 4.2e6 * std::sqrt(512 / std::max(volume, 512.0));
  if (candidate_.breaks_symmetry && barrier_of(size_run) == 0) total *= 3;  // for the exponents
  double shortest = (known.reliable ? 40 : 60) * attempt.tau;
  if (flattens) {
    attempt.weights = weights_between_peaks(size_run);
    const double trip = trip_after(size_run, volume, theory_);
    attempt.trips = wanted_trips(known.size);
    total = static_cast<double>(attempt.trips) * trip;
    shortest = 5 * trip;
  }
  const double most = few *
                      (volume <= 2000    ? 4
                       : volume <= 20000 ? 2
                                         : 1) *
                      std::max(1.0, effort_ / 4);
  attempt.replicas = static_cast<int>(std::bit_floor(
      static_cast<unsigned>(std::clamp(total / (2 * shortest), few, std::min(most, 256.0)))));
  attempt.sweeps = std::max({total / attempt.replicas, shortest, 500.0});
  return attempt;
}

std::vector<SizeRun> SizeClimber::run(const std::vector<Attempt>& attempts, int number,
                                      const std::string& stage) {
  // Clusters move only what a reflection changes.
  const bool clusters_help = theory_.traits().has_clusters &&
                             (candidate_.breaks_symmetry || candidate_.variable == Variable::angle);
  std::vector<RunPlan> plans;
  std::vector<double> places;
  for (const Attempt& attempt : attempts) {
    const double scale = 10 * candidate_.below.width / std::sqrt(theory_.volume(attempt.size));
    places.push_back(std::clamp(rounded(attempt.x, scale), candidate_.lowest, candidate_.highest));
    // Within a peak, a multicanonical run forgets much faster than its tau.
    const double spacing = attempt.weights ? std::min(32.0, attempt.tau / 3) : attempt.tau / 3;
    const double most_sweeps = attempt.sweeps * (attempt.trips > 0 ? 4 : 1);
    const double samples =
        std::clamp(most_sweeps / spacing, 2048.0, std::max(2048.0, 1.1e6 / attempt.replicas));
    plans.push_back({.x = places.back(),
                     .options = {.size = attempt.size,
                                 .sweeps = std::llround(attempt.sweeps),
                                 .replicas = attempt.replicas,
                                 .algorithm = attempt.weights ? Algorithm::multicanonical
                                              : clusters_help ? Algorithm::cluster
                                                              : theory_.traits().plain,
                                 .warmup = attempt.weights ? 0 : std::llround(2 * attempt.tau),
                                 .samples = static_cast<int>(samples)},
                     .guess = attempt.weights,
                     .round_trips = attempt.trips,
                     .needs = RunPlan::Needs::range,
                     .lowest = candidate_.lowest,
                     .highest = candidate_.highest,
                     .largest_size = largest_size_});
  }
  auto results = simulator_.run(std::move(plans), number, stage);
  std::vector<SizeRun> size_runs;
  for (std::size_t k = 0; k < results.size(); ++k) {
    auto data =
        std::make_unique<ReweightedRun>(std::move(results[k]), places[k], candidate_, theory_);
    const Location location = locate(*data);
    size_runs.push_back({std::move(data), location});
  }
  return size_runs;
}

std::optional<SizeRun> SizeClimber::find_point(Attempt attempt) {
  constexpr int most_attempts = 10;
  constexpr int most_extensions = 3;
  const std::string stage = fmt::format("locating on size {}", attempt.size);
  for (int number = 1, extensions = 0; number <= most_attempts; ++number) {
    SizeRun size_run = std::move(run({attempt}, number, stage).front());
    const ReweightedRun& data = *size_run.data;
    const auto& weights = data.run().weights;
    const double tau = tau_in_sweeps(data);
    const Level level(data.values(), data.run().replicas);
    const bool is_too_short =
        weights ? data.run().round_trips < fewest_pilot_trips : attempt.sweeps < 12 * tau;
    if (is_too_short && !weights && can_flatten() &&
        (level.is_split() || is_worth_flattening(barrier_of(size_run)))) {
      attempt = flat_pilot(attempt.size, attempt.x, flat_weights(level.lower, level.upper));
      continue;
    }
    if (is_too_short) {
      const bool is_hopeless = weights && data.run().round_trips < extensions;
      if (is_hopeless || ++extensions > most_extensions) break;
      attempt.sweeps *= 3;
      attempt.weights = weights;
      attempt.tau = tau;
      continue;
    }
    last_place_ = size_run.location.x;
    if (size_run.location.is_in_reach) return size_run;
    if (std::abs(last_place_ - data.x()) < 0.05 * data.reach()) break;
    attempt.x = last_place_;
    if (weights) attempt.weights = measured_weights(data, attempt.x, weights->from, weights->to);
  }
  return std::nullopt;
}

SizeClimber::Outcome SizeClimber::climb(int first_size, double x, const std::vector<int>& sizes) {
  size_runs_.clear();
  last_place_ = x;
  Attempt attempt = canonical_pilot(first_size, x, 5);
  if (candidate_.is_abrupt && theory_.traits().has_multicanonical) {
    attempt = flat_pilot(first_size, x,
                         flat_weights(candidate_.low_side().level(candidate_.variable).lower,
                                      candidate_.high_side().level(candidate_.variable).upper));
  }
  for (;;) {
    std::optional<SizeRun> found = find_point(attempt);
    if (!found) {
      const bool was_led_out = last_place_ != x && theory_.distance_outside(last_place_) > 0;
      return was_led_out ? Outcome::left_segment : Outcome::stuck;
    }
    const SizeRun& size_run = size_runs_.emplace_back(std::move(*found));
    if (theory_.distance_outside(last_place_) > 1.5 * size_run.data->width(last_place_))
      return Outcome::left_segment;
    const auto goal = std::ranges::upper_bound(sizes, size_run.size());
    if (goal == sizes.end()) return Outcome::reached;
    const double barrier = barrier_after(size_run, *goal, theory_.dim());
    const bool is_steep = barrier > (can_flatten() ? 5 : 0);
    attempt = pilot_above(size_run, next_size(size_run.size(), *goal, theory_.dim(), is_steep));
    // With weights a run reaches far, so it can go on to be the long one, and learn them only once.
    if (attempt.weights && attempt.size == *goal) attempt.trips = wanted_trips(attempt.size);
  }
}

void SizeClimber::measure(const std::vector<int>& sizes) {
  // The second round is for runs that turn out too short, or too far from their point.
  for (int round = 0; round < 2; ++round) {
    std::vector<Attempt> attempts;
    std::vector<SizeRun*> owners;
    for (SizeRun& size_run : size_runs_) {
      if (std::ranges::count(sizes, size_run.size()) == 0) continue;
      const MonteCarloResult& known = size_run.data->run();
      Attempt attempt = full_run(size_run);

      const bool is_long = 1.5 * static_cast<double>(known.sweeps * known.replicas) >=
                           attempt.sweeps * attempt.replicas;
      if (size_run.data->is_sound(size_run.location.x) && (is_long || round > 0)) continue;
      if (round > 0)
        attempt.sweeps = std::max(attempt.sweeps, 1.5 * static_cast<double>(known.sweeps));
      attempts.push_back(std::move(attempt));
      owners.push_back(&size_run);
    }
    if (attempts.empty()) return;
    auto results = run(attempts, 100 + round, "measuring");
    for (std::size_t k = 0; k < results.size(); ++k) {
      if (results[k].location.is_in_reach) *owners[k] = std::move(results[k]);
    }
  }
}

}  // namespace polyakov::scaling
