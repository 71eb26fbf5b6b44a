#include "io/histogram_output.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "mc/reweighting/sample_pool.hpp"

namespace polyakov::io {
namespace {

using CellRows = std::vector<std::vector<Cell>>;

CellRows line_rows(const Histogram& histogram) {
  CellRows rows;
  for (std::size_t bin = 0; bin < histogram.density.size(); ++bin)
    rows.push_back({histogram.centre(bin), {histogram.density[bin], histogram.error[bin]}});
  return rows;
}

CellRows plane_rows(const PlaneHistogram& plane) {
  CellRows rows;
  for (int i = 0; i < plane.bins; ++i) {
    for (int j = 0; j < plane.bins; ++j)
      rows.push_back({plane.centre(i), plane.centre(j), plane.density[i * plane.bins + j]});
  }
  return rows;
}

/// A point of a scan may lack an operator that others have.
CellRows history_rows(const TimeSeries& series, const std::vector<std::string>& names) {
  CellRows rows;
  const auto& replicas = series.columns.at("action");
  for (std::size_t replica = 0; replica < replicas.size(); ++replica) {
    for (std::int64_t sample = 0; sample < std::ssize(replicas[replica]); ++sample) {
      auto& row = rows.emplace_back(
          std::vector<Cell>{replica, series.first_sweep + sample * series.stride});
      for (const auto& name : names) {
        const auto found = series.columns.find(name);
        row.emplace_back();
        if (found != series.columns.end())
          row.back().content.emplace<double>(found->second[replica][sample]);
      }
    }
  }
  return rows;
}

std::vector<std::string> sampled_names(const std::vector<MonteCarloResult>& results) {
  std::vector<std::string> names;
  for (const auto& result : results) {
    for (const auto& [name, values] : result.series.columns) {
      if (std::ranges::find(names, name) == names.end()) names.push_back(name);
    }
  }
  return names;
}

}  // namespace

Json histogram_json(const Histogram& histogram) {
  return {{"from", histogram.from},
          {"to", histogram.to},
          {"density", histogram.density},
          {"error", histogram.error}};
}

Json histogram_json(const MonteCarloResult& result, const View& view) {
  if (view.is_line()) {
    Json json{{"variable", mc::column_name(view.variable())}};
    json.update(histogram_json(histogram(result, view.variable(), {.bins = view.bins})));
    return json;
  }
  const PlaneHistogram plane = plane_histogram(result, view.variable(), view.bins);
  Json density = Json::array();
  for (auto row = plane.density.begin(); row != plane.density.end(); row += plane.bins)
    density.push_back(std::vector(row, row + plane.bins));
  return {{"variable", view.variable() == OrderParameter::m ? "M" : "L"},
          {"extent", plane.extent},
          {"images", plane.images},
          {"density", density}};
}

Table view_table(const std::vector<Axis>& axes, const std::vector<MonteCarloResult>& results,
                 const View& view) {
  const auto sampled = sampled_names(results);
  std::vector<std::string> columns;
  for (const Axis& axis : axes) columns.push_back(axis.name);
  if (view.is_line()) {
    columns.insert(columns.end(), {mc::column_name(view.variable()), "density"});
  } else if (view.is_plane()) {
    columns.insert(columns.end(), {"real", "imaginary", "density"});
  } else {
    columns.insert(columns.end(), {"replica", "sweep"});
    columns.insert(columns.end(), sampled.begin(), sampled.end());
  }
  Table table(columns);
  const auto points = grid_points(axes);
  for (std::size_t i = 0; i < results.size(); ++i) {
    CellRows rows =
        view.is_line()    ? line_rows(histogram(results[i], view.variable(), {.bins = view.bins}))
        : view.is_plane() ? plane_rows(plane_histogram(results[i], view.variable(), view.bins))
                          : history_rows(results[i].series, sampled);
    std::vector<Cell> place;
    for (const Axis& axis : axes) place.emplace_back(points[i].at(axis.name));
    for (auto& row : rows) {
      row.insert(row.begin(), place.begin(), place.end());
      table.add_row(std::move(row));
    }
  }
  return table;
}

}  // namespace polyakov::io
