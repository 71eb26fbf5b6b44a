#pragma once

#include <mutex>

namespace polyakov {

/// GiNaC and CLN count references to shared constants without atomics, so even unrelated
/// expressions clash on two threads. Hold this lock while any of their objects is made, read or
/// destroyed. Each public symbolic function takes it; it may be taken again on the same thread.
[[nodiscard]] inline std::unique_lock<std::recursive_mutex> symbolic_lock() {
  static std::recursive_mutex mutex;
  return std::unique_lock(mutex);
}

}  // namespace polyakov
