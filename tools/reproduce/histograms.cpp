#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/figures/simulations.hpp"
#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

/// Six points from the symmetric side to the ordered one, spaced by the width of the transition.
Axis sequence_across(const ScalingStudy& study) {
  const SizeResult& lattice = study.sizes.back();
  const double towards_order = study.transition.from == Phase::symmetric ? 1 : -1;
  const auto at = [&](double widths) {
    return std::round((lattice.at.mean + widths * towards_order * lattice.width) * 1e4) / 1e4;
  };
  return lattice.coexistence ? Axis{"lambda10", at(-2.5), at(1.25), 6}
                             : Axis{"lambda10", at(-3), at(2), 6};
}

void show_sequence(Context& context, const std::string& name, const Search& search,
                   Chapter& chapter) {
  const ScalingStudy study = search.only_study(context, "histograms", chapter);
  const auto& peaks = study.sizes.back().coexistence;
  const Axis axis = sequence_across(study);
  const bool has_barrier = peaks && peaks->barrier.mean > 2;
  const auto runs =
      monte_carlo_scan(search.model(context, axis.from), {axis},
                       {.size = 8,
                        .sweeps = context.choose(6000, 12000),
                        .replicas = 8,
                        .algorithm = has_barrier ? Algorithm::multicanonical : Algorithm::cluster,
                        .samples = 8192},
                       context.runner("histograms"));
  const auto variable = study.variable == "m" ? OrderParameter::m : OrderParameter::ell;
  // Below 1 the labels of the ticks would touch.
  const double extent = std::max(1.0, plane_histogram(runs.back(), variable).extent);
  report::Figure figure{.columns = 3, .panel_width = 3.9, .panel_height = 3.3};
  for (int i = 0; i < axis.points; ++i) {
    report::Panel panel =
        report::plane_panel(plane_histogram(runs[i], variable, 61, extent), variable);
    panel.title =
        fmt::format("λ₁₀ = {:.4f}{}", axis.value(i), runs[i].reliable ? "" : ", not reliable");
    panel.map->label.clear();
    figure.panels.push_back(panel);
  }
  chapter.figure(
      "histograms-" + name, figure,
      fmt::format("{} at {}. At the pseudo-critical point, λ₁₀ = {}, the modulus has {}.",
                  phases_text(study.transition), search.place(), shown(study.sizes.back().at),
                  peaks ? "two peaks with a barrier of " + shown(peaks->barrier) : "one peak"));
}

}  // namespace

void histograms_section(Context& context, Chapter& chapter) {
  chapter.text(
      "The probability density of the mean loop L, or of the staggered mean M, on 8³, from the "
      "symmetric phase into an ordered one. The paper shows its four paths only in a figure, so "
      "these are our own through the same four kinds of boundary. As there, each sample counts "
      "with all its images, so the threefold and sixfold symmetry is put in by hand.");
  const ScalingOptions options{.sizes = {8}, .effort = 0.02};
  show_sequence(context, "ferro", {{"lambda10", -0.15, -0.12}, 0, options}, chapter);
  show_sequence(context, "weak-ferro", {{"lambda10", -0.22, -0.15}, 0.05, options}, chapter);
  show_sequence(context, "anti-centre", {{"lambda10", -0.2, -0.12}, 0.09, options}, chapter);
  show_sequence(context, "antiferro", {{"lambda10", 0.16, 0.24}, 0, options}, chapter);
}

}  // namespace polyakov::reproduce
