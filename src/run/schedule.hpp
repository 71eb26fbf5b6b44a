#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

namespace polyakov::run {

/// Decides which rank does which task: the costliest first, each as a thread falls idle. While much
/// work is left, a rank also gets a few tasks in advance, so that it never waits for rank 0.
class Schedule {
 public:
  struct Assignment {
    std::size_t task;
    int rank;
  };

  /// The cost of each task by its number, and the threads of each rank.
  Schedule(std::map<std::size_t, double> costs, const std::vector<int>& threads);

  /// None if no rank should get another task now.
  std::optional<Assignment> next();
  void release(std::size_t task);

  bool has_waiting() const { return !waiting_.empty(); }
  bool has_assigned() const { return !assigned_.empty(); }

 private:
  struct Load {
    int threads;
    int tasks = 0;
    double cost = 0;
  };

  std::map<std::size_t, double> costs_;
  std::vector<std::size_t> waiting_;  ///< the next one last
  double waiting_cost_ = 0;
  std::map<std::size_t, int> assigned_;
  std::vector<Load> loads_;
  int all_threads_ = 0;
};

}  // namespace polyakov::run
