#pragma once

#include <string>
#include <vector>

#include "action/formula_text.hpp"

namespace polyakov {

/// The names as a language allows them. In code they stay distinct, from each other and from all
/// that the language or the export defines.
std::vector<std::string> identifiers(const std::vector<std::string>& names, Language language);

}  // namespace polyakov
