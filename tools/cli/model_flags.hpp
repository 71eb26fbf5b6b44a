#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "polyakov/expansion/wilson.hpp"
#include "polyakov/model/model.hpp"

namespace polyakov::cli {

/// The flags that choose a model, the same for every command.
struct ModelFlags {
  std::optional<WilsonOptions> wilson;  ///< with --nt; its range of beta is not yet known
  std::filesystem::path action_file;
  std::optional<int> dim;
  Parameters set;

  /// The model, valid all along the axes. Each parameter has a value: that of --set, the start of
  /// its axis, or its default. Throws InputError for one that is unknown, missing or given twice.
  Model resolve(const std::vector<Axis>& axes = {}) const;

  /// Without --nt: the standard action or the user's own, with these values.
  Action action(const Parameters& values) const;
  /// With --nt: the value of beta among these, if any. Throws InputError for another name.
  static std::optional<double> beta_in(const Parameters& values);
};

/// --nt, --order, --level, --spatial, --action, --set and --dim. For `derive`, --nt is required,
/// the order is 2 by default, and there is no --action.
const ModelFlags& add_model_flags(Command& command, bool for_derive = false);

}  // namespace polyakov::cli
