#include <malloc.h>

#include <chrono>
#include <ctime>
#include <fstream>
#include <limits>
#include <string>

#include "benchmark/suite.hpp"

namespace polyakov::bench {
namespace {

/// Returns freed memory to the system and restarts its record of the peak: see proc(5).
void reset_peak_memory() {
  ::malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
}

double peak_memory_megabytes() {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kibibytes) return kibibytes * 1024 / 1e6;
  }
  return std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

Cost measure(const std::function<void()>& job, double least_seconds) {
  reset_peak_memory();
  const auto wall_start = std::chrono::steady_clock::now();
  const auto cpu_start = std::clock();
  double wall = 0;
  double calls = 0;
  do {
    job();
    ++calls;
    wall = std::chrono::duration<double>(std::chrono::steady_clock::now() - wall_start).count();
  } while (wall < least_seconds);
  const double cpu = static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC;
  return {wall / calls, cpu / calls, peak_memory_megabytes()};
}

}  // namespace polyakov::bench
