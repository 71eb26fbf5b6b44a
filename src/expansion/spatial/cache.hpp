#pragma once

#include <filesystem>
#include <optional>

#include "polyakov/expansion/spatial.hpp"

namespace polyakov::spatial {

/// $XDG_CACHE_HOME/polyakov, else $HOME/.cache/polyakov. Empty if neither is an absolute path.
std::filesystem::path cache_folder();

/// The name of the file that holds the expansion for these options.
std::filesystem::path cache_file_name(const SpatialOptions& options);

/// Nothing if the file is missing or damaged, or is of another version or for other options.
std::optional<SpatialExpansion> load_expansion(const std::filesystem::path& folder,
                                               const SpatialOptions& options);

/// Makes the folder and replaces the file in one step. A failure only costs time, and is ignored.
void store_expansion(const std::filesystem::path& folder, const SpatialOptions& options,
                     const SpatialExpansion& expansion);

}  // namespace polyakov::spatial
