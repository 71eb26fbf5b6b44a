#include "stats/consistency.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>

namespace polyakov::stats {
namespace {

struct Tally {
  double sum = 0;
  double count = 0;

  void add(std::span<const double> values) {
    sum += std::reduce(values.begin(), values.end());
    count += static_cast<double>(values.size());
  }
  double mean() const { return sum / count; }
};

Tally tally_of(std::span<const double> values) {
  Tally tally;
  tally.add(values);
  return tally;
}

double standardised_difference(Tally a, Tally b, double error) {
  if (a.count == 0 || b.count == 0 || !(error > 0) || std::isinf(error)) return 0;
  return std::abs(a.mean() - b.mean()) * std::sqrt(a.count * b.count) / (a.count + b.count) / error;
}

/// By the cube-root approximation of Wilson and Hilferty.
double reduced_chi_squared_quantile(double freedom, double sigmas) {
  const double variance = 2 / (9 * freedom);
  return std::pow(1 - variance + sigmas * std::sqrt(variance), 3);
}

}  // namespace

double error_allowing_for_scatter(const Replicas& deviations, double error) {
  if (deviations.size() < 2) return error;
  Tally all;
  for (const auto& replica : deviations) all.add(replica);
  double squares = 0;
  for (const auto& replica : deviations) {
    const Tally own = tally_of(replica);
    squares += own.count * std::pow(own.mean() - all.mean(), 2);
  }
  const auto freedom = static_cast<double>(deviations.size() - 1);
  const double scatter = squares / (all.count * freedom);
  const bool excessive = scatter > error * error * reduced_chi_squared_quantile(freedom, 3.09);
  return excessive ? std::sqrt(scatter) : error;
}

double group_difference(const Replicas& deviations, const std::vector<bool>& chosen, double error) {
  Tally inside;
  Tally outside;
  for (std::size_t r = 0; r < deviations.size(); ++r)
    (chosen[r] ? inside : outside).add(deviations[r]);
  return standardised_difference(inside, outside, error);
}

double early_difference(const Replicas& deviations, double fraction, double error) {
  const auto split = [&](std::span<const double> replica) {
    return static_cast<std::ptrdiff_t>(fraction * static_cast<double>(replica.size()));
  };
  Tally early;
  Tally late;
  for (const std::span<const double> replica : deviations) {
    early.add(replica.first(split(replica)));
    late.add(replica.subspan(split(replica)));
  }
  const double difference = standardised_difference(early, late, error);
  if (difference < 2) return difference;
  // A transient swells the error of the whole, and would hide behind it.
  Replicas rest;
  for (const auto& replica : deviations)
    rest.emplace_back(replica.begin() + split(replica), replica.end());
  const double late_error = error_allowing_for_scatter(rest, gamma_method(rest).error);
  return std::max(difference,
                  standardised_difference(early, late, late_error * std::sqrt(1 - fraction)));
}

double spread_of_parts(const Replicas& deviations) {
  Tally squares;
  for (const std::span<const double> replica : deviations) {
    const std::size_t parts = std::min<std::size_t>(4, replica.size());
    for (std::size_t part = 0; part < parts; ++part) {
      const std::size_t begin = part * replica.size() / parts;
      const std::size_t end = (part + 1) * replica.size() / parts;
      squares.sum += std::pow(tally_of(replica.subspan(begin, end - begin)).mean(), 2);
      squares.count += 1;
    }
  }
  const double spread = std::sqrt(squares.sum / (squares.count - 1));
  return squares.count > 1 && std::isfinite(spread) ? spread
                                                    : std::numeric_limits<double>::infinity();
}

}  // namespace polyakov::stats
