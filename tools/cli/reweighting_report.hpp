#pragma once

#include <cstdint>
#include <vector>

#include "cli/flags.hpp"
#include "cli/saved_run.hpp"

namespace polyakov::cli {

struct AnalysisFlags {
  std::int64_t cut = 0;
  int threads = 0;
  OutputFlags output;
};

/// Reweights all the simulations together to these values and along these axes, and prints that.
void report_reweighting(SavedRun& saved, const Parameters& set, const std::vector<Axis>& along,
                        const AnalysisFlags& flags);

}  // namespace polyakov::cli
