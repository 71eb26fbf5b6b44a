#include "action/unicode.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace polyakov {
namespace {

/// In the order of Unicode, which has two sigmas.
constexpr std::array<std::string_view, 25> greek_names{
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

bool is_among(char32_t letter, std::u32string_view letters) {
  return letters.find(letter) != std::u32string_view::npos;
}

bool is_lowered_digit(char32_t letter) { return letter >= U'₀' && letter <= U'₉'; }

/// 0 if the character stays as it is.
char plain_form(char32_t letter) {
  if (is_among(letter, U"\u2212\u2010\u2011\u2012\u2013\u2014")) return '-';
  if (is_among(letter, U"\u00b7\u00d7\u2217\u2219\u22c5")) return '*';
  if (is_among(letter, U"\u201c\u201d\u201e")) return '"';
  const bool blank = is_among(letter, U"\u00a0\u202f\u205f\u3000\ufeff") ||
                     (letter >= U'\u2000' && letter <= U'\u200b');
  return blank ? ' ' : 0;
}

}  // namespace

CodePoint first_code_point(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t bytes = std::countl_one(lead);
  if (bytes == 0) return {lead, 1, true};
  if (bytes == 1 || bytes > std::min<std::size_t>(4, text.size())) return {};
  char32_t value = lead & (0x7f >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if ((next & 0xc0) != 0x80) return {};
    value = value << 6 | (next & 0x3f);
  }
  constexpr std::array<char32_t, 3> lowest{0x80, 0x800, 0x10000};
  const bool surrogate = value >= 0xd800 && value < 0xe000;
  if (value < lowest[bytes - 2] || value > 0x10ffff || surrogate) return {};
  return {value, bytes, true};
}

std::size_t count_code_points(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::string with_plain_punctuation(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const CodePoint letter = first_code_point(text);
    const char replacement = letter.bytes > 1 ? plain_form(letter.value) : '\0';
    plain += replacement != 0 ? std::string_view(&replacement, 1) : text.substr(0, letter.bytes);
    text.remove_prefix(letter.bytes);
  }
  return plain;
}

std::string greek_letter_name(char32_t letter) {
  // The micro sign and the variant shapes.
  const auto variant = std::u32string_view(U"\u00b5ϑϕϰϱϵ").find(letter);
  if (variant != std::u32string_view::npos) letter = U"μθφκρε"[variant];
  if (letter >= U'α' && letter <= U'ω') return std::string(greek_names[letter - U'α']);
  if (letter < U'Α' || letter > U'Ω') return "";
  std::string name(greek_names[letter - U'Α']);
  name[0] = static_cast<char>(name[0] - 'a' + 'A');
  return name;
}

bool is_greek_letter_name(std::string_view name) {
  return std::ranges::find(greek_names, name) != greek_names.end();
}

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  while (true) {
    const auto [letter, bytes, valid] = first_code_point(text.substr(length));
    const bool latin = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    const bool digit = (letter >= '0' && letter <= '9') || is_lowered_digit(letter);
    const bool fits =
        latin || letter == '_' || (digit && length > 0) || !greek_letter_name(letter).empty();
    if (!valid || !fits) return length;
    length += bytes;
  }
}

std::string ascii_name(std::string_view name) {
  std::string ascii;
  while (!name.empty()) {
    const auto [letter, bytes, valid] = first_code_point(name);
    if (bytes == 1) ascii += name[0];
    if (is_lowered_digit(letter)) ascii += static_cast<char>('0' + (letter - U'₀'));
    ascii += greek_letter_name(letter);
    name.remove_prefix(bytes);
  }
  return ascii;
}

}  // namespace polyakov
