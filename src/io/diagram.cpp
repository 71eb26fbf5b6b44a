#include "io/diagram.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "io/states.hpp"

namespace polyakov::io {
namespace {

std::vector<Cell> line_cells(const BoundaryLine& line, std::size_t index,
                             const std::vector<Cell>& further) {
  std::vector<Cell> row{index, phase_name(line.from, line.from_off_axis),
                        phase_name(line.to, line.to_off_axis), label(line.order)};
  row.insert(row.end(), further.begin(), further.end());
  return row;
}

}  // namespace

Json diagram_json(const PhaseDiagram& diagram) {
  Json json = {
      {"lines", Json::array()}, {"special_points", Json::array()}, {"regions", Json::array()}};
  for (const auto& line : diagram.lines) {
    json["lines"].push_back({{"from", label(line.from)},
                             {"to", label(line.to)},
                             {"from_off_axis", line.from_off_axis},
                             {"to_off_axis", line.to_off_axis},
                             {"order", label(line.order)},
                             {"points", line.points}});
  }
  for (const auto& [kind, at, error] : diagram.special_points) {
    json["special_points"].push_back({{"kind", label(kind)}, {"at", at}, {"error", error}});
  }
  for (const auto& [phase, off_axis, at] : diagram.regions) {
    json["regions"].push_back({{"phase", label(phase)}, {"off_axis", off_axis}, {"at", at}});
  }
  return json;
}

Table line_table(const PhaseDiagram& diagram, const Axis& x, const Axis& y) {
  Table table({"line", "from", "to", "order", "first " + x.name, y.name, "last " + x.name, y.name},
              6);
  for (std::size_t k = 0; k < diagram.lines.size(); ++k) {
    const auto& points = diagram.lines[k].points;
    table.add_row(line_cells(diagram.lines[k], k,
                             {points[0][0], points[0][1], points.back()[0], points.back()[1]}));
  }
  return table;
}

Table special_point_table(const PhaseDiagram& diagram, const Axis& x, const Axis& y) {
  Table table({"special point", x.name, y.name});
  for (const auto& [kind, at, error] : diagram.special_points) {
    table.add_row({label(kind), Cell(at[0], error[0]), Cell(at[1], error[1])});
  }
  return table;
}

Table boundary_point_table(const PhaseDiagram& diagram, const Axis& x, const Axis& y) {
  Table table({"line", "from", "to", "order", "special_point", x.name, y.name});
  for (std::size_t k = 0; k < diagram.lines.size(); ++k) {
    for (const auto& point : diagram.lines[k].points) {
      table.add_row(line_cells(diagram.lines[k], k, {Cell(), point[0], point[1]}));
    }
  }
  for (const auto& point : diagram.special_points) {
    table.add_row({Cell(), Cell(), Cell(), Cell(), label(point.kind), point.at[0], point.at[1]});
  }
  return table;
}

Json potential_json(const MeanFieldPotential& potential) {
  Json json = {{"re", potential.re}, {"im", potential.im}};
  const auto rows = std::ssize(potential.im);
  for (auto column = potential.values.begin(); column != potential.values.end(); column += rows) {
    json["values"].push_back(std::vector(column, column + rows));
  }
  return json;
}

Table potential_table(const MeanFieldPotential& potential, bool real_axis_only) {
  Table table({"re_L", "im_L", "u"}, 10);
  auto value = potential.values.begin();
  for (const double re : potential.re) {
    for (const double im : potential.im) {
      const double u = *value++;
      if (std::isfinite(u) && (im == 0 || !real_axis_only)) table.add_row({re, im, u});
    }
  }
  return table;
}

}  // namespace polyakov::io
