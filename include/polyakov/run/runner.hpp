#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "polyakov/progress.hpp"

namespace polyakov {

namespace run {
class Executor;
}

/// Where and how simulations run. No result depends on this, except that the chains in a file are
/// extended and never shortened.
struct RunOptions {
  int threads = 0;  ///< 0 for all cores
  Progress progress = {};

  /// An HDF5 run file, made if need be. What it holds is not computed again.
  std::filesystem::path file = {};
  /// Saved in a new file. One that was made with another identity is refused.
  std::map<std::string, std::string> identity = {};
  /// Saved in a new file, and never compared.
  std::map<std::string, std::string> notes = {};
  double checkpoint_interval = 60;  ///< the most seconds between saves of a running chain

  /// Seconds from the making of the Runner, after which a simulation saves and throws Stopped.
  std::optional<double> time_limit = {};
  /// Asked several times a second on the calling thread; true has the effect of the time limit.
  std::function<bool()> should_stop = {};
};

/// Carries out the simulations of one or more calls. Copies share their state.
class Runner {
 public:
  /// Throws InputError if the file is in use, damaged or of another run.
  explicit Runner(const RunOptions& options = {});

  /// For the library's own layers; the type is not installed.
  run::Executor& executor() const { return *executor_; }

 private:
  std::shared_ptr<run::Executor> executor_;
};

/// A simulation ended early as it was asked to. With a run file, the same call goes on from there.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace polyakov
