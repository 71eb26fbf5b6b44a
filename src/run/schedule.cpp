#include "run/schedule.hpp"

#include <algorithm>
#include <utility>

namespace polyakov::run {

Schedule::Schedule(std::map<std::size_t, double> costs, const std::vector<int>& threads)
    : costs_(std::move(costs)) {
  for (const auto& [task, cost] : costs_) {
    waiting_.push_back(task);
    waiting_cost_ += cost;
  }
  std::ranges::stable_sort(waiting_, {}, [&](std::size_t task) { return -costs_[task]; });
  std::ranges::reverse(waiting_);
  for (const int count : threads) {
    loads_.push_back({count});
    all_threads_ += count;
  }
}

std::optional<Schedule::Assignment> Schedule::next() {
  constexpr int most_per_thread = 4;
  if (waiting_.empty()) return std::nullopt;
  const std::size_t task = waiting_.back();
  const double cost = costs_[task];
  const auto has_room = [&](const Load& load) {
    if (load.tasks < load.threads) return true;
    // In advance only what is small beside a thread's share of the rest, which then evens it out.
    return load.tasks < most_per_thread * load.threads &&
           load.cost / load.threads + cost < waiting_cost_ / (2 * all_threads_);
  };
  const auto best = std::ranges::min_element(loads_, {}, [&](const Load& load) {
    return std::pair(!has_room(load), static_cast<double>(load.tasks) / load.threads);
  });
  if (!has_room(*best)) return std::nullopt;
  waiting_.pop_back();
  waiting_cost_ -= cost;
  ++best->tasks;
  best->cost += cost;
  return Assignment{task, assigned_[task] = static_cast<int>(best - loads_.begin())};
}

void Schedule::release(std::size_t task) {
  Load& load = loads_[assigned_.at(task)];
  --load.tasks;
  load.cost -= costs_[task];
  assigned_.erase(task);
}

}  // namespace polyakov::run
