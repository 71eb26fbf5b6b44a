#include <fmt/core.h>

#include <cmath>

#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

/// Of m. The relative error of a windowed sum over 6 τ is sqrt(2 (12 τ + 1) / samples).
Estimate autocorrelation_time(Context& context, double lambda10, int size, Algorithm algorithm,
                              int sweeps, Chapter& chapter) {
  const auto run = monte_carlo(
      context.model(lambda10),
      {.size = size, .sweeps = sweeps, .replicas = 4, .algorithm = algorithm, .samples = 16},
      context.runner("clusters"));
  chapter.warn(run.warnings);
  const double tau = run.observables.at("m").tau_int.value_or(NAN);
  return {tau, tau * std::sqrt((24 * tau + 2) / static_cast<double>(run.sweeps * run.replicas))};
}

}  // namespace

void clusters_section(Context& context, Chapter& chapter) {
  const double critical =
      antiferro_search(context).run(context, "antiferro").studies.at(0).transition.at;
  const double lambda10 = std::round(critical * 1e4) / 1e4;
  chapter.text(fmt::format(
      "The integrated autocorrelation time τ of m at λ₁₀ = {}, in sweeps; it is 1/2 for "
      "independent samples. A cluster sweep is a sweep with overrelaxation, followed by "
      "reflections of clusters; the gain is that of both.",
      lambda10));
  const auto sizes = context.choose<std::vector<int>>({8, 12, 16}, {8, 12, 16, 20, 28});
  report::Table table({"N", "Metropolis", "clusters", "gain"});
  report::Series local_series{.label = "Metropolis", .marker = report::Marker::disc};
  report::Series cluster_series{.label = "with clusters", .marker = report::Marker::square};
  std::vector<Estimate> local_times;
  std::vector<Estimate> cluster_times;
  Estimate gain;
  for (const int size : sizes) {
    const Estimate local = local_times.emplace_back(autocorrelation_time(
        context, lambda10, size, Algorithm::metropolis, 120 * size * size, chapter));
    const Estimate cluster = cluster_times.emplace_back(autocorrelation_time(
        context, lambda10, size, Algorithm::cluster, context.choose(5000, 12000), chapter));
    const double ratio = local.mean / cluster.mean;
    gain = {ratio, ratio * std::hypot(local.error / local.mean, cluster.error / cluster.mean)};
    table.add_row({size, local, cluster, gain});
    local_series.add(size, local);
    cluster_series.add(size, cluster);
  }
  chapter.figure("clusters",
                 {.panels = {{.x = {"N", 6, sizes.back() + 2},
                              .y = {.label = "τ of m, in sweeps", .from = 1, .log = true},
                              .series = {local_series, cluster_series}}}},
                 "Critical slowing down at the transition S–AF.");
  chapter.table(table);
  const Estimate exponent = power_of_size(sizes, cluster_times);
  chapter.record("clusters.z", exponent);
  chapter.record("clusters.tau", cluster_times.back());
  // The paper's statement is about its largest lattices.
  if (sizes.back() >= 28) chapter.record("clusters.gain", gain);
  chapter.finding(fmt::format(
      "At S–AF, τ grows as N^{} with Metropolis and as N^{} with clusters, which are ahead by a "
      "factor of {} on {}³.",
      shown(power_of_size(sizes, local_times)), shown(exponent), shown(gain), sizes.back()));
}

}  // namespace polyakov::reproduce
