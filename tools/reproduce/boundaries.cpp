#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "report/boundaries.hpp"
#include "report/figures/boundaries.hpp"
#include "reproduce/grid.hpp"
#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

/// Mostly through the weak parts of the boundaries, of which the grid cannot tell the order.
std::vector<Search> boundary_cuts(const Context& context) {
  const ScalingOptions options{.sizes = {4, 6, 8}, .effort = context.choose(0.01, 0.02)};
  std::vector<Search> cuts{{{"lambda21", 0.05, 0.11}, -0.23, options}};
  for (const double lambda21 :
       context.choose<std::vector<double>>({0, 0.05, 0.1}, {0, 0.02, 0.04, 0.06, 0.08, 0.1}))
    cuts.push_back({{"lambda10", -0.23, -0.09}, lambda21, options});
  for (const double lambda21 :
       context.choose<std::vector<double>>({-0.04, 0, 0.02}, {-0.07, -0.04, 0, 0.02, 0.04}))
    cuts.push_back({{"lambda10", 0.12, 0.26}, lambda21, options});
  return cuts;
}

constexpr double least_jump = 0.6;

/// Midway between neighbours of the grid in different phases: the gentle steps, then the jumps.
std::array<report::Series, 2> grid_boundaries(Context& context) {
  std::array<report::Series, 2> marks{{{.label = "grid: gradual",
                                        .stroke = report::Stroke::none,
                                        .marker = report::Marker::cross,
                                        .colour = 6},
                                       {.label = "grid: jump",
                                        .stroke = report::Stroke::none,
                                        .marker = report::Marker::cross,
                                        .colour = 5}}};
  const auto& runs = simulate_grid(context);
  const int rows = window_y.points;
  for (int k = 0; k < std::ssize(runs); ++k) {
    for (const int next : {k + 1, k + rows}) {
      if (next >= std::ssize(runs) || next % rows < k % rows) continue;
      const Ordering a = sampled_ordering(runs[k]);
      const Ordering b = sampled_ordering(runs[next]);
      if (a.phase == b.phase) continue;
      const double step = std::hypot(std::abs(a.ell_r) - std::abs(b.ell_r), a.m - b.m);
      report::Series& series = marks[step > least_jump ? 1 : 0];
      series.x.push_back((window_x.value(k / rows) + window_x.value(next / rows)) / 2);
      series.y.push_back((window_y.value(k % rows) + window_y.value(next % rows)) / 2);
    }
  }
  return marks;
}

report::Series crossing_style(TransitionOrder order) {
  const bool is_first = order == TransitionOrder::first;
  const bool is_continuous = order == TransitionOrder::continuous;
  return {.label = "cut: " + std::string(label(order)),
          .stroke = report::Stroke::none,
          .marker = is_first        ? report::Marker::disc
                    : is_continuous ? report::Marker::square
                                    : report::Marker::circle,
          .colour = is_first        ? 2
                    : is_continuous ? 1
                                    : 0};
}

}  // namespace

void boundaries_section(Context& context, Chapter& chapter) {
  const Axis x = segment_of(window_x);
  const Axis y = segment_of(window_y);
  const auto diagram =
      mean_field_boundaries(context.model(), x, y, Sources::complex, context.scan());
  chapter.warn(diagram.warnings);
  report::Panel panel = report::diagram_panel(diagram, x, y);
  const auto marks = grid_boundaries(context);
  panel.series.insert(panel.series.begin(), marks.begin(), marks.end());

  report::Table table({"cut", "phases", "crossed at", "order", "jump in ℓ", "largest N"});
  std::map<TransitionOrder, report::Series> crossings;
  for (const Search& cut : boundary_cuts(context)) {
    for (const ScalingStudy& study : cut.run(context, "boundaries").studies) {
      const Transition& found = study.transition;
      const bool jumps = found.order == TransitionOrder::first;
      table.add_row({cut.place(), phases_text(found), place_of(found), order_text(found),
                     jumps ? found.jump : report::Cell(),
                     study.sizes.empty() ? report::Cell() : study.sizes.back().size});
      auto& series = crossings.try_emplace(found.order, crossing_style(found.order)).first->second;
      const bool is_level = cut.segment.name == x.name;
      series.x.push_back(is_level ? found.at : cut.other);
      series.y.push_back(is_level ? cut.other : found.at);
    }
  }
  for (const auto& entry : crossings) panel.series.push_back(entry.second);
  chapter.figure(
      "boundaries", {.panels = {panel}, .panel_width = 9.5, .panel_height = 5.6},
      fmt::format("Lines and special points: mean field. Crosses: where the phase changes on the "
                  "Monte Carlo grid; at a jump |ℓᵣ| and m change by more than {} from one point to "
                  "the next. Cuts: finite-size scaling from 4³ to the paper's 8³.",
                  least_jump));
  chapter.text(
      "The paper reads the order off histograms on 8³ alone. On a cut it is first order if a "
      "barrier grows with the size, continuous if the cumulants cross as at a critical point and "
      "no cubic term is allowed, and undecided otherwise.");
  chapter.table(table);
  chapter.table(report::special_point_table(diagram, x, y));

  std::map<std::string_view, int> kinds;
  for (const SpecialPoint& point : diagram.special_points) ++kinds[label(point.kind)];
  std::vector<std::string> counts;
  for (const auto& [kind, count] : kinds) counts.push_back(fmt::format("{} {}", count, kind));
  chapter.record_exact("boundaries.tricritical", kinds[label(SpecialPointKind::tricritical)]);
  chapter.finding(fmt::format("Mean field's special points in the window, by kind: {}.",
                              fmt::join(counts, ", ")));
  chapter.commands(
      {fmt::format("boundaries --method meanfield {} {}", along_flag(x), along_flag(y)),
       boundary_cuts(context).back().command()});
}

}  // namespace polyakov::reproduce
