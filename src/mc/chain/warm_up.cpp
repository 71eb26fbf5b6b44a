#include "mc/chain/warm_up.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "mc/updates/weights.hpp"

namespace polyakov::mc {
namespace {

constexpr std::int64_t first_round = 64;
constexpr std::int64_t trial_round = 128;
/// Of overrelaxation, before it is kept or dropped.
constexpr std::int64_t sweeps_to_judge = 8;
constexpr double taus_in_settled_round = 16;
/// Of a sweep with a cluster update, in sweeps without; both overrelax by then.
constexpr double cluster_cost = 1.8;

}  // namespace

WarmUp::WarmUp(const ChainSetup& setup, Plan& plan, Sampler& sampler)
    : setup_(setup),
      plan_(plan),
      sampler_(sampler),
      phase_end_(first_round),
      pilot_(setup.layout) {}

void WarmUp::sweep() {
  const bool is_known_to_be_slow =
      plan_.algorithm == Algorithm::multicanonical || plan_.algorithm == Algorithm::overrelaxation;
  // Not at once: from an ordered start it would overshoot into the other phase.
  if (is_known_to_be_slow && sweeps_ == first_round - sweeps_to_judge) try_overrelaxation();
  ++sweeps_;
  if (phase_ == Phase::quench) {
    // A disordered start freezes into domains of the ordered phase, which reflections merge.
    canonical_sweep(sweeps_ % 2 == 0 ? Clusters::merging : Clusters::none);
    if (sweeps_ < phase_end_) return;
    return plan_.weights_are_final ? settle_for(plan_.settling) : begin_round(first_round);
  }
  if (phase_ == Phase::rounds) {
    const bool late_domains = pilot_.sweeps() < 16 && phase_end_ - sweeps_ > trial_round;
    const bool with_clusters = plan_.algorithm == Algorithm::cluster || metropolis_tau_ > 0;
    canonical_sweep(late_domains    ? Clusters::merging
                    : with_clusters ? Clusters::exact
                                    : Clusters::none);
    pilot_.add(sampler_.pack.measure());
    if (sweeps_ == phase_end_) end_round();
    return;
  }
  sampler_.sweep(plan_);
  if (plan_.algorithm == Algorithm::multicanonical) sampler_.metropolis.tune(true);
  if (phase_ == Phase::learning) return learn();
  if (sweeps_ < phase_end_) return;
  sampler_.multicanonical.reset_crossings();
  phase_ = Phase::finished;
}

void WarmUp::canonical_sweep(Clusters clusters) {
  sampler_.metropolis.sweep();
  sampler_.metropolis.tune(false);
  if (sweeps_ == first_round || sweeps_ == 2 * first_round + sweeps_to_judge)
    sampler_.metropolis.drop_useless_overrelaxation();
  sampler_.rotate_if_due();
  if (clusters == Clusters::none || setup_.staggered_field) return;
  clusters == Clusters::exact ? sampler_.cluster.update() : sampler_.cluster.merge_domains();
  sampler_.cluster.tune();
}

void WarmUp::try_overrelaxation() {
  if (setup_.may_overrelax) sampler_.metropolis.begin_overrelaxation();
}

void WarmUp::end_round() {
  const double tau = pilot_.tau();
  const bool settled = static_cast<double>(pilot_.sweeps()) >= taus_in_settled_round * tau;
  // It costs more than a random hit, so it waits for a sign that the chain is slow.
  if (!settled && sweeps_ == 2 * first_round) try_overrelaxation();
  if (plan_.algorithm == Algorithm::automatic) return choose_algorithm(tau, settled);
  if (plan_.algorithm != Algorithm::multicanonical) return next_round_or_finish(settled);
  if (pilot_.sweeps() < 2 * trial_round) return begin_round(2 * pilot_.sweeps());
  begin_learning(plan_.weights ? plan_.weights->variable
                               : pilot_.two_peaked().value_or(OrderParameter::ell));
}

void WarmUp::choose_algorithm(double tau, bool settled) {
  const std::int64_t round = pilot_.sweeps();
  const bool trying_clusters = metropolis_tau_ > 0;
  if (settled) {
    const bool clusters_win = trying_clusters && cluster_cost * tau < metropolis_tau_;
    plan_.algorithm = clusters_win ? Algorithm::cluster : Algorithm::metropolis;
    plan_.reason = clusters_win
                       ? fmt::format("clusters lower tau from at least {:.0f} to {:.1f} sweeps",
                                     metropolis_tau_, tau)
                   : trying_clusters ? "clusters gain less than they cost"
                                     : fmt::format("tau is only {:.1f} sweeps", tau);
    return next_round_or_finish(true);
  }
  if (round == trial_round && !trying_clusters && sampler_.cluster.possible()) {
    metropolis_tau_ = tau;
    return begin_round(trial_round);
  }
  if (round <= trial_round) return begin_round(2 * round);

  // Crossing between phases takes some V sweeps even with perfect weights.
  const bool affordable = static_cast<double>(setup_.planned_sweeps) >= 6 * setup_.layout.volume();
  const auto variable = pilot_.two_peaked();
  if (variable && affordable) {
    plan_.algorithm = Algorithm::multicanonical;
    plan_.reason = fmt::format("{} has two peaks", label(*variable));
    return begin_learning(*variable);
  }
  next_round_or_finish(false);
  if (phase_ == Phase::rounds) return;
  const bool clusters_may_help = trying_clusters && !variable;
  plan_.algorithm = clusters_may_help ? Algorithm::cluster : Algorithm::metropolis;
  plan_.reason = variable
                     ? "two phases coexist, but the sweeps are too few for multicanonical sampling"
                     : "no update settled within the warm-up";
}

void WarmUp::next_round_or_finish(bool settled) {
  const std::int64_t budget = std::max<std::int64_t>(700, setup_.planned_sweeps / 3);
  if (!settled && sweeps_ + 2 * pilot_.sweeps() <= budget) return begin_round(2 * pilot_.sweeps());
  settle_for(0);
}

void WarmUp::begin_round(std::int64_t length) {
  phase_ = Phase::rounds;
  phase_end_ = sweeps_ + length;
  pilot_ = Pilot(setup_.layout);
}

void WarmUp::begin_learning(OrderParameter variable) {
  auto [from, to] = pilot_.range(variable);
  const MulticanonicalWeights guess =
      plan_.weights.value_or(MulticanonicalWeights{variable, from, to, {0, 0}});
  if (plan_.cover_weights) {
    from = std::min(from, guess.from);
    to = std::max(to, guess.to);
  }
  plan_.weights = resampled(guess, from, to);
  const double volume = setup_.layout.volume();
  learning_.begin(volume, std::ranges::min(guess.values) < std::ranges::max(guess.values));
  phase_ = Phase::learning;
  const bool was_asked_for = plan_.reason.empty();
  const auto generous = static_cast<std::int64_t>(5000 + 30 * volume);
  phase_end_ = sweeps_ + std::max(setup_.planned_sweeps, was_asked_for ? generous : 0);
  pilot_ = Pilot(setup_.layout);
}

void WarmUp::learn() {
  const auto crossings = sampler_.multicanonical.crossings();
  learning_.learn(*plan_.weights, sampler_.multicanonical.order_parameters(),
                  std::reduce(crossings.begin(), crossings.end()));
  if (!learning_.finished() && sweeps_ < phase_end_) return;
  learning_.finish(*plan_.weights);
  plan_.weights_are_final = true;
  // The last stage took about one crossing. This chain is already spread over the range.
  const std::int64_t crossing = std::min(learning_.sweeps_in_last_stage(), learning_.sweeps() / 2);
  plan_.settling = 2 * crossing;
  settle_for(crossing / 2);
}

void WarmUp::settle_for(std::int64_t length) {
  phase_ = Phase::settling;
  phase_end_ = std::max(sweeps_ + length, setup_.least_warmup);
  pilot_ = Pilot(setup_.layout);
}

void WarmUp::exchange(const run::Archive& archive) {
  archive.value("phase", phase_);
  archive.value("sweeps", sweeps_);
  if (finished()) return;
  archive.require(phase_ != Phase::learning || plan_.weights, "phase");
  archive.value("phase_end", phase_end_);
  archive.value("metropolis_tau", metropolis_tau_);
  pilot_.exchange(archive.group("pilot"));
  learning_.exchange(archive.group("learning"));
}

}  // namespace polyakov::mc
