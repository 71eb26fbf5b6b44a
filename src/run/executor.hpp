#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "polyakov/run/runner.hpp"
#include "run/record.hpp"

namespace polyakov::run {

struct Task {
  std::string key;  ///< a path; the same key always means the same job
  Record start;     ///< what to go on from, unless a run file has a record under this key
  std::int64_t goal = 0;
  double cost = 1;  ///< relative to the other tasks of the call
};

/// The part of a progress bar that some work fills.
struct Stage {
  std::string name;
  double from = 0;
  double to = 1;

  Stage part(double begin, double end) const {
    return {name, from + begin * (to - from), from + end * (to - from)};
  }
};

/// Every adaptive computation is a deterministic function of the records that `run` returns. So a
/// stopped one resumes by running again, with the finished tasks answered from the run file.
class Executor {
 public:
  explicit Executor(const RunOptions& options);

  /// Brings each task to its goal, and returns the records in the order of the tasks.
  std::vector<Record> run(std::vector<Task> tasks, const Stage& stage);

  /// Of this process.
  int threads() const { return threads_; }
  /// How many tasks can run at once, in all processes.
  int workers() const { return threads_; }

 private:
  int threads_;
  Progress progress_;
};

}  // namespace polyakov::run
