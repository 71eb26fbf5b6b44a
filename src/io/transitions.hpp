#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "io/table.hpp"
#include "polyakov/phase/transition.hpp"

/// Transitions of any method as JSON and as a table.
namespace polyakov::io {

/// A list of objects, which lack the keys of what was not determined.
Json transitions_json(const std::vector<Transition>& transitions);

/// One row for each; an optional quantity has a column if any transition has it.
Table transitions_table(const std::vector<Transition>& transitions, const std::string& parameter);

}  // namespace polyakov::io
