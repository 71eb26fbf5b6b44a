#include "polyakov/version.hpp"

namespace polyakov {

std::string_view version() { return POLYAKOV_VERSION; }

}  // namespace polyakov
