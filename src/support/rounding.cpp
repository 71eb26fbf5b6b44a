#include "support/rounding.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace polyakov {

std::vector<double> without_rounding_noise(std::vector<double> numbers) {
  double largest = 0;
  for (const double number : numbers) largest = std::max(largest, std::abs(number));
  if (!std::isnormal(largest)) return numbers;
  const int shift = 32 - std::ilogb(largest);
  for (double& number : numbers) number = std::ldexp(std::round(std::ldexp(number, shift)), -shift);
  return numbers;
}

double formatted_number(std::string_view text) {
  double value = NAN;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace polyakov
