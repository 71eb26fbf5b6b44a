#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cli/reproduce/search.hpp"
#include "cli/reproduce/sections.hpp"
#include "io/diagram.hpp"
#include "io/plot/diagram.hpp"

namespace polyakov::reproduce {
namespace {

std::vector<Search> boundary_cuts(const Context& context) {
  const auto options = context.choose<ScalingOptions>({.sizes = {4, 6, 8}, .effort = 0.01},
                                                      {.sizes = {4, 6, 8}, .effort = 0.04});
  std::vector<Search> cuts;
  for (const double lambda21 :
       context.choose<std::vector<double>>({0, 0.1}, {-0.04, 0, 0.03, 0.06, 0.1, 0.14})) {
    cuts.push_back({segment_of(window_x), lambda21, options});
  }
  cuts.push_back({{"lambda21", 0.05, 0.11}, -0.23, options});
  for (const double lambda10 :
       context.choose<std::vector<double>>({0.05}, {-0.07, 0.05, 0.15, 0.28}))
    cuts.push_back({segment_of(window_y), lambda10, options});
  return cuts;
}

io::Series crossing_style(TransitionOrder order) {
  const bool is_first = order == TransitionOrder::first;
  const bool is_continuous = order == TransitionOrder::continuous;
  return {.label = "Monte Carlo: " + std::string(label(order)),
          .stroke = io::Stroke::none,
          .marker = is_first        ? io::Marker::disc
                    : is_continuous ? io::Marker::square
                                    : io::Marker::circle,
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
  io::Panel panel = io::diagram_panel(diagram, x, y);

  io::Table table({"cut", "phases", "crossed at", "order", "jump in ℓ", "jump in m", "largest N"});
  std::map<TransitionOrder, io::Series> crossings;
  for (const Search& cut : boundary_cuts(context)) {
    for (const ScalingStudy& study : cut.run(context, "boundaries").studies) {
      const Transition& found = study.transition;
      const bool jumps = found.order == TransitionOrder::first;
      table.add_row({cut.place(), phases_text(found), cell(place_of(found)), order_text(found),
                     jumps ? cell(found.jump) : io::Cell(), jumps ? cell(found.jump_m) : io::Cell(),
                     study.sizes.empty() ? io::Cell() : study.sizes.back().size});
      auto& series = crossings.try_emplace(found.order, crossing_style(found.order)).first->second;
      const bool is_level = cut.segment.name == x.name;
      series.x.push_back(is_level ? found.at : cut.other);
      series.y.push_back(is_level ? cut.other : found.at);
    }
  }
  for (const auto& entry : crossings) panel.series.push_back(entry.second);
  chapter.figure("boundaries", {.panels = {panel}, .panel_width = 9.5, .panel_height = 5.6},
                 "Lines and special points: mean field. Other markers: Monte Carlo along straight "
                 "cuts, by finite-size scaling from 4³ to the paper's 8³.");
  chapter.text(
      "The paper reads the order off histograms on 8³ alone. Here it is first order if a barrier "
      "grows with the size, continuous if the cumulants cross as at a critical point and no cubic "
      "term is allowed, and undecided otherwise.");
  chapter.table(table);
  chapter.table(io::special_point_table(diagram, x, y));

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
