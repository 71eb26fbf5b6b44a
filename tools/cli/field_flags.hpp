#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/report.hpp"
#include "polyakov/phase/scan.hpp"

/// What the classical and mean-field commands share.
namespace polyakov::cli {

/// --sources real|complex. If the command has a --method, that must then be meanfield.
const Sources& add_sources_flag(Command& command, const std::string* method = nullptr);

/// Names the method in the JSON and the text, and returns its name as the title for a plot.
std::string report_method(Report& report, const std::string& method, Sources sources);

/// For results that were found with real sources: warns if complex ones reach a lower free energy
/// at one of these places.
void warn_if_undercut(Report& report, const Model& model, const std::vector<Parameters>& places,
                      int threads);

}  // namespace polyakov::cli
