#pragma once

#include <cstdint>
#include <span>

#include "mc/chain/setup.hpp"
#include "mc/chain/summary.hpp"
#include "polyakov/mc/monte_carlo.hpp"
#include "run/record.hpp"
#include "stats/ensemble.hpp"

namespace polyakov::mc {

/// The result from chains with the same action, lattice and probes. They may differ in seed,
/// length, algorithm and weights. At least `cut` more sweeps of each count as warm-up; throws
/// InputError if that leaves nothing.
MonteCarloResult analyse_chains(std::span<const run::Record> records, std::int64_t cut = 0);

/// The bins behind that result, with the quantities of chain/measurements.hpp.
stats::Ensemble ensemble_of_chains(std::span<const run::Record> records, std::int64_t cut = 0);

/// Metropolis proposals, warm-up included.
std::int64_t site_updates(const ChainSetup& setup, const ChainSummary& summary);

}  // namespace polyakov::mc
