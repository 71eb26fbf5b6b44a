#include "io/states.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace polyakov::io {
namespace {

/// What differs between the two methods in a table of results.
template <class Result>
constexpr const char* energy_key = "free_energy";
template <>
constexpr const char* energy_key<ClassicalState> = "action";

double energy_of(const ClassicalState& state) { return state.action; }
double energy_of(const MeanFieldState& state) { return state.free_energy; }

Json complex_json(std::complex<double> value) { return {value.real(), value.imag()}; }

template <class State>
Json ordering_json(const State& state) {
  return {{"phase", label(state.phase)},
          {"off_axis", state.off_axis},
          {energy_key<State>, energy_of(state)},
          {"ell", state.ell},
          {"ell_r", state.ell_r},
          {"m", state.m},
          {"even", complex_json(state.even)},
          {"odd", complex_json(state.odd)}};
}

Json susceptibility_json(const Susceptibility& susceptibility) {
  return {{"longitudinal", susceptibility.longitudinal},
          {"transverse", susceptibility.transverse.value_or(NAN)}};
}

Json result_json(const ClassicalState& state) {
  Json json = ordering_json(state);
  json["degenerate"] = state.degenerate;
  return json;
}

Json result_json(const MeanFieldResult& result) {
  Json json = ordering_json<MeanFieldState>(result);
  json["stability"] = result.stability;
  for (const auto& [irrep, even, odd] : result.characters) {
    json["characters"].push_back(
        {{"rep", {irrep.p, irrep.q}}, {"even", complex_json(even)}, {"odd", complex_json(odd)}});
  }
  json["susceptibility"] = {{"uniform", susceptibility_json(result.uniform_susceptibility)},
                            {"staggered", susceptibility_json(result.staggered_susceptibility)}};
  json["metastable"] = Json::array();
  for (const auto& state : result.metastable) {
    json["metastable"].emplace_back(ordering_json(state))["stability"] = state.stability;
  }
  if (result.undercut_by_complex) json["undercut_by_complex"] = *result.undercut_by_complex;
  return json;
}

template <class Result>
Json point_json(const ScanPoint<Result>& point) {
  if (point.result) return result_json(*point.result);
  Json json;
  for (const auto* key : {"phase", "off_axis", energy_key<Result>, "ell", "ell_r", "m"}) {
    json[key] = nullptr;
  }
  json["failure"] = point.failure;
  return json;
}

template <class Result>
Json points_json(const std::vector<ScanPoint<Result>>& points) {
  if (points.size() == 1 && points[0].set.empty()) return point_json(points[0]);
  Json json;
  for (const auto& point : points) {
    json["points"].emplace_back(Json{{"set", point.set}}).update(point_json(point));
  }
  return json;
}

template <class State>
std::vector<Cell> ordering_cells(const State& state) {
  return {label(state.phase), state.off_axis, energy_of(state), state.ell, state.ell_r, state.m};
}

template <class Result>
Table points_table(const std::vector<ScanPoint<Result>>& points, const std::vector<Axis>& axes) {
  std::vector<std::string> columns;
  for (const auto& axis : axes) columns.push_back(axis.name);
  columns.insert(columns.end(), {"phase", "off_axis", energy_key<Result>, "ell", "ell_r", "m"});
  Table table(columns, 10);
  for (const auto& point : points) {
    std::vector<Cell> row;
    for (const auto& axis : axes) row.emplace_back(point.set.at(axis.name));
    const auto cells = point.result ? ordering_cells(*point.result) : std::vector<Cell>{"failed"};
    row.insert(row.end(), cells.begin(), cells.end());
    row.resize(columns.size());
    table.add_row(std::move(row));
  }
  return table;
}

/// `trouble` gives the warning for one point, or nothing.
template <class Result, class Trouble>
void add_summary(std::vector<std::string>& warnings, const std::vector<ScanPoint<Result>>& points,
                 const Trouble& trouble) {
  const auto affected = [&](const auto& point) { return !trouble(point).empty(); };
  const auto first = std::ranges::find_if(points, affected);
  if (first == points.end()) return;
  std::vector<std::string> place;
  for (const auto& [name, value] : first->set) place.push_back(fmt::format("{} = {}", name, value));
  const auto others = std::ranges::count_if(points, affected) - 1;
  warnings.push_back(fmt::format(
      "{}{}{}", place.empty() ? "" : fmt::format("at {}: ", fmt::join(place, ", ")),
      trouble(*first),
      others == 0 ? ""
                  : fmt::format(" (likewise at {} more of {} points)", others, points.size())));
}

template <class Result>
std::vector<std::string> failure_warnings(const std::vector<ScanPoint<Result>>& points) {
  std::vector<std::string> warnings;
  add_summary(warnings, points, [](const auto& point) { return point.failure; });
  return warnings;
}

}  // namespace

std::string phase_name(Phase phase, bool off_axis) {
  return fmt::format("{}{}", label(phase), off_axis ? " off-axis" : "");
}

Json state_json(const ScanPoint<ClassicalState>& point) { return point_json(point); }
Json state_json(const ScanPoint<MeanFieldResult>& point) { return point_json(point); }
Json scan_json(const ClassicalPoints& points) { return points_json(points); }
Json scan_json(const MeanFieldPoints& points) { return points_json(points); }

Table scan_table(const ClassicalPoints& points, const std::vector<Axis>& axes) {
  return points_table(points, axes);
}

Table scan_table(const MeanFieldPoints& points, const std::vector<Axis>& axes) {
  return points_table(points, axes);
}

std::vector<std::string> scan_warnings(const ClassicalPoints& points) {
  auto warnings = failure_warnings(points);
  add_summary(warnings, points, [](const auto& point) -> std::string {
    if (!point.result || !point.result->degenerate) return "";
    return "the classical minimum is degenerate: other states have the same action";
  });
  return warnings;
}

std::vector<std::string> scan_warnings(const MeanFieldPoints& points) {
  auto warnings = failure_warnings(points);
  add_summary(warnings, points, [](const auto& point) -> std::string {
    if (!point.result || !point.result->undercut_by_complex) return "";
    return fmt::format(
        "real sources miss the ground state: complex sources lower the free energy by {:.3g}",
        point.result->free_energy - *point.result->undercut_by_complex);
  });
  return warnings;
}

Table metastable_table(const MeanFieldResult& result) {
  Table table({"metastable", "off_axis", "free_energy", "ell", "ell_r", "m"}, 10);
  for (const auto& state : result.metastable) table.add_row(ordering_cells(state));
  return table;
}

Table character_table(const MeanFieldState& state) {
  Table table({"character", "re_even", "im_even", "re_odd", "im_odd"});
  for (const auto& [irrep, even, odd] : state.characters) {
    table.add_row({fmt::format("({},{})", irrep.p, irrep.q), even.real(), even.imag(), odd.real(),
                   odd.imag()});
  }
  return table;
}

Table susceptibility_table(const MeanFieldState& state) {
  Table table({"susceptibility", "longitudinal", "transverse"});
  const auto add = [&](const char* name, const Susceptibility& susceptibility) {
    table.add_row({name, susceptibility.longitudinal, susceptibility.transverse});
  };
  add("uniform", state.uniform_susceptibility);
  add("staggered", state.staggered_susceptibility);
  return table;
}

}  // namespace polyakov::io
