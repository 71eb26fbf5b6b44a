#include "scaling/extrapolation.hpp"

#include <algorithm>
#include <cmath>

#include "stats/linear_fit.hpp"

namespace polyakov::scaling {
namespace {

/// The coefficients of a fit whose i-th row is row(i, N^-power).
template <class Row>
std::vector<Estimate> fit_with_unknown_power(const std::vector<SizeValue>& data, double power,
                                             const Row& row) {
  const auto fit = [&](double tried) {
    std::vector<std::vector<double>> rows;
    std::vector<Estimate> values;
    for (std::size_t i = 0; i < data.size(); ++i) {
      rows.push_back(row(i, std::pow(data[i].size / data.front().size, -tried)));
      values.push_back(data[i].value);
    }
    return stats::fit_linear(rows, values).coefficients;
  };
  auto coefficients = fit(power);
  const auto slower = fit(power / 2);
  const auto faster = fit(2 * power);
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    Estimate& own = coefficients[k];
    own.error = std::hypot(own.error, std::max(std::abs(slower[k].mean - own.mean),
                                               std::abs(faster[k].mean - own.mean)));
  }
  return coefficients;
}

Estimate log_of_size(const Estimate& value) {
  return {std::log(std::abs(value.mean)), value.error / std::abs(value.mean)};
}

}  // namespace

Estimate limit_of(const std::vector<SizeValue>& data, double power) {
  const auto row = [](std::size_t, double correction) { return std::vector{1.0, correction}; };
  return fit_with_unknown_power(data, power, row).front();
}

Estimate exponent_of(const std::vector<SizeValue>& data) {
  std::vector<SizeValue> logs;
  for (const auto& [size, value] : data) logs.push_back({size, log_of_size(value)});
  const auto row = [&](std::size_t i, double correction) {
    return std::vector{std::log(data[i].size), 1.0, correction};
  };
  return fit_with_unknown_power(logs, 1, row).front();
}

Estimate effective_exponent(const SizeValue& smaller, const SizeValue& larger) {
  const Estimate before = log_of_size(smaller.value);
  const Estimate after = log_of_size(larger.value);
  const double step = std::log(larger.size / smaller.size);
  return {(after.mean - before.mean) / step, std::hypot(before.error, after.error) / step};
}

FixedPoint fixed_point_of(const std::vector<SizeValue>& places, const std::vector<double>& slopes,
                          double level) {
  const auto row = [&](std::size_t i, double correction) {
    return std::vector{1.0, -1 / slopes[i], -correction / slopes[i]};
  };
  const auto coefficients = fit_with_unknown_power(places, 1, row);
  return {coefficients[0], {level + coefficients[1].mean, coefficients[1].error}};
}

}  // namespace polyakov::scaling
