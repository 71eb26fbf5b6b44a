#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/model_flags.hpp"
#include "cli/report.hpp"
#include "polyakov/phase/scan.hpp"
#include "polyakov/phase/transition.hpp"

/// What the classical and mean-field commands share.
namespace polyakov::cli {

/// --sources real|complex. If the command has a --method, that must then be meanfield.
const Sources& add_sources_flag(Command& command, const std::string* method = nullptr);

/// The minimum lies where a truncated logarithm is least accurate.
void warn_about_classical_level(Report& report, const Model& model);

/// Names the method in the JSON and the text, and returns its name as the title for a plot.
std::string report_method(Report& report, const std::string& method, Sources sources);

/// For results that were found with real sources: warns if complex ones reach a lower free energy
/// at one of these places.
void warn_if_undercut(Report& report, const Model& model, const std::vector<Parameters>& places,
                      int threads);

using TransitionFinder = std::function<std::vector<Transition>(const Model&, const Axis&)>;

/// With the whole logarithm, adds to each error how far the transition moves at the two levels
/// below the model's. For other models it does nothing.
void add_level_errors(Report& report, std::vector<Transition>& transitions, const Model& model,
                      const Axis& segment, ModelFlags flags, const TransitionFinder& find);

}  // namespace polyakov::cli
