#pragma once

#include <string_view>

namespace polyakov::run {

/// The exit status of a run that has stopped and can be resumed.
inline constexpr int stopped_status = 3;

/// From now on SIGINT, SIGTERM and SIGUSR1 stop the run. While there is UnsavedWork they are only
/// noted; at other times nothing can be lost, and the process exits at once with stopped_status.
void catch_stop_signals();

/// The name of the signal that has been noted; empty if there was none.
std::string_view stop_signal();

class UnsavedWork {
 public:
  UnsavedWork();
  UnsavedWork(const UnsavedWork&) = delete;
  UnsavedWork& operator=(const UnsavedWork&) = delete;
  ~UnsavedWork();
};

}  // namespace polyakov::run
