#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "mc/kernels/flood.hpp"
#include "mc/lattice/pack.hpp"

namespace polyakov::mc {

/// Those k for which L -> (z^k L)* leaves the action unchanged.
std::vector<int> reflections_of(const LatticeAction& action);

/// Wolff's embedding with the reflections L -> (z^k L)*, taken in turn. An update draws the bonds
/// of all links in vector code, and reflects the clusters that hold one of a fixed number of random
/// seeds. The clusters of all lanes grow together, one bit for each.
class ClusterUpdate {
 public:
  /// Does nothing if there is no reflection, or a term that reaches beyond a link.
  ClusterUpdate(Pack& pack, const LatticeAction& action);

  bool possible() const { return !reflections_.empty(); }
  void update() { reflect_clusters(reflections_, seeds()); }
  /// Also with the reflections that only the site term breaks. That keeps no distribution, but in
  /// the warm-up it merges the domains of an ordered phase in a weak field. Two domains merge if
  /// just one is reflected, so it takes few seeds.
  void merge_domains() { reflect_clusters(link_reflections_, std::max(1U, seeds() / 4)); }
  /// Moves the number of seeds by the share of the lattice that the last update reflected. For the
  /// warm-up only: a number that followed the configuration would bias the chain.
  void tune();
  std::uint32_t seeds() const;

  void exchange(const run::Archive& archive);

 private:
  /// The images of a mask's two bytes on crossing into the next box.
  using LaneMap = std::array<std::array<LaneMask, 256>, 2>;

  void reflect_clusters(const std::vector<int>& reflections, std::uint32_t seed_count);
  void allocate();
  /// Where a link leads, and what the lanes are called there.
  template <bool with_ghosts>
  std::pair<std::uint32_t, LaneMask> across(std::uint32_t neighbour, int direction,
                                            LaneMask lanes) const;
  template <bool with_ghosts>
  void mirror_bonds();
  template <bool with_ghosts>
  void grow_clusters(std::uint32_t seed_count);

  Pack& pack_;
  std::vector<int> reflections_;
  std::vector<int> link_reflections_;
  std::int64_t updates_ = 0;
  double log_seeds_ = 0;
  std::vector<LaneMap> lane_maps_;
  std::vector<LaneMask> bonds_;
  std::vector<LaneMask> reflected_;
  std::vector<LaneMask> frontier_;  ///< lanes in which a site's bonds are still to be followed
  std::vector<std::uint32_t> queue_;
  std::optional<Flood> flood_;
};

}  // namespace polyakov::mc
