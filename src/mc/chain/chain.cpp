// The one kind of job: a pack of replicas that warms up and then measures.
#include <algorithm>
#include <numeric>

#include "mc/chain/measurements.hpp"
#include "mc/chain/summary.hpp"
#include "mc/chain/warm_up.hpp"
#include "mc/lattice/start.hpp"
#include "run/job.hpp"

namespace polyakov::mc {
namespace {

class Chain final : public run::Job {
 public:
  Chain(const run::Record& record, std::int64_t goal)
      : setup_(setup_of(record)),
        plan_(plan_of(record)),
        summary_(summary_of(record)),
        sampler_(setup_),
        warm_up_(setup_, plan_, sampler_),
        measurements_(setup_) {
    summary_.goal = std::max(summary_.goal, goal);
    goal_ = goal == 0 ? 0 : summary_.goal;
    if (record.contains("goal")) {
      exchange_state(run::Archive::reading(record));
    } else {
      start_pack(sampler_.pack, setup_.action, setup_.start, setup_.first_replica());
    }
  }

  void advance(int threads) override {
    sampler_.pack.use_threads(threads);
    constexpr double sites_in_step = 5e5;
    for (double sites = 0; sites < sites_in_step && !done();
         sites += sampler_.pack.sweep_cost() + 30) {
      if (!warm_up_.finished()) {
        warm_up_.sweep();
        continue;
      }
      sampler_.sweep(plan_);
      summary_.summed_acceptance += sampler_.metropolis.acceptance(setup_.replicas);
      measurements_.add(sampler_.pack.measure(), plan_.weights);
    }
  }

  bool done() const override { return warm_up_.finished() && measurements_.sweeps() >= goal_; }

  double fraction_done() const override {
    const auto warmup = static_cast<double>(warm_up_.sweeps());
    const double expected = warm_up_.finished() ? warmup : 1.3 * warmup + 128;
    return (warmup + static_cast<double>(measurements_.sweeps())) /
           (expected + static_cast<double>(goal_));
  }

  run::Record save() override {
    summary_.sweeps = measurements_.sweeps();
    summary_.warmup = warm_up_.sweeps();
    summary_.warmed_up = warm_up_.finished();
    summary_.clusters = plan_.algorithm == Algorithm::cluster ? sampler_.cluster.seeds() : 0;
    const auto crossings = sampler_.multicanonical.crossings().first(setup_.replicas);
    summary_.crossings = warm_up_.finished() ? std::reduce(crossings.begin(), crossings.end()) : 0;

    run::Record record = first_record(setup_, plan_);
    summary_.exchange(run::Archive::writing(record));
    exchange_state(run::Archive::writing(record));
    return record;
  }

 private:
  void exchange_state(const run::Archive& archive) {
    sampler_.exchange(archive.group("state"));
    warm_up_.exchange(archive.group("state").group("warm_up"));
    measurements_.exchange(archive);
  }

  ChainSetup setup_;
  Plan plan_;
  ChainSummary summary_;
  Sampler sampler_;
  WarmUp warm_up_;
  Measurements measurements_;
  std::int64_t goal_ = 0;
};

}  // namespace
}  // namespace polyakov::mc

namespace polyakov::run {

std::unique_ptr<Job> resume_job(const Record& record, std::int64_t goal) {
  return std::make_unique<mc::Chain>(record, goal);
}

bool has_reached(const Record& record, std::int64_t goal) {
  const mc::ChainSummary summary = mc::summary_of(record);
  return summary.warmed_up && (goal == 0 || summary.sweeps >= std::max(goal, summary.goal));
}

}  // namespace polyakov::run
