#pragma once

#include <string_view>

namespace polyakov {

/// The version of the library in use, as "MAJOR.MINOR.PATCH".
std::string_view version();

}  // namespace polyakov
