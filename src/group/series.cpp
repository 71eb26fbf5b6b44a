#include "group/series.hpp"

#include <cln/integer.h>
#include <cln/rational_io.h>

#include <algorithm>
#include <sstream>

namespace polyakov {

ExactSeries series_product(const ExactSeries& a, const ExactSeries& b) {
  ExactSeries product(std::min(a.size(), b.size()));
  for (std::size_t i = 0; i < product.size(); ++i) {
    if (cln::zerop(a[i])) continue;
    for (std::size_t j = 0; i + j < product.size(); ++j) {
      if (!cln::zerop(b[j])) product[i + j] = product[i + j] + a[i] * b[j];
    }
  }
  return product;
}

ExactSeries series_quotient(const ExactSeries& a, const ExactSeries& b) {
  ExactSeries quotient(std::min(a.size(), b.size()));
  for (std::size_t n = 0; n < quotient.size(); ++n) {
    cln::cl_RA rest = a[n];
    for (std::size_t k = 0; k < n; ++k) rest = rest - quotient[k] * b[n - k];
    quotient[n] = rest / b[0];
  }
  return quotient;
}

ExactSeries series_power(const ExactSeries& base, int exponent) {
  if (exponent == 0) {
    ExactSeries one(base.size());
    if (!one.empty()) one[0] = 1;
    return one;
  }
  const ExactSeries root = series_power(base, exponent / 2);
  const ExactSeries square = series_product(root, root);
  return exponent % 2 == 0 ? square : series_product(square, base);
}

ExactSeries series_composition(const ExactSeries& outer, const ExactSeries& inner) {
  // Horner's rule; the partial result at step n is multiplied by inner^n, so it can be shorter.
  const std::size_t size = std::min(outer.size(), inner.size());
  ExactSeries result;
  for (std::size_t n = size; n-- > 0;) {
    result.resize(size - n);
    result = series_product(result, inner);
    result[0] = outer[n];
  }
  return result;
}

ExactSeries series_inverse_function(const ExactSeries& series) {
  // Lagrange: the coefficient of y^n is that of x^(n-1) in (x / f(x))^n, divided by n.
  ExactSeries inverse(series.size());
  if (series.size() < 2) return inverse;
  const ExactSeries shifted(series.begin() + 1, series.end());
  ExactSeries power = series_power(shifted, 0);
  for (std::size_t n = 1; n < series.size(); ++n) {
    power = series_quotient(power, shifted);
    inverse[n] = power[n - 1] / cln::cl_I(n);
  }
  return inverse;
}

std::string exact_text(const cln::cl_RA& number) {
  std::ostringstream text;
  text << number;
  return text.str();
}

std::map<int, std::string> series_terms(const ExactSeries& series) {
  std::map<int, std::string> terms;
  for (int n = 0; n < std::ssize(series); ++n) {
    if (!cln::zerop(series[n])) terms[n] = exact_text(series[n]);
  }
  return terms;
}

}  // namespace polyakov
