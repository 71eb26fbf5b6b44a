#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace polyakov {

struct Token {
  enum class Kind {
    end,
    number,
    name,
    sign,            ///< + or -
    times,           ///< * or /
    power,           ///< ^ or **
    raised_digits,   ///< an exponent in superscript
    dagger,          ///< ^* or a dagger
    plus_conjugate,  ///< h.c. or c.c.
    open,
    close,
    bar,
    comma,
    unknown,
  };

  Kind kind = Kind::end;
  std::string_view text;
  std::size_t offset = 0;

  std::size_t end() const { return offset + text.size(); }
  /// For a message: the text in quotes, or "the end".
  std::string description() const;
};

/// The first token at or after the offset. The text must have plain punctuation.
Token token_at(std::string_view text, std::size_t offset);

/// The ordinary digits of a token of raised ones.
std::string lowered_digits(std::string_view raised);

}  // namespace polyakov
