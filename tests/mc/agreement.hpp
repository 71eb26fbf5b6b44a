#pragma once

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "polyakov/mc/monte_carlo.hpp"
#include "support/exact_chain.hpp"
#include "support/models.hpp"

namespace polyakov::test {

/// Within four combined standard errors, of a run whose errors were not widened.
inline void check_agreement(const MonteCarloResult& result, const std::string& name,
                            double expected, double expected_error = 0) {
  const Estimate& estimate = result.observables.at(name);
  const double distance = (estimate.mean - expected) / std::hypot(estimate.error, expected_error);
  BOOST_TEST_MESSAGE(name << " = " << estimate.mean << " +- " << estimate.error << ", expected "
                          << expected << ": " << distance << " sigma");
  BOOST_TEST(std::abs(distance) < 4, name << " = " << estimate.mean << " +- " << estimate.error
                                          << ", expected " << expected);
  BOOST_TEST(estimate.error < 0.02 * std::max(1.0, std::abs(expected)),
             name << " has the error " << estimate.error);
}

inline void check_agreement(const MonteCarloResult& result,
                            const std::map<std::string, double>& exact) {
  for (const auto& [name, value] : exact) check_agreement(result, name, value);
}

inline bool warns(const MonteCarloResult& result, std::string_view words) {
  return std::ranges::any_of(result.warnings, [&](const std::string& warning) {
    return warning.find(words) != std::string::npos;
  });
}

}  // namespace polyakov::test
