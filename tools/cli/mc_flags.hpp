#pragma once

#include "cli/command.hpp"
#include "polyakov/mc/monte_carlo.hpp"

namespace polyakov::cli {

/// --size, --sweeps and all else that describes a simulation, with these defaults.
const MonteCarloOptions& add_mc_flags(Command& command, const MonteCarloOptions& defaults = {});

}  // namespace polyakov::cli
