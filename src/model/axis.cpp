#include <fmt/core.h>

#include <cmath>
#include <set>
#include <string>

#include "polyakov/error.hpp"
#include "polyakov/model/model.hpp"
#include "support/rounding.hpp"

namespace polyakov {

double Axis::value(int index) const {
  if (index == 0) return from;
  if (index == points - 1) return to;
  // Rounding to 15 digits of the range turns 0.30000000000000004 into the 0.3 that was meant.
  const double exact = std::lerp(from, to, static_cast<double>(index) / (points - 1));
  const double scale = std::max(std::abs(from), std::abs(to));
  if (scale == 0) return 0;
  const int decimals = std::max(0, 14 - static_cast<int>(std::floor(std::log10(scale))));
  return formatted_number(fmt::format("{:.{}f}", exact, decimals)) + 0.0;
}

std::vector<Parameters> grid_points(const std::vector<Axis>& axes) {
  constexpr double most_points = 4e6;
  std::set<std::string> names;
  double count = 1;
  for (const auto& axis : axes) {
    if (!names.insert(axis.name).second) {
      throw InputError(fmt::format("parameter '{}' is on two axes", axis.name));
    }
    if (axis.points < 1 || (axis.points == 1 && axis.from != axis.to)) {
      throw InputError(fmt::format("the axis of '{}' needs at least 2 points", axis.name));
    }
    count *= axis.points;
  }
  if (count > most_points) {
    throw InputError(
        fmt::format("{:.0f} points are more than the limit of {:.0f}", count, most_points));
  }
  std::vector<Parameters> points(1);
  for (const auto& axis : axes) {
    std::vector<Parameters> extended;
    for (const auto& point : points) {
      for (int i = 0; i < axis.points; ++i) {
        extended.push_back(point);
        extended.back()[axis.name] = axis.value(i);
      }
    }
    points = std::move(extended);
  }
  return points;
}

}  // namespace polyakov
