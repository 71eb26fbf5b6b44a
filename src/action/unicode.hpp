#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace polyakov {

struct CodePoint {
  char32_t value = 0;
  std::size_t bytes = 1;
  bool valid = false;
};

/// The first character of UTF-8 text; not valid if the text is empty or something else.
CodePoint first_code_point(std::string_view text);
std::size_t count_code_points(std::string_view text);

/// With ASCII for each typeset minus, blank, product sign and double quote; columns stay the same.
std::string with_plain_punctuation(std::string_view text);

/// "lambda" for its Greek letter, "Gamma" for that capital; empty for any other character.
std::string greek_letter_name(char32_t letter);
bool is_greek_letter_name(std::string_view name);

/// The bytes of the name at the start of the text, or 0. A name has Latin and Greek letters and
/// underscores, and after its first character also digits, lowered ones too.
std::size_t name_length(std::string_view text);

/// A name in ASCII, with its Greek letters spelt out.
std::string ascii_name(std::string_view name);

}  // namespace polyakov
