#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "polyakov/model/model.hpp"

namespace polyakov::cli {

/// The flags that choose a model, the same for every command.
struct ModelFlags {
  std::optional<int> nt;
  std::string order;  ///< a number or "all"
  std::optional<int> level;
  std::filesystem::path action;
  std::optional<int> dim;
  Parameters set;

  /// The model, valid all along the axes. Each parameter has a value: that of --set, the start of
  /// its axis, or its default. Throws InputError for one that is unknown, missing or given twice.
  Model resolve(const std::vector<Axis>& axes = {}) const;
};

/// --nt, --order, --level, --action, --set and --dim.
const ModelFlags& add_model_flags(Command& command);

}  // namespace polyakov::cli
