#pragma once

#include <optional>
#include <string>

#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "polyakov/action/export.hpp"

/// What `derive` and `show` share: an action as a table, as JSON, or in another language.
namespace polyakov::cli {

struct ActionFlags {
  OutputFlags output;
  std::optional<ExportFormat> format;  ///< empty for text and JSON
  Basis basis = Basis::characters;
  std::optional<CouplingForm> form;  ///< empty for numbers
};

/// --couplings, --basis, --format, --json and --csv.
const ActionFlags& add_action_flags(Command& command);

struct ShownAction {
  Action action;                  ///< in the form that was asked for
  std::optional<Action> numbers;  ///< the same as numbers, if every parameter has a value
  Model description;              ///< has the provenance, parameters and warnings
};

ShownAction resolve_shown_action(const ModelFlags& model, const ActionFlags& flags);

/// Adds the key `terms` and the tables, or else the exported text.
void report_action(Report& report, const ShownAction& shown, const ModelFlags& model,
                   const ActionFlags& flags);

}  // namespace polyakov::cli
