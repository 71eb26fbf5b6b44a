#include "support/parallel.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

#include "polyakov/error.hpp"

namespace polyakov {

int thread_count(int requested) {
  constexpr int most_threads = 1024;
  if (requested < 0 || requested > most_threads) {
    throw InputError(fmt::format("threads must be 1 to {}, or 0 for all cores, not {}",
                                 most_threads, requested));
  }
  return requested > 0 ? requested : omp_get_max_threads();
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& job) {
  const auto team = std::min<std::size_t>(thread_count(threads), count);
  if (team <= 1) {
    for (std::size_t i = 0; i < count; ++i) job(i);
    return;
  }
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
#pragma omp parallel num_threads(team)
  while (!failed) {
    const std::size_t i = next++;
    if (i >= count) break;
    try {
      job(i);
    } catch (...) {
      errors[i] = std::current_exception();
      failed = true;
    }
  }
  for (const auto& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace polyakov
