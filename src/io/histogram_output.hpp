#pragma once

#include <vector>

#include "io/json.hpp"
#include "io/table.hpp"
#include "polyakov/mc/histogram.hpp"

namespace polyakov::io {

/// What a figure or a CSV file shows of simulations.
struct View {
  enum class Kind { summary, ell, m, loop_plane, staggered_plane, history };
  Kind kind = Kind::summary;
  int bins = 61;

  bool is_line() const { return kind == Kind::ell || kind == Kind::m; }
  bool is_plane() const { return kind == Kind::loop_plane || kind == Kind::staggered_plane; }
  OrderParameter variable() const {
    return kind == Kind::m || kind == Kind::staggered_plane ? OrderParameter::m
                                                            : OrderParameter::ell;
  }
};

Json histogram_json(const Histogram& histogram);
/// For a view that is a line or a plane.
Json histogram_json(const MonteCarloResult& result, const View& view);

/// One row for each bin or sample of each of grid_points(axes). The view is not the summary.
Table view_table(const std::vector<Axis>& axes, const std::vector<MonteCarloResult>& results,
                 const View& view);

}  // namespace polyakov::io
