#include "measure/analysis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "measure/assessment.hpp"
#include "measure/correlator.hpp"
#include "measure/samples.hpp"
#include "polyakov/error.hpp"
#include "stats/consistency.hpp"

namespace polyakov {

std::string_view label(Algorithm algorithm) {
  constexpr std::array names{"auto",     "metropolis", "cluster",       "multicanonical",
                             "langevin", "heat bath",  "overrelaxation"};
  return names.at(static_cast<std::size_t>(algorithm));
}

namespace measure {
namespace {

/// Estimates the observables one by one, and keeps the evidence on each.
class Estimation {
 public:
  Estimation(std::vector<const Part*> parts, std::int64_t cut)
      : parts_(std::move(parts)), cut_(bins_with({}, cut).ensemble.steps_cut()) {
    if (bins_with({}, cut).ensemble.steps() == 0)
      throw InputError("no measured sweep is left to analyse");
    for (const Part* part : parts_) samples_.push_back(part->history.samples(cut_));
  }

  /// As it was rounded up to whole bins.
  std::int64_t cut() const { return cut_; }
  std::vector<Evidence>& evidence() { return evidence_; }
  TimeSeries take_samples() { return joined(std::move(samples_)); }

  /// Does nothing if no part has measured it.
  void estimate(std::map<std::string, Estimate>& to, const std::string& name) {
    const Observable* row = find_observable(name);
    const bool is_mean = row == nullptr || row->from == nullptr;
    const auto inputs = is_mean ? std::vector<std::string_view>{name}
                                : std::vector(row->inputs.begin(), row->inputs.end());
    if (to.contains(name) || parts_with(inputs).empty()) return;
    const NamedEnsemble& bins = bins_with(inputs, cut_);
    Evidence& evidence = add(to, name, bins, is_mean ? bins.mean(name) : bins.derived(*row));
    if (!is_mean) return;
    evidence.variance = variance(bins, name);
    const double error = evidence.estimate->error;
    const bool known = evidence.variance->total > 0 && std::isfinite(error);
    evidence.estimate->tau_int =
        known ? error * error * bins.ensemble.steps() / (2 * evidence.variance->total) : 0.5;
  }

 private:
  std::vector<const Part*> parts_with(const std::vector<std::string_view>& names) const {
    std::vector<const Part*> chosen = parts_;
    std::erase_if(chosen, [&](const Part* part) {
      return std::ranges::any_of(names, [&](std::string_view name) {
        return std::ranges::count(part->history.quantities(), name) == 0;
      });
    });
    return chosen;
  }

  const NamedEnsemble& bins_with(const std::vector<std::string_view>& names, std::int64_t cut) {
    const auto chosen = parts_with(names);
    if (!ensembles_.contains(chosen)) ensembles_.emplace(chosen, common_ensemble(chosen, cut));
    return ensembles_.at(chosen);
  }

  /// The bins' own variance is that of all sweeps and of the product with the phase, so a cut
  /// transient or a changing sign would swell it.
  stats::Ensemble::Variance variance(const NamedEnsemble& bins, const std::string& name) const {
    const bool phase_varies =
        bins.has_phase && bins.ensemble.variance(bins.index_of("sign")).total > 0;
    if (cut_ == 0 && !phase_varies) return bins.ensemble.variance(bins.index_of(name));
    std::vector<const TimeSeries*> samples;
    for (const Part* part : bins.parts) {
      samples.push_back(&samples_[std::ranges::find(parts_, part) - parts_.begin()]);
    }
    return sample_variance(samples, name);
  }

  Evidence& add(std::map<std::string, Estimate>& to, const std::string& name,
                const NamedEnsemble& bins, const stats::Jackknife& jackknife) {
    const stats::Ensemble& ensemble = bins.ensemble;
    std::vector<bool> ordered;  // for each replica that has a full bin
    double squares = 0;
    for (const Part* part : bins.parts) {
      const std::int64_t sweeps = part->history.sweeps() - ensemble.steps_cut();
      squares += static_cast<double>(part->history.replicas()) *
                 std::pow(std::max<std::int64_t>(sweeps, 0), 2);
      if (sweeps >= ensemble.bin_size())
        ordered.insert(ordered.end(), part->ordered.begin(), part->ordered.end());
    }
    const auto& deviations = jackknife.deviations;
    const auto [gamma_error, tau] = stats::gamma_method(deviations);
    const double error = stats::error_allowing_for_scatter(deviations, gamma_error);
    const double widening = error > gamma_error && gamma_error > 0 ? error / gamma_error : 1;
    to[name] = {jackknife.value, error};
    return evidence_.emplace_back(Evidence{
        .name = name,
        .estimate = &to[name],
        .variance = {},
        .sweeps = squares / ensemble.steps(),
        .slowest_tau = tau * widening * widening * static_cast<double>(ensemble.bin_size()),
        .start_difference = stats::group_difference(deviations, ordered, error),
        .early_difference = stats::early_difference(deviations, 0.1, error),
        .spread = stats::spread_of_parts(deviations)});
  }

  std::vector<const Part*> parts_;
  std::map<std::vector<const Part*>, NamedEnsemble> ensembles_;
  std::int64_t cut_;
  std::vector<TimeSeries> samples_;  ///< of each part
  std::vector<Evidence> evidence_;
};

void count_sweeps(const std::vector<const Part*>& parts, std::int64_t cut,
                  MonteCarloResult& result) {
  result.sides = parts.front()->history.agenda().sides;
  result.size = std::ranges::min(result.sides);
  result.replicas = 0;
  result.sweeps = 0;
  result.warmup = result.fewest_sweeps = std::numeric_limits<std::int64_t>::max();
  for (const Part* part : parts) {
    const std::int64_t sweeps = std::max<std::int64_t>(part->history.sweeps() - cut, 0);
    result.replicas += static_cast<int>(part->history.replicas());
    result.sweeps = std::max(result.sweeps, sweeps);
    result.fewest_sweeps = std::min(result.fewest_sweeps, sweeps);
    result.warmup = std::min(result.warmup, part->warmup + cut);
  }
}

/// With the centre symmetry <L> is 0, and a run's mean tells only in which sectors its replicas
/// lie. That is no fault of the run, but it is all error.
void excuse_centre_sectors(std::vector<Evidence>& evidence) {
  std::erase_if(evidence, [](const Evidence& item) {
    if (item.name != "loop" && item.name != "conj_loop") return false;
    item.estimate->error = std::max(item.estimate->error, std::abs(item.estimate->mean));
    return true;
  });
}

}  // namespace

void analyse(std::span<const Part> parts, std::int64_t cut, const ActionFacts& action,
             MonteCarloResult& result) {
  std::vector<const Part*> useful;
  for (const Part& part : parts) {
    if (part.history.sweeps() > cut) useful.push_back(&part);
  }
  if (useful.empty()) throw InputError("no measured sweep is left to analyse");
  Estimation estimation(useful, cut);
  count_sweeps(useful, estimation.cut(), result);
  for (const Part* part : useful) {
    const Agenda& agenda = part->history.agenda();
    // The order parameters first: a warning names the first observable that shows its fault.
    std::vector<std::string> names = observable_names(agenda);
    std::stable_partition(names.begin(), names.end(),
                          [](auto& name) { return name == "ell" || name == "m"; });
    for (const auto& name : names) estimation.estimate(result.observables, name);
    for (const auto& name : agenda.sums) {
      if (find_observable(name) == nullptr) estimation.estimate(result.operators, name);
    }
  }
  result.keeps_centre = action.keeps_centre;
  if (action.keeps_centre) excuse_centre_sectors(estimation.evidence());
  assess(estimation.evidence(), action.constant, result);
  add_correlator(useful, estimation.cut(), action.keeps_centre, result);
  result.series = estimation.take_samples();
}

}  // namespace measure
}  // namespace polyakov
