#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "polyakov/model/model.hpp"

namespace polyakov::io {

/// Keys keep the order in which they were added. Include <nlohmann/json.hpp> to fill one.
using Json = nlohmann::ordered_json;

/// The provenance, `dim` and `parameters`. Parameters that vary along `axes` have no single value,
/// so they are listed under `along` instead.
Json model_json(const Model& model, const std::vector<Axis>& axes = {});

/// A model_json() on one line: "wilson nt=2 order=all dim=3 beta=5:7:21".
std::string model_line(const Json& model);

/// Indented, with a final newline. A number that is not finite becomes null, and a byte that is not
/// UTF-8 becomes U+FFFD, so that every parser reads it.
std::string strict_dump(const Json& value);

}  // namespace polyakov::io
