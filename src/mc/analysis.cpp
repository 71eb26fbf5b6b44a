#include "mc/analysis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "mc/assessment.hpp"
#include "mc/chain/measurements.hpp"
#include "mc/chain/summary.hpp"
#include "mc/lattice/start.hpp"
#include "mc/sample_variance.hpp"
#include "mc/updates/metropolis.hpp"
#include "polyakov/error.hpp"
#include "stats/consistency.hpp"

namespace polyakov::mc {
namespace {

struct ChainData {
  explicit ChainData(const run::Record& record)
      : setup(setup_of(record)),
        plan(plan_of(record)),
        summary(summary_of(record)),
        measurements(setup) {
    measurements.exchange(run::Archive::reading(record));
  }

  ChainSetup setup;
  Plan plan;
  ChainSummary summary;
  Measurements measurements;
};

std::vector<ChainData> chains_beyond(std::span<const run::Record> records, std::int64_t cut) {
  std::vector<ChainData> chains;
  for (const run::Record& record : records) {
    if (summary_of(record).sweeps > cut) chains.emplace_back(record);
  }
  if (chains.empty()) throw InputError("no measured sweep is left to analyse");
  return chains;
}

stats::Ensemble ensemble_of(const std::vector<ChainData>& chains, std::int64_t cut) {
  std::vector<stats::Ensemble::Member> members;
  for (const ChainData& chain : chains) {
    const auto same_weights = [&](const ChainData& other) {
      return other.plan.weights == chain.plan.weights;
    };
    const std::size_t group = std::ranges::find_if(chains, same_weights) - chains.begin();
    members.push_back({chain.measurements.bins(), group});
  }
  return stats::Ensemble(std::move(members), cut);
}

/// All but the observables.
MonteCarloResult describe(const std::vector<ChainData>& chains, std::int64_t cut) {
  const ChainData& first = chains.front();
  MonteCarloResult result;
  result.algorithm = first.plan.algorithm;
  result.reason = first.plan.reason;
  result.weights = first.plan.weights;
  result.size = first.setup.layout.size;
  result.double_precision = first.setup.double_precision;
  result.warmup = std::numeric_limits<std::int64_t>::max();
  double measured = 0;
  std::int64_t crossings = 0;
  for (const auto& [setup, plan, summary, measurements] : chains) {
    result.replicas += setup.replicas;
    result.sweeps = std::max(result.sweeps, summary.sweeps - cut);
    result.warmup = std::min(result.warmup, summary.warmup + cut);
    result.site_updates += site_updates(setup, summary);
    result.acceptance += setup.replicas * summary.summed_acceptance;
    result.cluster_seeds +=
        static_cast<double>(summary.clusters) / static_cast<double>(chains.size());
    result.series.stride = std::max(result.series.stride, measurements.stride());
    measured += static_cast<double>(setup.replicas * summary.sweeps);
    crossings += summary.crossings;
  }
  result.acceptance /= measured;
  result.round_trips = crossings / 2;
  for (const ChainData& chain : chains) chain.measurements.append_samples(result.series, cut);
  const auto sums = first.setup.measured_sums();
  result.series.terms = {{"action", sums[0]}, {"link", sums[1]}};
  for (const Probe& probe : first.setup.probes) result.series.terms[probe.name] = probe.terms;
  return result;
}

/// Estimates the observables one by one, and keeps the evidence on each.
class Estimation {
 public:
  Estimation(const stats::Ensemble& ensemble, const std::vector<ChainData>& chains,
             const TimeSeries& series)
      : ensemble_(ensemble), series_(series) {
    for (const auto& [setup, plan, summary, measurements] : chains) {
      if (summary.sweeps < ensemble.steps_cut() + ensemble.bin_size()) continue;
      for (int replica = 0; replica < setup.replicas; ++replica) {
        ordered_.push_back(
            setup.start == Start::ordered ||
            (setup.start == Start::both && starts_ordered(setup.first_replica() + replica)));
      }
    }
  }

  void add_mean(std::map<std::string, Estimate>& to, const std::string& name,
                std::size_t quantity) {
    Evidence& evidence = add(to, name, ensemble_.jackknife(quantity));
    // The ensemble's own variance is that of all sweeps, so a cut transient would swell it.
    evidence.variance =
        ensemble_.steps_cut() > 0 ? sample_variance(series_, name) : ensemble_.variance(quantity);
    const double error = evidence.estimate->error;
    const bool known = evidence.variance->total > 0 && std::isfinite(error);
    evidence.estimate->tau_int =
        known ? error * error * ensemble_.steps() / (2 * evidence.variance->total) : 0.5;
  }

  /// The Binder cumulant and susceptibility, from the quantities that hold x, x^2 and x^4.
  void add_cumulants(std::map<std::string, Estimate>& to, const std::string& name, double volume,
                     std::array<std::size_t, 3> powers) {
    add(to, "binder_" + name, ensemble_.jackknife([=](std::span<const double> means) {
      return 1 - means[powers[2]] / (3 * means[powers[1]] * means[powers[1]]);
    }));
    add(to, "chi_" + name, ensemble_.jackknife([=](std::span<const double> means) {
      return volume * (means[powers[1]] - means[powers[0]] * means[powers[0]]);
    }));
  }

  const std::vector<Evidence>& evidence() const { return evidence_; }

 private:
  Evidence& add(std::map<std::string, Estimate>& to, const std::string& name,
                const stats::Jackknife& jackknife) {
    const auto& deviations = jackknife.deviations;
    const auto [gamma_error, tau] = stats::gamma_method(deviations);
    const double error = stats::error_allowing_for_scatter(deviations, gamma_error);
    const double widening = error > gamma_error && gamma_error > 0 ? error / gamma_error : 1;
    to[name] = {jackknife.value, error};
    return evidence_.emplace_back(Evidence{
        .name = name,
        .estimate = &to[name],
        .variance = {},
        .slowest_tau = tau * widening * widening * static_cast<double>(ensemble_.bin_size()),
        .start_difference = stats::group_difference(deviations, ordered_, error),
        .early_difference = stats::early_difference(deviations, 0.1, error),
        .spread = stats::spread_of_parts(deviations)});
  }

  const stats::Ensemble& ensemble_;
  const TimeSeries& series_;
  std::vector<bool> ordered_;  ///< for each replica that has a full bin
  std::vector<Evidence> evidence_;
};

}  // namespace

std::int64_t site_updates(const ChainSetup& setup, const ChainSummary& summary) {
  return (summary.warmup + summary.sweeps) * setup.replicas * Metropolis::hits_per_site *
         std::llround(setup.layout.volume());
}

stats::Ensemble ensemble_of_chains(std::span<const run::Record> records, std::int64_t cut) {
  return ensemble_of(chains_beyond(records, cut), cut);
}

MonteCarloResult analyse_chains(std::span<const run::Record> records, std::int64_t cut) {
  const std::vector<ChainData> chains = chains_beyond(records, cut);
  const stats::Ensemble ensemble = ensemble_of(chains, cut);
  if (ensemble.steps() == 0) throw InputError("no measured sweep is left to analyse");
  MonteCarloResult result = describe(chains, ensemble.steps_cut());

  const ChainSetup& setup = chains.front().setup;
  auto& observables = result.observables;
  Estimation estimation(ensemble, chains, result.series);
  estimation.add_mean(observables, "ell", quantity::ell);
  if (setup.layout.has_sublattices()) {
    estimation.add_mean(observables, "m", quantity::m);
    estimation.add_mean(observables, "m2", quantity::m2);
    estimation.add_cumulants(observables, "m", setup.layout.volume(),
                             {quantity::m, quantity::m2, quantity::m4});
  }
  estimation.add_mean(observables, "action", quantity::action);
  estimation.add_mean(observables, "link", quantity::link);
  estimation.add_mean(observables, "ell_r", quantity::ell_r);
  estimation.add_mean(observables, "ell2", quantity::ell2);
  estimation.add_cumulants(observables, "ell", setup.layout.volume(),
                           {quantity::ell, quantity::ell2, quantity::ell4});
  for (std::size_t k = 0; k < setup.probes.size(); ++k) {
    estimation.add_mean(result.operators, setup.probes[k].name, quantity::first_probe + k);
  }
  assess(estimation.evidence(), ensemble.steps() / result.replicas, result);
  if (setup.start == Start::both && result.replicas == 1 && !result.weights) {
    result.warnings.emplace_back(
        "one replica has only an ordered start, so a metastable phase would pass unnoticed");
  }
  return result;
}

}  // namespace polyakov::mc
