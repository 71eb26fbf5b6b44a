#include "mc/simulate.hpp"

#include <algorithm>
#include <cmath>

#include "mc/analysis.hpp"
#include "mc/chain/summary.hpp"
#include "mc/preparation.hpp"
#include "mc/reweighting/rough_samples.hpp"
#include "mc/updates/weights.hpp"
#include "measure/target_error.hpp"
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

/// The boxes on which weights are learned first, the smallest first.
std::vector<std::vector<int>> learning_boxes(const Preparation& preparation) {
  const Layout& layout = preparation.setup.layout;
  constexpr double learnable_volume = 1000;
  const int needed = preparation.shortest_side();
  const int shortest = std::max(4, needed + needed % 2);
  std::vector<std::vector<int>> boxes;
  for (auto box = layout.sides; layout.dim() > 1 && measure::volume_of(box) > learnable_volume &&
                                std::ranges::max(box) > shortest;) {
    for (int& side : box) {
      const auto half = static_cast<int>(std::lround(side * std::pow(0.4, 1.0 / layout.dim()) / 2));
      if (side > shortest) side = std::max(std::min(side - 1, 2 * half), shortest);
    }
    boxes.insert(boxes.begin(), box);
  }
  // One kind of start would show only one of the phases.
  if (boxes.empty() && preparation.has_one_start()) return {layout.sides};
  return boxes;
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
      const auto boxes = learning_boxes(own);
      if (step >= boxes.size()) {
        if (step > 0) own.plan.weights = scaled_to_volume(known[i], own.setup.layout.volume());
        continue;
      }
      Request smaller = *simulations[i].request;
      smaller.options = {.sweeps = 1,
                         .replicas = 8,
                         .seed = smaller.options.seed,
                         .algorithm = Algorithm::multicanonical,
                         .precision = smaller.options.precision,
                         .sides = boxes[step]};
      smaller.fields = 0;
      if (step > 0) smaller.guess = scaled_to_volume(known[i], measure::volume_of(boxes[step]));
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

/// 0 if there are enough, or too few to tell their pace.
std::int64_t sweeps_for_trips(std::int64_t wanted, const MonteCarloResult& result) {
  constexpr std::int64_t fewest = 4;
  if (result.round_trips < fewest || 10 * result.round_trips >= 9 * wanted) return 0;
  return result.sweeps * std::min(wanted, 4 * result.round_trips) / result.round_trips;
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
  result.series.parameters = simulation.preparation.parameters;
  mend_rough_samples(result.series);
  std::ranges::copy(simulation.preparation.warnings, std::back_inserter(result.warnings));
  const auto& target = simulation.request->options.target_error;
  const std::int64_t patience =
      64 * std::max<std::int64_t>(simulation.preparation.setup.planned_sweeps, 1000);
  simulation.goal = target ? measure::sweeps_for_target(*target, patience, result)
                           : sweeps_for_trips(simulation.request->round_trips, result);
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
