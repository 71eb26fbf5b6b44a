#include "io/plot/diagram.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "io/plot/states.hpp"
#include "io/states.hpp"

namespace polyakov::io {
namespace {

Series special_point_style(SpecialPointKind kind) {
  struct Style {
    const char* name;
    Marker marker;
    int colour;
  };
  constexpr std::array<Style, 9> styles{{{"triple point", Marker::triangle, 3},
                                         {"tricritical point", Marker::disc, 2},
                                         {"critical end point", Marker::square, 4},
                                         {"end of first order", Marker::disc, 5},
                                         {"Landau point", Marker::diamond, 3},
                                         {"bicritical point", Marker::square, 6},
                                         {"multicritical point", Marker::diamond, 7},
                                         {"multiphase point", Marker::disc, 7},
                                         {"undecided", Marker::cross, 2}}};
  const Style& style = styles.at(static_cast<std::size_t>(kind));
  return {
      .label = style.name, .stroke = Stroke::none, .marker = style.marker, .colour = style.colour};
}

PlotAxis window_axis(const Axis& axis) {
  return {symbol_for(axis.name), std::min(axis.from, axis.to), std::max(axis.from, axis.to)};
}

/// The height up to which u is shown: the walls of the corners would flatten all else.
double potential_ceiling(const MeanFieldPotential& potential,
                         const std::vector<MeanFieldState>& states) {
  std::vector<double> values = potential.values;
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return 0;
  std::ranges::sort(values);
  double ceiling = values[values.size() / 2];
  for (const auto& state : states) {
    if (state.m == 0) ceiling = std::max(ceiling, std::lerp(values[0], state.free_energy, 1.2));
  }
  return ceiling;
}

}  // namespace

Panel diagram_panel(const PhaseDiagram& diagram, const Axis& x, const Axis& y) {
  std::map<std::pair<TransitionOrder, bool>, Series> curves;
  for (const auto& line : diagram.lines) {
    const bool off_axis = line.order == TransitionOrder::continuous && line.to_off_axis;
    Series& curve = curves[{line.order, off_axis}];
    curve.label = off_axis ? "continuous, to off-axis" : order_name(line.order);
    curve.stroke = stroke_for(line.order);
    curve.colour = line.order == TransitionOrder::crossover ? 8 : static_cast<int>(off_axis);
    for (const auto& [first, second] : line.points) {
      curve.x.push_back(first);
      curve.y.push_back(second);
    }
    curve.x.push_back(NAN);
    curve.y.push_back(NAN);
  }
  std::map<SpecialPointKind, Series> markers;
  for (const auto& [kind, at, error] : diagram.special_points) {
    Series& points = markers.try_emplace(kind, special_point_style(kind)).first->second;
    points.x.push_back(at[0]);
    points.y.push_back(at[1]);
  }
  Panel panel{.x = window_axis(x), .y = window_axis(y), .legend = Legend::beside};
  for (const auto& entry : curves) panel.series.push_back(entry.second);
  for (const auto& entry : markers) panel.series.push_back(entry.second);
  for (const auto& [phase, off_axis, at] : diagram.regions) {
    panel.notes.push_back({at[0], at[1], phase_name(phase, off_axis)});
  }
  return panel;
}

Figure potential_figure(const MeanFieldPotential& potential, const MeanFieldResult& result,
                        const std::string& title) {
  std::vector<MeanFieldState> states{result};
  states.insert(states.end(), result.metastable.begin(), result.metastable.end());
  const double ceiling = potential_ceiling(potential, states);
  Series cut{.x = potential.re};
  for (std::size_t i = 0; i < potential.re.size(); ++i) {
    cut.y.push_back(potential.values[i * potential.im.size() + potential.im.size() / 2]);
  }
  Series minima{.stroke = Stroke::none, .marker = Marker::disc, .colour = 2};
  for (const auto& state : states) {
    if (state.m != 0 || state.even.imag() != 0) continue;
    minima.x.push_back(state.even.real());
    minima.y.push_back(state.free_energy);
  }
  Panel along_axis{.x = {"L on the real axis"}, .y = {"u(L)"}, .series = {cut, minima}};
  double top = ceiling;
  for (std::size_t i = 1; i + 1 < cut.y.size(); ++i) {
    const bool is_barrier = cut.y[i] > cut.y[i - 1] && cut.y[i] > cut.y[i + 1];
    if (is_barrier) top = std::max(top, std::lerp(result.free_energy, cut.y[i], 1.2));
  }
  if (std::ranges::any_of(cut.y, [&](double u) { return u < top; })) along_axis.y.to = top;
  if (potential.im.size() == 1) return {title, {along_axis}};
  Panel plane = target_space_panel({states.begin(), states.end()});
  plane.map = ColourMap{.label = "u(L)",
                        .x = potential.re,
                        .y = potential.im,
                        .values = potential.values,
                        .ceiling = ceiling};
  return {title, {plane, along_axis}, 2, 5.4, 4.4};
}

}  // namespace polyakov::io
