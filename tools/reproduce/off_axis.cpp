#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "polyakov/phase/find_transitions.hpp"
#include "report/figures/scaling.hpp"
#include "report/figures/simulations.hpp"
#include "reproduce/loop_angle.hpp"
#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

/// Mean field's three places at one λ10: F ends, ell_r changes sign, AC begins.
std::vector<Transition> mean_field_wedge(const Context& context, double lambda10) {
  auto found = mean_field_transitions(context.model(lambda10),
                                      {"lambda21", -0.2 * lambda10, -0.4 * lambda10},
                                      Sources::complex, context.scan());
  if (found.size() != 3) throw std::runtime_error("mean field has no off-axis phase to start from");
  return found;
}

/// From the smallest size to the largest that is reliable.
std::string trend_of(std::vector<SizeAngles> by_size) {
  std::erase_if(by_size, [](const SizeAngles& tuned) { return !tuned.reliable; });
  if (by_size.size() < 2) return "too few sizes are reliable";
  const Estimate first = by_size.front().cos6;
  const Estimate last = by_size.back().cos6;
  const double significance = (last.mean - first.mean) / std::hypot(first.error, last.error);
  return fmt::format("{} on {}³ and {} on {}³, {}", shown(first), by_size.front().size, shown(last),
                     by_size.back().size,
                     significance < -3  ? "which points to an off-axis phase"
                     : significance > 3 ? "which points to one first-order transition"
                                        : "which leaves it undecided");
}

report::Panel angle_panel(double lambda10, const std::vector<SizeAngles>& by_size) {
  report::Panel panel{.title = fmt::format("λ₁₀ = {}", lambda10),
                      .x = {"θ in degrees, from F to AC", 0, 60},
                      .y = {.label = "probability density", .from = 0}};
  for (const SizeAngles& tuned : by_size) {
    report::Series series{.label = fmt::format("{}³", tuned.size), .marker = report::Marker::disc};
    for (std::size_t bin = 0; bin < tuned.angle.density.size(); ++bin)
      series.add(tuned.angle.centre(bin), {tuned.angle.density[bin], tuned.angle.error[bin]});
    panel.series.push_back(series);
  }
  return panel;
}

void follow_the_angle(Context& context, Chapter& chapter) {
  chapter.text(
      "From F to AC the mean loop turns by 60°. On each size λ₂₁ is tuned until ⟨cos 3θ⟩ = 0, so "
      "that neither phase is preferred. What is left of the potential of θ is V b cos 6θ. If b > 0 "
      "the distribution gathers in the middle as the lattice grows, ⟨cos 6θ⟩ falls, and an "
      "off-axis phase lies between F and AC. If b < 0 it gathers at both ends, ⟨cos 6θ⟩ rises, and "
      "there is one first-order transition.");
  const auto all_steps = context.choose<std::vector<Step>>(
      {{8, 60000}, {12, 50000}, {16, 50000}},
      {{8, 440000}, {12, 300000}, {16, 200000}, {24, 120000}, {32, 160000}});
  report::Table table({"λ₁₀", "N", "reliable", "λ₂₁", "⟨cos 6θ⟩"});
  report::Figure angles{.columns = 2, .panel_height = 3.4};
  report::Panel trend{.x = {.label = "N", .from = 6, .to = all_steps.back().size + 2},
                      .y = {"⟨cos 6θ⟩"},
                      .legend = report::Legend::beside};
  std::vector<std::string> trends;
  std::vector<std::string> commands;
  for (const auto& [lambda10, largest] :
       {std::pair(-0.22, 32), {-0.25, 32}, {-0.3, 24}, {-0.4, 24}}) {
    auto steps = all_steps;
    while (steps.back().size > largest) steps.pop_back();
    const auto by_size =
        angles_by_size(context.model(lambda10, mean_field_wedge(context, lambda10)[1].at),
                       Tuning::balance, steps, context.runner("off-axis"));
    report::Series series{.label = fmt::format("λ₁₀ = {}", lambda10),
                          .marker = report::Marker::disc};
    for (const SizeAngles& tuned : by_size) {
      table.add_row({lambda10, tuned.size, tuned.reliable, tuned.at, tuned.cos6});
      series.add(tuned.size, tuned.cos6);
    }
    trend.series.push_back(series);
    angles.panels.push_back(angle_panel(lambda10, by_size));
    trends.push_back(fmt::format("at λ₁₀ = {} it is {}", lambda10, trend_of(by_size)));
    if (!by_size.empty()) commands.push_back(by_size.back().command + " --view L --plot L.svg");
  }
  chapter.figure("off-axis-angles", angles, "The direction of the mean loop midway from F to AC.");
  chapter.figure("off-axis", {.panels = {trend}, .panel_width = 7},
                 "The sixfold anisotropy against the size.");
  chapter.table(table);
  chapter.finding(fmt::format("⟨cos 6θ⟩ midway from F to AC: {}.", fmt::join(trends, "; ")));
  chapter.commands(commands);
}

void find_both_edges(Context& context, Chapter& chapter) {
  const Search search{{"lambda21", 0.24, 0.34},
                      -1,
                      context.choose<ScalingOptions>({.sizes = {6, 8, 12}, .effort = 0.02},
                                                     {.sizes = {8, 12, 16, 24}, .effort = 0.07})};
  chapter.heading("The two edges at " + search.place());
  chapter.text(
      "Far to the left of the paper's window, mean field's off-axis phase is wide enough for "
      "finite-size scaling at each of its edges. Each breaks one reflection, so that a continuous "
      "one should be in the class of the Ising model.");
  const auto found = search.run(context, "off-axis-edges");
  const auto wedge = mean_field_wedge(context, search.other);
  chapter.warn(found.warnings);
  std::vector<std::string> edges;
  for (const ScalingStudy& study : found.studies) {
    const Transition& one = study.transition;
    std::string& text = edges.emplace_back(
        fmt::format("{} at λ₂₁ = {}, {}", phases_text(one), shown(place_of(one)), order_text(one)));
    if (one.nu && one.gamma_over_nu)
      text += fmt::format(" with ν = {} and γ/ν = {}", shown(*one.nu), shown(*one.gamma_over_nu));
  }
  chapter.figure("off-axis-edges", report::scaling_figure(found.studies, search.segment),
                 "The distance of the mean loop from the nearest mirror axis, and its cumulant.");
  chapter.finding(fmt::format(
      "At {}, where mean field is off-axis from λ₂₁ = {:.4f} to {:.4f}, Monte Carlo finds {}.",
      search.place(), wedge.front().at, wedge.back().at,
      edges.empty() ? "no transition" : fmt::format("{}", fmt::join(edges, "; and "))));
  chapter.commands({search.command()});
}

}  // namespace

void off_axis_section(Context& context, Chapter& chapter) {
  follow_the_angle(context, chapter);
  find_both_edges(context, chapter);
}

}  // namespace polyakov::reproduce
