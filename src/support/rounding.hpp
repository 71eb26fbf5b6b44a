#pragma once

#include <string_view>
#include <vector>

namespace polyakov {

/// Each rounded to 32 bits of the largest. A small number that is computed from large ones differs
/// between machines in far more than its own last bits.
std::vector<double> without_rounding_noise(std::vector<double> numbers);

/// Reads what fmt has written, whatever the locale of the program around the library.
double formatted_number(std::string_view text);

}  // namespace polyakov
