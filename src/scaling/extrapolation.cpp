#include "scaling/extrapolation.hpp"

#include <algorithm>
#include <cmath>

#include "stats/linear_fit.hpp"

namespace polyakov::scaling {
namespace {

/// Corrections at a critical point fall between N^-0.8, as from the leading irrelevant operator in
/// three dimensions, and N^-2, as from the analytic background. This is midway in 1 / power.
constexpr double critical_power = 2 / (1 / 0.8 + 1 / 2.0);

/// The coefficients of a fit whose i-th row is row(i, correction); the last belongs to the
/// correction. Before the data are seen, it is taken to be within `natural` / N of zero.
template <class Row>
std::vector<Estimate> fit_with_unknown_power(const std::vector<SizeValue>& data, double power,
                                             const Row& row, double natural = 0) {
  std::size_t first = 0;
  const auto fit = [&](double tried) {
    std::vector<std::vector<double>> rows;
    std::vector<Estimate> values;
    for (std::size_t i = first; i < data.size(); ++i) {
      rows.push_back(row(i, std::pow(data[i].size / data[first].size, -tried)));
      values.push_back(data[i].value);
    }
    if (natural > 0) {
      rows.emplace_back(rows.front().size()).back() = 1;
      values.push_back({0, natural / data[first].size});
    }
    return stats::fit_linear(rows, values);
  };
  // Small sizes that one correction cannot describe are left out, as long as a check remains.
  stats::LinearFit best = fit(power);
  while (data.size() - first > best.coefficients.size() + 1 &&
         best.chi_squared > best.freedom + 2 * std::sqrt(2.0 * best.freedom)) {
    ++first;
    best = fit(power);
  }
  auto coefficients = best.coefficients;
  const auto slower = fit(power / 1.5).coefficients;
  const auto faster = fit(power / 0.5).coefficients;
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
  return fit_with_unknown_power(logs, critical_power, row, 2).front();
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
  const auto coefficients = fit_with_unknown_power(places, critical_power, row);
  return {coefficients[0], {level + coefficients[1].mean, coefficients[1].error}};
}

}  // namespace polyakov::scaling
