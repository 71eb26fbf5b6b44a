#pragma once

#include <optional>
#include <string>

#include "expansion/spatial/listing.hpp"
#include "io/json.hpp"

namespace polyakov::io {

/// With an estimate, each series also has its value there.
Json spatial_json(const SpatialExpansion& expansion,
                  const std::optional<SpatialEstimate>& estimate);
/// Shows only the first terms of a long list.
std::string spatial_text(const SpatialExpansion& expansion,
                         const std::optional<SpatialEstimate>& estimate);

Json clusters_json(const SpatialClusters& listing);
std::string clusters_text(const SpatialClusters& listing);

}  // namespace polyakov::io
