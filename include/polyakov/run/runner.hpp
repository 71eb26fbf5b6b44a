#pragma once

#include <memory>

#include "polyakov/progress.hpp"

namespace polyakov {

namespace run {
class Executor;
}

/// Where and how simulations run. No result depends on any of this.
struct RunOptions {
  int threads = 0;  ///< 0 for all cores
  Progress progress = {};
};

/// Carries out the simulations of one or more calls. Copies share their state.
class Runner {
 public:
  explicit Runner(const RunOptions& options = {});

  /// For the library's own layers; the type is not installed.
  run::Executor& executor() const { return *executor_; }

 private:
  std::shared_ptr<run::Executor> executor_;
};

}  // namespace polyakov
