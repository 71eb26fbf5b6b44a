#pragma once

#include <string>
#include <vector>

#include "action/formula.hpp"

namespace polyakov {

/// `plain` is the language of action files.
enum class Language { plain, latex, mathematica, sympy, c };

/// The formula in that language, with names[k] for parameter k.
std::string formula_text(const Formula& formula, const std::vector<std::string>& names,
                         Language language = Language::plain);

/// The text of each term of a sum, with a leading minus if it is negative.
std::vector<std::string> term_texts(const Formula& formula, const std::vector<std::string>& names,
                                    Language language);

/// {"a", "-b", "c"} gives "a - b + c", and no term gives "0". `gap` goes before each sign.
std::string join_terms(const std::vector<std::string>& terms, const std::string& gap = " ");

}  // namespace polyakov
