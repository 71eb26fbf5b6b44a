#pragma once

#include <cstddef>
#include <functional>

namespace polyakov {

/// `requested`, or all cores if that is 0. Throws InputError if it is negative or absurd.
int thread_count(int requested);

/// Calls job(0) ... job(count - 1) with dynamic load balance. After a job throws no further one
/// starts, and the exception with the lowest index is rethrown.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& job);

}  // namespace polyakov
