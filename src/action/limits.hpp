#pragma once

#include <cstddef>

namespace polyakov::limits {

/// p + q of a character, which is its degree in L and L*.
inline constexpr int degree = 36;
inline constexpr int nesting = 100;
inline constexpr int exponent = 1000;
/// Of an exact number, and of a power of parameters once it is multiplied out.
inline constexpr int number_bits = 20000;
/// Terms handled while multiplying out, beyond a share for each character of the text.
inline constexpr std::size_t work = 300000;
inline constexpr std::size_t file_bytes = std::size_t{64} << 20;
inline constexpr std::size_t parameters = 1000;

}  // namespace polyakov::limits
