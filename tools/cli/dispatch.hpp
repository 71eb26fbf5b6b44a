#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace polyakov::cli {

/// Runs the command that the arguments name, or prints its help or the version.
/// Throws InputError for any mistake in them.
void dispatch(Command& program, std::span<const std::string> arguments);

}  // namespace polyakov::cli
