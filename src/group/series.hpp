#pragma once

#include <cln/rational.h>

#include <map>
#include <string>
#include <vector>

namespace polyakov {

/// The coefficients of x^0, x^1, ... of a power series; those beyond its size are unknown.
/// A result is as long as the shorter argument. All functions need the symbolic lock.
using ExactSeries = std::vector<cln::cl_RA>;

ExactSeries series_product(const ExactSeries& a, const ExactSeries& b);

/// a / b, where b has a constant term.
ExactSeries series_quotient(const ExactSeries& a, const ExactSeries& b);

/// base^exponent for exponent >= 0.
ExactSeries series_power(const ExactSeries& base, int exponent);

/// outer(inner(x)), where inner has no constant term.
ExactSeries series_composition(const ExactSeries& outer, const ExactSeries& inner);

/// The inverse function of a series that starts with its linear term.
ExactSeries series_inverse_function(const ExactSeries& series);

/// "-1/104976"
std::string exact_text(const cln::cl_RA& number);

/// The coefficients that are not zero, by power.
std::map<int, std::string> series_terms(const ExactSeries& series);

}  // namespace polyakov
