#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace polyakov {

/// The known name with the smallest edit distance; empty if there is none.
std::string nearest_name(std::string_view name, const std::vector<std::string>& known);

/// "unknown parameter 'lamda10'; did you mean 'lambda10'?", with `kind` in place of "parameter".
std::string unknown_name_message(std::string_view kind, std::string_view name,
                                 const std::vector<std::string>& known);

}  // namespace polyakov
