#pragma once

#include <map>
#include <vector>

#include "expansion/spatial/polymers.hpp"

namespace polyakov::spatial {

/// What the clusters that are made of the same polymers add up to, per site of space.
struct ClusterTally {
  cln::cl_RA count = 0;  ///< with the symmetry factor
  /// Summed over the images of L(x) L*(y) between neighbours, and over the constants.
  std::map<int, cln::cl_RA> triplet_link;
  std::map<int, cln::cl_RA> vacuum;
};

struct ClusterSum {
  /// log Z - log Z_ladder is the sum of the translates of this series, once it is averaged over the
  /// point group. Each product of characters is at the origin.
  LoopSeries density;
  /// By the sorted numbers of the polymers.
  std::map<std::vector<int>, ClusterTally> tallies;
};

/// The linked-cluster expansion. The ladders are summed to all orders first: a set of polymers then
/// has the weight prod(activities) / prod(ladder weights of the links that it shadows) if no two of
/// them share a spatial link, and else none. The logarithm is the sum of the cumulants of these
/// weights, which vanish unless the shadows hang together.
ClusterSum sum_clusters(const std::vector<Polymer>& polymers, const Lattice& lattice,
                        LoopAlgebra& algebra, const Progress& progress = {});

}  // namespace polyakov::spatial
