#include "io/crosscheck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/mc_output.hpp"
#include "io/plot/states.hpp"

namespace polyakov::io {
namespace {

struct ComparedQuantity {
  std::string name;
  double Ordering::*value;
};

std::vector<ComparedQuantity> compared_quantities(const Crosscheck& check, bool complete) {
  const auto found = [&](Phase phase) {
    const auto in_phase = [&](const auto& point) {
      return point.result && point.result->phase == phase;
    };
    return std::ranges::any_of(check.classical, in_phase) ||
           std::ranges::any_of(check.mean_field, in_phase);
  };
  std::vector<ComparedQuantity> quantities{{"ell", &Ordering::ell}};
  if (complete || found(Phase::anti_centre)) quantities.push_back({"ell_r", &Ordering::ell_r});
  if (complete || found(Phase::antiferromagnetic)) quantities.push_back({"m", &Ordering::m});
  return quantities;
}

Panel comparison_panel(const Crosscheck& check, const ComparedQuantity& quantity) {
  const Axis& axis = check.axis;
  Series classical = order_parameter_curve(orderings(check.classical), axis, quantity.value, {});
  classical.label = "classical";
  classical.stroke = Stroke::dotted;
  classical.colour = 0;
  Series mean_field = order_parameter_curve(orderings(check.mean_field), axis, quantity.value,
                                            check.mean_field_transitions);
  mean_field.label = "mean field";
  mean_field.colour = 1;
  Series sampled{.label = fmt::format("Monte Carlo, N = {}", check.monte_carlo.front().size),
                 .stroke = Stroke::none,
                 .marker = Marker::disc,
                 .colour = 2};
  for (int i = 0; i < axis.points; ++i) {
    const auto& observables = check.monte_carlo[i].observables;
    if (!observables.contains(quantity.name)) continue;
    sampled.x.push_back(axis.value(i));
    sampled.y.push_back(observables.at(quantity.name).mean);
    sampled.y_error.push_back(observables.at(quantity.name).error);
  }
  Panel panel{.x = framed_axis(axis),
              .y = {symbol_for(quantity.name)},
              .series = {classical, mean_field, sampled}};
  // The classical curve often runs along the edge of the target space.
  panel.y.from = quantity.name == "ell_r" ? -1.65 : -0.15;
  panel.y.to = 3.15;
  for (const Transition& transition : check.mean_field_transitions) {
    if (transition.order != TransitionOrder::crossover)
      panel.marks.push_back({transition.at, "", Stroke::dashed, 1});
  }
  for (const Transition& transition : check.monte_carlo_transitions) {
    if (transition.order != TransitionOrder::crossover)
      panel.marks.push_back({transition.at, "", Stroke::dashed, 2});
  }
  return panel;
}

}  // namespace

Json crosscheck_points_json(const Crosscheck& check) {
  Json points = Json::array();
  for (std::size_t i = 0; i < check.monte_carlo.size(); ++i) {
    Json& point = points.emplace_back(Json::object());
    point["set"] = check.classical[i].set;
    point["classical"] = state_json(check.classical[i]);
    point["meanfield"] = state_json(check.mean_field[i]);
    point["mc"] = monte_carlo_json(check.monte_carlo[i]);
    point["mc"]["warnings"] = check.monte_carlo[i].warnings;
  }
  return points;
}

Table crosscheck_table(const Crosscheck& check, bool complete) {
  const auto quantities = compared_quantities(check, complete);
  std::vector<std::string> columns{check.axis.name, "classical", "meanfield"};
  for (const auto& quantity : quantities) {
    for (const char* method : {"_classical", "_meanfield", "_mc"})
      columns.push_back(quantity.name + method);
  }
  columns.insert(columns.end(), {"link_mc", "algorithm", "reliable"});
  Table table(columns, 7);
  const std::array methods{orderings(check.classical), orderings(check.mean_field)};
  for (int i = 0; i < check.axis.points; ++i) {
    std::vector<Cell> row{check.axis.value(i)};
    for (const Orderings& states : methods) {
      row.emplace_back(states[i] ? phase_name(states[i]->phase, states[i]->off_axis) : "failed");
    }
    const MonteCarloResult& sampled = check.monte_carlo[i];
    for (const auto& quantity : quantities) {
      for (const Orderings& states : methods)
        row.emplace_back(states[i] ? *states[i].*quantity.value : NAN);
      row.push_back(observable_cell(sampled, quantity.name));
    }
    row.insert(row.end(),
               {observable_cell(sampled, "link"), label(sampled.algorithm), sampled.reliable});
    table.add_row(std::move(row));
  }
  return table;
}

Figure crosscheck_figure(const Crosscheck& check, const std::string& title) {
  Figure figure{.title = title};
  for (const auto& quantity : compared_quantities(check, false))
    figure.panels.push_back(comparison_panel(check, quantity));
  return figure;
}

}  // namespace polyakov::io
