#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mc/simulate.hpp"

namespace polyakov::scaling {

/// Runs the requests of one search, and counts their work.
class Simulator {
 public:
  Simulator(run::Executor& executor, std::uint64_t seed) : executor_(executor), seed_(seed) {}

  /// Runs with the same action and size are independent only if they differ in `attempt`.
  std::vector<MonteCarloResult> run(std::vector<mc::Request> requests, int attempt,
                                    const std::string& stage) {
    for (mc::Request& request : requests)
      request.options.seed = seed_ + 0x9e3779b97f4a7c15 * static_cast<std::uint64_t>(attempt);
    auto results = mc::simulate(requests, executor_, {stage});
    for (const MonteCarloResult& result : results) site_updates_ += result.site_updates;
    return results;
  }

  std::int64_t site_updates() const { return site_updates_; }

 private:
  run::Executor& executor_;
  std::uint64_t seed_;
  std::int64_t site_updates_ = 0;
};

}  // namespace polyakov::scaling
