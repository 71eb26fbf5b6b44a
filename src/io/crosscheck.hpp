#pragma once

#include <string>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/states.hpp"
#include "polyakov/mc/monte_carlo.hpp"
#include "polyakov/phase/transition.hpp"

namespace polyakov::io {

/// One scan by all three methods.
struct Crosscheck {
  Axis axis;
  ClassicalPoints classical;
  MeanFieldPoints mean_field;
  std::vector<MonteCarloResult> monte_carlo;
  std::vector<Transition> mean_field_transitions;
  std::vector<Transition> monte_carlo_transitions;
};

/// One object for each point, with `set`, `classical`, `meanfield` and `mc`.
Json crosscheck_points_json(const Crosscheck& check);
/// The methods side by side. m appears where some state has it, and always if `complete`.
Table crosscheck_table(const Crosscheck& check, bool complete);
Figure crosscheck_figure(const Crosscheck& check, const std::string& title);

}  // namespace polyakov::io
