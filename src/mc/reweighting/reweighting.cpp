#include "polyakov/mc/reweighting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "mc/reweighting/sample_pool.hpp"
#include "polyakov/error.hpp"

namespace polyakov {
namespace {

/// The runs nearest to a target, measured by how much the change of action fluctuates. Those
/// further off add cost and next to no weight.
std::vector<std::size_t> nearest_runs(const std::vector<mc::RunSamples>& runs,
                                      const Couplings& target) {
  constexpr std::size_t most_runs = 8;
  std::vector<std::size_t> order(runs.size());
  std::iota(order.begin(), order.end(), 0);
  if (runs.size() <= most_runs) return order;
  std::vector<double> distances;
  for (const auto& run : runs) {
    stats::Samples change = run.action_change(target, run.size() / 512 + 1);
    const auto count = static_cast<double>(change.size());
    change -= change.sum() / count;
    // A multicanonical run reaches further than its wide distribution suggests.
    distances.push_back((change * change).sum() / count / (run.run().weights ? 25 : 1));
  }
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return distances[k]; });
  order.resize(most_runs);
  std::ranges::sort(order);
  return order;
}

std::map<std::string, Estimate> reweighted_observables(const mc::SamplePool& pool,
                                                       const stats::Weighting& weighting,
                                                       const Couplings& target) {
  std::map<std::string, Estimate> observables;
  const auto add = [&](const std::string& name, const stats::Resampled& number) {
    observables[name] = stats::estimate_of(number);
  };
  add("action", weighting.mean(pool.action(target)));
  add("link", weighting.mean(pool.column("link")));
  add("ell_r", weighting.mean(pool.column("ell_r")));
  for (const std::string name : {"ell", "m"}) {
    if (!pool.runs().front().run().observables.contains(name)) continue;
    const stats::Samples values = pool.column(name);
    const stats::Samples squares = values * values;
    const stats::Resampled first = weighting.mean(values);
    const stats::Resampled second = weighting.mean(squares);
    add(name, first);
    add(name + "2", second);
    add("binder_" + name, 1.0 - weighting.mean(squares * squares) / (3.0 * second * second));
    add("chi_" + name, pool.volume() * (second - first * first));
  }
  return observables;
}

double weight_of_unreliable_runs(const mc::SamplePool& pool, const stats::Samples& weights) {
  double total = 0;
  std::size_t first = 0;
  for (const auto& samples : pool.runs()) {
    if (!samples.run().reliable) total += weights[std::slice(first, samples.size(), 1)].sum();
    first += samples.size();
  }
  return total;
}

ReweightedResult reweight_pool(const mc::SamplePool& pool, const Couplings& target) {
  const stats::Weighting weighting = pool.at(target);
  ReweightedResult result;
  result.observables = reweighted_observables(pool, weighting, target);
  result.effective_samples = stats::MultiHistogram::effective_samples(weighting.weights());
  double widening = 1;
  if (!weighting.overlaps()) {
    widening = std::numeric_limits<double>::infinity();
    result.warnings.push_back(
        fmt::format("too far from the runs to reweight: a few excursions carry the weight, worth "
                    "{:.0f} of {} samples, so there is no error; simulate closer",
                    result.effective_samples, weighting.weights().size()));
  } else if (weight_of_unreliable_runs(pool, weighting.weights()) > 0.02) {
    widening = std::sqrt(pool.blocks());
    result.warnings.emplace_back(
        "reweighted from a run that is not reliable. The errors show the spread between its parts");
  }
  result.reliable = result.warnings.empty();
  for (auto& [name, estimate] : result.observables)
    estimate.error = std::isinf(widening) ? widening : widening * estimate.error;
  return result;
}

}  // namespace

std::vector<ReweightedResult> reweight(std::span<const MonteCarloResult> runs,
                                       std::span<const Couplings> targets) {
  if (runs.empty()) throw InputError("there is no run to reweight");
  const std::vector<mc::RunSamples> all(runs.begin(), runs.end());
  for (const MonteCarloResult& run : runs) {
    if (run.size == runs.front().size) continue;
    throw InputError(fmt::format("runs of sizes {} and {} cannot be reweighted together",
                                 runs.front().size, run.size));
  }
  std::map<std::vector<std::size_t>, std::vector<std::size_t>> targets_by_runs;
  for (std::size_t i = 0; i < targets.size(); ++i)
    targets_by_runs[nearest_runs(all, targets[i])].push_back(i);

  std::vector<ReweightedResult> results(targets.size());
  for (const auto& [chosen, served] : targets_by_runs) {
    std::vector<mc::RunSamples> some;
    for (const std::size_t k : chosen) some.push_back(all[k]);
    const mc::SamplePool pool(std::move(some));
    for (const std::size_t i : served) results[i] = reweight_pool(pool, targets[i]);
  }
  return results;
}

}  // namespace polyakov
