#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "measure/lanes/lanes.hpp"
#include "measure/measurement.hpp"
#include "model/placements.hpp"

namespace polyakov::mc {

inline constexpr int max_dim = 4;

/// How replicas of a periodic lattice share the lanes: each is cut into `pieces` equal boxes, which
/// lie in adjacent lanes. Small lattices have one piece, so that each lane is a replica.
struct Layout {
  std::vector<int> sides;
  int pieces = 1;

  int dim() const { return static_cast<int>(sides.size()); }
  bool is_cube() const { return std::ranges::count(sides, sides.front()) == dim(); }
  double volume() const { return measure::volume_of(sides); }
  double sites_per_lane() const { return volume() / pieces; }
  int replicas_per_pack() const { return static_cast<int>(lane_count) / pieces; }
  bool has_sublattices() const { return measure::has_sublattices(sides); }
};

/// Whether a geometry can be built for it.
bool is_possible(const Layout& layout);

/// The layout that runs these replicas fastest. It does not depend on the machine.
Layout choose_layout(const std::vector<int>& sides, int replicas);

/// The stored sites of a pack and their neighbours. A site is one position in every lane's box.
/// Neighbours in another box are ghosts: copies of a site with permuted lanes, numbered after the
/// sites.
class Geometry {
 public:
  struct Ghost {
    std::uint32_t index;
    std::uint32_t source;
    int direction;
  };
  /// Sites of one parity of which no two are neighbours.
  struct Colour {
    int parity = 0;
    SiteRange sites;
    std::vector<std::size_t> segments;
    std::vector<Ghost> ghosts;  ///< the copies of its sites
  };
  /// The unit of work for a thread; it has its own random numbers.
  struct Segment {
    int parity = 0;
    SiteRange sites;
  };

  explicit Geometry(const Layout& layout);

  const Layout& layout() const { return layout_; }
  std::uint32_t sites() const { return sites_; }
  int extent(int axis) const { return extent_[axis]; }
  std::size_t sites_and_ghosts() const { return sites_ + ghost_sources_.size(); }
  const std::vector<Colour>& colours() const { return colours_; }
  const std::vector<Segment>& segments() const { return segments_; }

  /// Direction k < dim is forward along axis k, and dim + k is backward.
  int directions() const { return 2 * dim_; }
  int opposite(int direction) const { return (direction + dim_) % directions(); }
  std::span<const std::uint32_t> neighbours(std::size_t site) const {
    const std::size_t count = directions();
    return {&neighbours_[site * count], count};
  }
  /// A site of this segment stands for its links in the first so many directions; then each link
  /// of the lattice counts once.
  int owned_directions(const Segment& segment) const;

  /// The site itself, or the one that a ghost copies.
  std::uint32_t source(std::uint32_t index) const {
    return index < sites_ ? index : ghost_sources_[index - sites_];
  }
  /// For each lane, the lane that holds the next box in this direction.
  const Lanes<std::int32_t>& next_lane(int direction) const { return next_lane_[direction]; }
  /// The staggered sign at a site is that of its parity times this.
  int lane_sign(std::size_t lane) const { return lane_sign_[lane]; }

  /// The number of a site in its whole lattice, the first axis running fastest, is the sum of
  /// these.
  std::span<const std::uint32_t> site_numbers() const { return site_numbers_; }
  std::size_t lane_number(std::size_t lane) const { return lane_numbers_[lane]; }
  /// For each site, the sites or ghosts at these offsets. Beyond the nearest neighbours this needs
  /// a layout of one piece.
  std::vector<std::uint32_t> sites_at(std::span<const Offset> offsets) const;

 private:
  using Position = std::array<int, max_dim>;

  std::vector<Position> arrange_sites();
  void link_sites(const std::vector<Position>& positions);
  void link_lanes();

  Layout layout_;
  int dim_;
  Position sides_;
  Position cuts_;    ///< boxes along each axis
  Position extent_;  ///< of a box
  std::uint32_t sites_;
  std::vector<Colour> colours_;
  std::vector<Segment> segments_;
  std::vector<std::uint32_t> neighbours_;
  std::vector<std::uint32_t> ghost_sources_;
  std::vector<Lanes<std::int32_t>> next_lane_;
  Lanes<int> lane_sign_{};
  std::vector<std::uint32_t> site_numbers_;
  Lanes<std::size_t> lane_numbers_{};
};

}  // namespace polyakov::mc
