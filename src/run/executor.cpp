#include "run/executor.hpp"

#include <algorithm>
#include <atomic>
#include <functional>
#include <future>
#include <numeric>

#include "run/job.hpp"
#include "support/parallel.hpp"

namespace polyakov {

Runner::Runner(const RunOptions& options) : executor_(std::make_shared<run::Executor>(options)) {}

namespace run {

Executor::Executor(const RunOptions& options)
    : threads_(thread_count(options.threads)), progress_(options.progress) {}

std::vector<Record> Executor::run(std::vector<Task> tasks, const Stage& stage) {
  std::vector<std::size_t> order(tasks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return tasks[i].cost; });
  double total_cost = 0;
  for (const Task& task : tasks) total_cost += task.cost;

  std::vector<Record> records(tasks.size());
  std::atomic<std::size_t> next = 0;
  std::atomic<int> unfinished = static_cast<int>(tasks.size());
  std::atomic<double> cost_done = 0;
  const auto complete = [&](Task& task) {
    if (has_reached(task.start, task.goal)) return std::move(task.start);
    const auto job = resume_job(task.start, task.goal);
    task.start.clear();
    for (double reported = 0; !job->done();) {
      job->advance(std::max(1, threads_ / unfinished));
      const double fraction = job->fraction_done();
      const double done = cost_done += (fraction - reported) * task.cost;
      reported = fraction;
      if (progress_) progress_(stage.name, stage.part(0, done / total_cost).to);
    }
    return job->save();
  };
  const auto work = [&] {
    for (std::size_t i = next++; i < tasks.size(); i = next++, --unfinished) {
      records[order[i]] = complete(tasks[order[i]]);
    }
  };
  // Not OpenMP threads, so that each job can have a team of its own.
  std::vector<std::future<void>> others;
  for (int k = 1; k < std::min<int>(threads_, std::ssize(tasks)); ++k) {
    others.push_back(std::async(std::launch::async, work));
  }
  work();
  for (auto& other : others) other.get();
  return records;
}

}  // namespace run
}  // namespace polyakov
