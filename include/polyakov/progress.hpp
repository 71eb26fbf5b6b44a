#pragma once

#include <functional>
#include <string_view>

namespace polyakov {

/// Told what a long computation is doing and which fraction of that is done. May be empty.
/// Calls can come from any thread, also at the same time.
using Progress = std::function<void(std::string_view stage, double fraction)>;

}  // namespace polyakov
