#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace polyakov {

/// The one spelling of a function's name, whatever its case: "log" for "ln", "Re" for "re".
std::optional<std::string> function_spelling(std::string_view name);

bool is_chi(std::string_view name);
bool is_pi(std::string_view name);

/// Whether the name has a meaning in expressions that no parameter may take over.
bool is_reserved_name(std::string_view name);

/// The functions, loops and constants, for suggestions.
std::vector<std::string> built_in_names();

}  // namespace polyakov
