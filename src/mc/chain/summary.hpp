#pragma once

#include <cstdint>

#include "run/archive.hpp"

namespace polyakov::mc {

/// How far a chain has come: the top level of its record.
struct ChainSummary {
  std::int64_t goal = 0;
  std::int64_t sweeps = 0;
  std::int64_t warmup = 0;
  bool warmed_up = false;
  double summed_acceptance = 0;  ///< over the measured sweeps
  std::int64_t clusters = 0;
  std::int64_t crossings = 0;

  void exchange(const run::Archive& archive) {
    archive.value("goal", goal);
    archive.value("sweeps", sweeps);
    archive.value("warmup", warmup);
    archive.value("warmed_up", warmed_up);
    archive.value("summed_acceptance", summed_acceptance);
    archive.value("clusters", clusters);
    archive.value("crossings", crossings);
  }
};

/// All zero for a chain that has not begun.
inline ChainSummary summary_of(const run::Record& record) {
  ChainSummary summary;
  if (record.contains("goal")) summary.exchange(run::Archive::reading(record));
  return summary;
}

}  // namespace polyakov::mc
