#include <fmt/core.h>

#include <cmath>

#include "report/figures/scaling.hpp"
#include "report/figures/simulations.hpp"
#include "report/scaling.hpp"
#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

report::Panel power_panel(const ScalingStudy& study) {
  report::Series slope{.label = "d log⟨m²⟩ / dλ₁₀", .marker = report::Marker::disc};
  report::Series chi{.label = "V⟨m²⟩", .marker = report::Marker::square};
  for (const SizeResult& one : study.sizes) {
    if (!one.level) continue;
    slope.add(std::log(one.size), {std::log(one.level->chi_slope.mean),
                                   one.level->chi_slope.error / one.level->chi_slope.mean});
    chi.add(std::log(one.size),
            {std::log(one.level->chi.mean), one.level->chi.error / one.level->chi.mean});
  }
  return {.x = {"log N"}, .y = {"logarithm"}, .series = {slope, chi}};
}

}  // namespace

Search antiferro_search(const Context& context) {
  return {{"lambda10", 0.17, 0.23},
          0,
          context.choose<ScalingOptions>({.sizes = {8, 12, 16, 20, 28}, .effort = 0.02},
                                         {.sizes = {8, 12, 16, 20, 28}, .effort = 0.35})};
}

void antiferro_section(Context& context, Chapter& chapter) {
  const Search search = antiferro_search(context);
  const ScalingStudy study = search.only_study(context, "antiferro", chapter);
  const Transition& found = study.transition;
  const Estimate unknown{0, INFINITY};
  chapter.record("antiferro.at", place_of(found));
  chapter.record("antiferro.order", order_text(found));
  for (const std::string source : {"antiferro", "potts", "xy"}) {
    chapter.record(source + ".nu", found.nu.value_or(unknown));
    chapter.record(source + ".gamma_over_nu", found.gamma_over_nu.value_or(unknown));
  }
  chapter.finding(fmt::format(
      "With one coupling, S–AF lies at λ₁₀ = {} and is {}: {}.{}", shown(place_of(found)),
      order_text(found), study.reason,
      found.nu && found.gamma_over_nu
          ? fmt::format(" ν = {} and γ/ν = {}.", shown(*found.nu), shown(*found.gamma_over_nu))
          : ""));
  chapter.table(report::sizes_table(study, "λ₁₀"));
  chapter.figure(
      "antiferro-binder",
      {.panels = {report::binder_panel(study, "lambda10"), power_panel(study)}, .columns = 2},
      "Left: the Binder cumulant U of m, with its error as dotted lines. Right: the "
      "susceptibility and its logarithmic slope where U has its common value; they grow as N^(γ/ν) "
      "and N^(1/ν).");

  const Axis axis{"lambda10", 0.19, 0.21, 11};
  const int size = context.choose(16, 28);
  const auto scan = monte_carlo_scan(context.model(), {axis},
                                     {.size = size,
                                      .sweeps = context.choose(1500, 2500),
                                      .replicas = 4,
                                      .algorithm = Algorithm::cluster},
                                     context.runner("antiferro"));
  chapter.figure(
      "antiferro-distribution",
      {.panels = {report::distribution_panel(scan, axis, OrderParameter::m, 40)}, .panel_width = 8},
      fmt::format("The distribution of m and its mean across the transition on {}³.", size));
  chapter.commands({search.command()});
}

}  // namespace polyakov::reproduce
