#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "mc/lattice/geometry.hpp"

namespace polyakov::mc {

/// Grows clusters by moving the masks of all sites across their bonds at once, in vector code.
/// That beats a queue of sites while the clusters' front is long.
class Flood {
 public:
  static constexpr std::size_t widest_vector = 32;  ///< in masks

  /// The links along one axis, by their first site, in rows that run along the first axis.
  struct Links {
    std::size_t stride = 0;
    std::size_t span = 0;  ///< from a box's first layer to its last
    std::vector<LaneMask> inside;
    std::vector<LaneMask> leaving;  ///< the box, from its last layer
    LaneMask last_boxes = 0;        ///< the lanes whose next box lies `down` lanes lower
    int up = 0;                     ///< for all others
    int down = 0;
  };

  explicit Flood(const Geometry& geometry);

  /// Spreads `reached` until a round adds to at most `few` sites. What that round added is the
  /// `front`. `bonds` has all directions of each site.
  void spread(std::span<const LaneMask> bonds, std::size_t few, std::span<LaneMask> reached,
              std::span<LaneMask> front);

 private:
  std::size_t sites_;
  std::size_t margin_;  ///< zeros at both ends of every array
  std::vector<std::uint32_t> places_;
  std::vector<std::uint8_t> last_layers_;  ///< of each site, a bit for each axis
  std::vector<Links> axes_;
  std::array<std::vector<LaneMask>, 3> masks_;
};

}  // namespace polyakov::mc
