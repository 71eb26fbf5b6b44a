#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "io/table.hpp"
#include "polyakov/phase/scan.hpp"

/// Classical and mean-field states as JSON, tables and warnings.
namespace polyakov::io {

using ClassicalPoints = std::vector<ScanPoint<ClassicalState>>;
using MeanFieldPoints = std::vector<ScanPoint<MeanFieldResult>>;

/// "F", or "F off-axis".
std::string phase_name(Phase phase, bool off_axis);

/// The keys of one result, without `set`. For a point that failed the main ones are null, and
/// `failure` says why.
Json state_json(const ScanPoint<ClassicalState>& point);
Json state_json(const ScanPoint<MeanFieldResult>& point);

/// `points`, each with its `set`; without axes, the keys of the one result.
Json scan_json(const ClassicalPoints& points);
Json scan_json(const MeanFieldPoints& points);

/// One row for each point.
Table scan_table(const ClassicalPoints& points, const std::vector<Axis>& axes);
Table scan_table(const MeanFieldPoints& points, const std::vector<Axis>& axes);

/// One line for each kind of trouble, which says at how many points it occurs and names the first.
std::vector<std::string> scan_warnings(const ClassicalPoints& points);
std::vector<std::string> scan_warnings(const MeanFieldPoints& points);

Table metastable_table(const MeanFieldResult& result);
Table character_table(const MeanFieldState& state);
Table susceptibility_table(const MeanFieldState& state);

}  // namespace polyakov::io
