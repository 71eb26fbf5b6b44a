#include "run/schedule.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <random>

namespace polyakov::run {

BOOST_AUTO_TEST_CASE(ranks_of_unequal_speed_end_together) {
  std::mt19937 random(1);
  std::map<std::size_t, double> costs;
  double total = 0;
  for (std::size_t task = 0; task < 300; ++task) {
    total += costs[task] = task % 100 == 50 ? 60 : 1 + static_cast<double>(random() % 5);
  }
  const std::vector<double> speeds{1, 1, 0.5, 2};
  Schedule schedule(costs, {1, 1, 1, 1});
  std::vector<double> busy_until(speeds.size());
  std::multimap<double, std::size_t> endings;
  std::size_t done = 0;
  double now = 0;
  for (; schedule.has_waiting() || schedule.has_assigned(); ++done) {
    while (const auto next = schedule.next()) {
      double& end = busy_until[next->rank];
      end = std::max(end, now) + costs[next->task] / speeds[next->rank];
      endings.emplace(end, next->task);
    }
    const auto first = endings.extract(endings.begin());
    now = first.key();
    schedule.release(first.mapped());
  }
  BOOST_TEST(done == costs.size());
  BOOST_TEST(now < 1.02 * total / 4.5);
}

}  // namespace polyakov::run
