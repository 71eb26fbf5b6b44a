#pragma once

#include "cli/action_report.hpp"

/// What --spatial adds to `derive` and `show`.
namespace polyakov::cli {

struct SpatialFlags {
  bool given = false;  ///< --spatial, even if 0
  bool clusters = false;
};

/// --clusters
const SpatialFlags& add_spatial_flags(Command& command, const ModelFlags& model,
                                      const ActionFlags& action);

/// The key `spatial` and the same as text. Does nothing without --spatial.
void report_spatial_series(Report& report, const ModelFlags& model, const ActionFlags& action,
                           const SpatialFlags& flags);

}  // namespace polyakov::cli
