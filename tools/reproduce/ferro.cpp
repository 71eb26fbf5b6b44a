#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "polyakov/mc/reweighting.hpp"
#include "report/figures/scaling.hpp"
#include "report/figures/simulations.hpp"
#include "report/scaling.hpp"
#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

MonteCarloResult multicanonical_run(Context& context, double lambda10, int size,
                                    std::int64_t sweeps) {
  return monte_carlo(
      context.model(lambda10),
      {.size = size, .sweeps = sweeps, .replicas = 8, .algorithm = Algorithm::multicanonical},
      context.runner("ferro"));
}

/// The distribution of ell along the axis as shading, under its mean, all from one run.
report::Panel reweighted_panel(const Context& context, const MonteCarloResult& run,
                               const Axis& axis) {
  std::vector<Couplings> targets;
  for (int i = 0; i < axis.points; ++i) targets.push_back(context.model(axis.value(i)).couplings());
  const auto means = reweight({&run, 1}, targets);
  HistogramOptions options{.bins = 80, .from = 0, .to = 1.8};
  report::ColourMap map{.label = "density, relative to its peak"};
  report::Series curve{.stroke = report::Stroke::none, .marker = report::Marker::disc, .colour = 2};
  for (int i = 0; i < axis.points; ++i) {
    const Estimate& ell = means[i].observables.at("ell");
    const bool is_reached = std::isfinite(ell.error);
    options.action = is_reached ? std::optional(targets[i]) : std::nullopt;
    const Histogram distribution = histogram(run, OrderParameter::ell, options);
    const double peak = is_reached ? std::ranges::max(distribution.density) : NAN;
    map.x.push_back(axis.value(i));
    map.y = report::histogram_series(distribution, "").x;
    for (const double density : distribution.density) map.values.push_back(density / peak);
    if (is_reached) curve.add(axis.value(i), ell);
  }
  return {.x = {"λ₁₀"}, .y = {"ℓ"}, .series = {curve}, .map = map};
}

/// log ρ(ell) against the volume, interpolated between the bins.
report::Series log_density_series(const ScalingStudy& study, double ell) {
  report::Series series{.label = fmt::format("ℓ = {}", ell), .marker = report::Marker::disc};
  for (const SizeResult& one : study.sizes) {
    const Histogram& own = one.histogram;
    const double place = (ell - own.centre(0)) / (own.centre(1) - own.centre(0));
    const auto bin = static_cast<std::size_t>(std::max(place, 0.0));
    if (bin + 1 >= own.density.size() || !(own.density[bin] * own.density[bin + 1] > 0)) continue;
    series.add(std::pow(one.size, 3),
               {std::lerp(std::log(own.density[bin]), std::log(own.density[bin + 1]),
                          place - static_cast<double>(bin)),
                own.error[bin] / own.density[bin]});
  }
  return series;
}

void volume_scaling(const ScalingStudy& study, Chapter& chapter) {
  report::Panel scaling{.x = {.label = "V = N³", .from = 0},
                        .y = {"log ρ(ℓ)"},
                        .legend = report::Legend::bottom_left};
  for (const double ell : {0.2, 0.4, 0.7, 1.0, 1.2})
    scaling.series.push_back(log_density_series(study, ell));
  chapter.figure("ferro-scaling",
                 {.panels = {report::distributions_panel(study), scaling}, .columns = 2},
                 "The distribution of ℓ where the phases have equal weight, and its logarithm "
                 "against the volume.");
  std::vector<int> sizes;
  std::vector<Estimate> barriers;
  for (const SizeResult& one : study.sizes) {
    if (!one.reliable || !one.coexistence) continue;
    sizes.push_back(one.size);
    barriers.push_back(one.coexistence->barrier);
  }
  if (sizes.size() < 2) return;
  const Estimate power =
      power_of_size({sizes.end() - 2, sizes.end()}, {barriers.end() - 2, barriers.end()});
  chapter.text(fmt::format(
      "The paper extrapolates log ρ linearly in the volume. That holds while the lattice is too "
      "small for two interfaces; once they form, the barrier grows as N². From {}³ to {}³ it grows "
      "as N^{}.",
      sizes.end()[-2], sizes.back(), shown(power)));
}

}  // namespace

void ferro_section(Context& context, Chapter& chapter) {
  const Search search{
      {"lambda10", -0.15, -0.12},
      0,
      context.choose<ScalingOptions>({.sizes = {8, 10, 12, 14}, .effort = 0.15},
                                     {.sizes = {8, 10, 12, 16, 20}, .effort = 0.3})};
  const ScalingStudy study = search.only_study(context, "ferro", chapter);
  const Transition& found = study.transition;
  chapter.record("ferro.at", place_of(found));
  chapter.record("ferro.jump", found.jump);
  chapter.record("ferro.order", order_text(found));
  chapter.finding(
      fmt::format("With one coupling, S–F lies at λ₁₀ = {} and is {}: {}. ℓ jumps by {}.",
                  shown(place_of(found)), order_text(found), study.reason, shown(found.jump)));
  chapter.table(report::sizes_table(study, "λ₁₀"));
  volume_scaling(study, chapter);

  const double lambda10 = std::round(found.at * 1e4) / 1e4;
  const auto small = multicanonical_run(context, lambda10, 10, context.choose(10000, 20000));
  const auto large =
      multicanonical_run(context, lambda10, context.choose(12, 16), context.choose(10000, 25000));
  chapter.warn(small.warnings);
  chapter.warn(large.warnings);
  chapter.figure("ferro-multicanonical",
                 {.panels = {report::histogram_panel(small, OrderParameter::ell, 60)}},
                 fmt::format("Multicanonical weights close the gap between the phases: 10³ at "
                             "λ₁₀ = {}, with {} round trips.",
                             lambda10, small.round_trips));
  const double half = 2 / std::pow(large.size, 3);  // the width of the step falls as 1 / V
  chapter.figure("ferro-distribution",
                 {.panels = {reweighted_panel(context, large,
                                              {"lambda10", lambda10 - half, lambda10 + half, 41})},
                  .panel_width = 8},
                 fmt::format("The distribution of ℓ and its mean across the transition on {}³, "
                             "reweighted from one multicanonical run.",
                             large.size));
  chapter.commands({search.command()});
}

}  // namespace polyakov::reproduce
