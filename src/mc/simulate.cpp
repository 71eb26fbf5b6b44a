#include "mc/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "mc/analysis.hpp"
#include "mc/chain/summary.hpp"
#include "mc/preparation.hpp"
#include "mc/updates/weights.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace polyakov::mc {
namespace {

struct Simulation {
  Preparation preparation;
  const Request* request;
  MonteCarloResult* result;
  std::vector<run::Record> records = {};  ///< of the chains that have begun
  std::int64_t goal = 0;                  ///< 0 once it is finished
  std::int64_t updates_for_weights = 0;   ///< of the chains that only learned them
};

/// The sizes on which weights are learned first, the smallest first.
std::vector<int> learning_sizes(const Preparation& preparation) {
  const Layout& layout = preparation.setup.layout;
  constexpr double learnable_volume = 1000;
  std::vector<int> sizes;
  for (int size = layout.size; layout.dim > 1 && std::pow(size, layout.dim) > learnable_volume;) {
    size = std::min(size - 1,
                    2 * static_cast<int>(std::lround(size * std::pow(0.4, 1.0 / layout.dim) / 2)));
    sizes.insert(sizes.begin(), size);
  }
  // One kind of start would show only one of the phases.
  if (sizes.empty() && preparation.has_one_start()) return {layout.size};
  return sizes;
}

/// Learns weights on ever larger lattices, and scales them to the simulation's own.
void carry_weights_up(std::span<Simulation> simulations, run::Executor& executor,
                      const run::Stage& stage) {
  std::vector<std::vector<WeightsAtVolume>> known(simulations.size());
  for (std::size_t step = 0;; ++step) {
    std::vector<run::Task> tasks;
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < simulations.size(); ++i) {
      Preparation& own = simulations[i].preparation;
      if (own.plan.algorithm != Algorithm::multicanonical || own.plan.weights) continue;
      const auto sizes = learning_sizes(own);
      if (step >= sizes.size()) {
        if (step > 0) own.plan.weights = scaled_to_volume(known[i], own.setup.layout.volume());
        continue;
      }
      Request smaller = *simulations[i].request;
      smaller.options = {.size = sizes[step],
                         .sweeps = 1,
                         .replicas = 8,
                         .seed = smaller.options.seed,
                         .algorithm = Algorithm::multicanonical,
                         .precision = smaller.options.precision};
      if (step > 0)
        smaller.guess = scaled_to_volume(known[i], std::pow(sizes[step], own.setup.layout.dim));
      const Preparation preparation(smaller, 1, 1);
      tasks.push_back(preparation.task(0, preparation.plan, 0));
      owners.push_back(i);
    }
    if (tasks.empty()) return;
    const auto records = executor.run(std::move(tasks), stage);
    for (std::size_t k = 0; k < records.size(); ++k) {
      MulticanonicalWeights weights = *plan_of(records[k]).weights;
      // An odd lattice has no m, so weights in m are of no use to it.
      if (!simulations[owners[k]].preparation.setup.layout.has_sublattices() &&
          weights.variable == OrderParameter::m) {
        weights = {OrderParameter::ell, weights.from, weights.to, {0, 0}};
      }
      const ChainSetup setup = setup_of(records[k]);
      known[owners[k]].push_back({weights, setup.layout.volume()});
      simulations[owners[k]].updates_for_weights += site_updates(setup, summary_of(records[k]));
    }
  }
}

/// Warms up the first chain wherever the others must know its choice or its weights.
void make_plans(std::span<Simulation> simulations, run::Executor& executor,
                const run::Stage& stage) {
  std::vector<run::Task> tasks;
  std::vector<Simulation*> owners;
  for (Simulation& simulation : simulations) {
    const Preparation& own = simulation.preparation;
    const bool is_open = own.plan.algorithm == Algorithm::automatic ||
                         own.plan.algorithm == Algorithm::multicanonical;
    if (!is_open || own.chains == 1) continue;
    tasks.push_back(own.task(0, own.plan, 0));
    owners.push_back(&simulation);
  }
  auto records = executor.run(std::move(tasks), stage);
  for (std::size_t k = 0; k < records.size(); ++k) {
    owners[k]->preparation.plan = plan_of(records[k]);
    owners[k]->records.push_back(std::move(records[k]));
  }
}

void run_to_goals(std::span<Simulation*> simulations, run::Executor& executor,
                  const run::Stage& stage) {
  std::vector<run::Task> tasks;
  for (Simulation* simulation : simulations) {
    const Preparation& own = simulation->preparation;
    for (int chain = 0; chain < own.chains; ++chain) {
      run::Task& task = tasks.emplace_back(own.task(chain, own.plan, simulation->goal));
      if (chain < std::ssize(simulation->records))
        task.start = std::move(simulation->records[chain]);
    }
  }
  auto records = executor.run(std::move(tasks), stage);
  auto next = std::make_move_iterator(records.begin());
  for (Simulation* simulation : simulations) {
    simulation->records.assign(next, next + simulation->preparation.chains);
    next += simulation->preparation.chains;
  }
}

/// Analyses the chains, and sets a further goal if the simulation must go on.
void conclude(Simulation& simulation) {
  // A run file can hold a higher goal, which an interruption kept from some of the chains.
  std::int64_t shortest = summary_of(simulation.records.front()).sweeps;
  for (const auto& record : simulation.records) {
    shortest = std::min(shortest, summary_of(record).sweeps);
    simulation.goal = std::max(simulation.goal, summary_of(record).sweeps);
  }
  if (shortest < simulation.goal) return;

  MonteCarloResult& result = *simulation.result = analyse_chains(simulation.records);
  result.site_updates += simulation.updates_for_weights;
  simulation.goal = 0;
  const auto& target = simulation.request->options.target_error;
  if (!target) return;
  const double excess = result.observables.at(target->observable).error / target->error;
  if (excess <= 1 && result.reliable) return;
  const std::int64_t patience =
      64 * std::max<std::int64_t>(simulation.preparation.setup.planned_sweeps, 1000);
  if (!result.reliable && result.sweeps >= patience) {
    result.warnings.push_back(
        fmt::format("gave up on the target error after {} sweeps", result.sweeps));
    return;
  }
  const double growth = result.reliable ? std::clamp(1.1 * excess * excess, 1.25, 16.0) : 4;
  simulation.goal = std::llround(std::ceil(growth * static_cast<double>(result.sweeps)));
}

void simulate_batch(std::span<Simulation> simulations, run::Executor& executor,
                    const run::Stage& stage) {
  carry_weights_up(simulations, executor, stage.part(0, 0));
  constexpr double typical_warmup = 300;
  const double planning = std::min(0.08, typical_warmup / static_cast<double>(simulations[0].goal));
  make_plans(simulations, executor, stage.part(0, planning));
  std::vector<Simulation*> running;
  for (Simulation& simulation : simulations) running.push_back(&simulation);
  for (run::Stage rest = stage.part(planning, 1); !running.empty(); rest = stage) {
    run_to_goals(running, executor, rest);
    parallel_for(running.size(), executor.threads(), [&](std::size_t i) { conclude(*running[i]); });
    std::erase_if(running, [](const Simulation* simulation) { return simulation->goal == 0; });
  }
}

}  // namespace

std::vector<MonteCarloResult> simulate(std::span<const Request> requests, run::Executor& executor,
                                       const run::Stage& stage) {
  // All are checked before any runs.
  std::vector<std::optional<Preparation>> preparations(requests.size());
  parallel_for(requests.size(), executor.threads(), [&](std::size_t i) {
    preparations[i].emplace(requests[i], requests.size(), executor.threads());
  });

  // A batch is long enough to keep all workers busy, and its records fit in memory.
  const std::size_t batch_size = 48 * static_cast<std::size_t>(executor.workers());
  const auto total = static_cast<double>(requests.size());
  std::vector<MonteCarloResult> results(requests.size());
  for (std::size_t next = 0; next < requests.size();) {
    const auto first = static_cast<double>(next);
    std::vector<Simulation> batch;
    for (double bytes = 0; next < requests.size() && batch.size() < batch_size; ++next) {
      bytes += preparations[next]->record_bytes;
      if (!batch.empty() && bytes > usable_memory() / 8) break;
      batch.push_back({std::move(*preparations[next]),
                       &requests[next],
                       &results[next],
                       {},
                       requests[next].options.sweeps});
    }
    simulate_batch(batch, executor, stage.part(first / total, static_cast<double>(next) / total));
  }
  return results;
}

}  // namespace polyakov::mc
