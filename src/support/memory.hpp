#pragma once

namespace polyakov {

/// The bytes that this process may use: the machine's memory, or less under a batch system's or
/// the shell's limit.
double usable_memory();

}  // namespace polyakov
