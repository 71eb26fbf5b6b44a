#include "mc/updates/cluster.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "mc/terms/real_form.hpp"
#include "model/symmetry.hpp"

namespace polyakov::mc {

std::vector<int> reflections_of(const LatticeAction& action) {
  std::vector<int> rotations;
  for (const auto& symmetry : target_symmetries(action)) {
    // Where loops are real, half a turn is a reflection too.
    if (symmetry.reflection || 2 * symmetry.rotation == action.group->colours())
      rotations.push_back(symmetry.rotation);
  }
  return rotations;
}

ClusterUpdate::ClusterUpdate(Pack& pack, const LatticeAction& action) : pack_(pack) {
  if (stays_on_links(action)) reflections_ = reflections_of(action);
  LatticeAction links = action;
  std::ranges::fill(links.neighbours.site, 0);
  std::erase_if(links.terms, [](const LatticeTerm& term) { return !term.on_link(); });
  link_reflections_ = reflections_of(links);
}

void ClusterUpdate::allocate() {
  const Geometry& geometry = pack_.geometry();
  bonds_.resize(std::size_t{geometry.sites()} * geometry.directions());
  reflected_.resize(geometry.sites());
  frontier_.resize(geometry.sites());
  queue_.resize(std::bit_ceil(geometry.sites() + 1));
  flood_.emplace(geometry);
  if (geometry.layout().pieces == 1) return;
  lane_maps_.resize(geometry.directions());
  for (int direction = 0; direction < geometry.directions(); ++direction) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      auto& images = lane_maps_[direction][lane / 8];
      for (std::size_t byte = 0; byte < images.size(); ++byte) {
        images[byte] |= (byte >> lane % 8 & 1) << geometry.next_lane(direction)[lane];
      }
    }
  }
}

template <bool with_ghosts>
inline std::pair<std::uint32_t, LaneMask> ClusterUpdate::across(std::uint32_t neighbour,
                                                                int direction,
                                                                LaneMask lanes) const {
  if (!with_ghosts || neighbour < pack_.geometry().sites()) return {neighbour, lanes};
  const LaneMap& map = lane_maps_[direction];
  return {pack_.geometry().source(neighbour), map[0][lanes & 255] | map[1][lanes >> 8]};
}

template <bool with_ghosts>
void ClusterUpdate::mirror_bonds() {
  const Geometry& geometry = pack_.geometry();
  const std::size_t directions = geometry.directions();
  pack_.for_all_segments([&](std::size_t, const Geometry::Segment& segment) {
    for (int direction = 0; direction < geometry.owned_directions(segment); ++direction) {
      const int opposite = geometry.opposite(direction);
      for (std::size_t site = segment.sites.begin; site < segment.sites.end; ++site) {
        const auto [other, lanes] = across<with_ghosts>(
            geometry.neighbours(site)[direction], direction, bonds_[site * directions + direction]);
        bonds_[other * directions + opposite] = lanes;
      }
    }
  });
}

template <bool with_ghosts>
void ClusterUpdate::grow_clusters(std::uint32_t seed_count) {
  const Geometry& geometry = pack_.geometry();
  const int directions = geometry.directions();
  const std::size_t wrap = queue_.size() - 1;
  std::size_t head = 0;
  std::size_t tail = 0;
  // Without a branch, which could not be predicted. A site is in the queue at most once.
  const auto reach = [&](std::uint32_t site, LaneMask lanes) {
    const LaneMask fresh = lanes & ~reflected_[site];
    const LaneMask waiting = frontier_[site];
    reflected_[site] |= fresh;
    frontier_[site] = waiting | fresh;
    queue_[tail & wrap] = site;
    tail += static_cast<int>(fresh != 0) & static_cast<int>(waiting == 0);
  };

  std::ranges::fill(reflected_, 0);
  const std::uint32_t pieces = geometry.layout().pieces;
  // With the same seeds, the replicas' clusters reach a site together. Any fixed seeds keep each
  // replica's distribution, so this does not correlate their means.
  const std::uint32_t first_pieces = ((1U << lane_count) - 1) / ((1U << pieces) - 1);
  for (std::uint32_t seed = 0; seed < seed_count; ++seed) {
    const std::uint32_t piece = pieces > 1 ? pack_.decisions().below(pieces) : 0;
    reach(pack_.decisions().below(geometry.sites()), first_pieces << piece);
  }
  const auto follow_queue = [&](std::size_t longest) {
    while (head != tail && tail - head <= longest) {
      const std::size_t site = queue_[head++ & wrap];
      const LaneMask lanes = std::exchange(frontier_[site], 0);
      const auto neighbours = geometry.neighbours(site);
      for (int direction = 0; direction < directions; ++direction) {
        const auto [other, bound] = across<with_ghosts>(
            neighbours[direction], direction, lanes & bonds_[site * directions + direction]);
        reach(other, bound);
      }
    }
  };
  // A round of the flood costs as much as the queue takes for this many sites.
  const std::size_t few = 4 + geometry.sites() / 64;
  follow_queue(2 * few);
  if (head == tail) return;
  flood_->spread(bonds_, few, reflected_, frontier_);
  head = tail = 0;
  for (std::uint32_t site = 0; site < geometry.sites(); ++site) {
    queue_[tail] = site;
    tail += static_cast<int>(frontier_[site] != 0);
  }
  follow_queue(geometry.sites());
}

void ClusterUpdate::reflect_clusters(const std::vector<int>& reflections,
                                     std::uint32_t seed_count) {
  if (reflections.empty()) return;
  if (bonds_.empty()) allocate();
  const Geometry& geometry = pack_.geometry();
  const int rotation = reflections[updates_++ % reflections.size()];
  pack_.for_all_segments([&](std::size_t index, const Geometry::Segment& segment) {
    const int directions = geometry.owned_directions(segment);
    if (directions == 0) return;
    pack_.field().draw_bonds(segment.sites, directions, rotation, pack_.random(index), bonds_);
  });
  if (geometry.layout().pieces > 1) {
    mirror_bonds<true>();
    grow_clusters<true>(seed_count);
  } else {
    mirror_bonds<false>();
    grow_clusters<false>(seed_count);
  }
  pack_.for_all_segments([&](std::size_t, const Geometry::Segment& segment) {
    pack_.field().reflect(segment.sites, rotation, reflected_);
  });
  for (const auto& colour : geometry.colours()) pack_.fill_ghosts(colour);
}

std::uint32_t ClusterUpdate::seeds() const { return std::lround(std::exp(log_seeds_)); }

void ClusterUpdate::tune() {
  if (reflected_.empty()) return;
  // At a critical point about three seeds then fall into the largest cluster. With many more, all
  // large clusters would be reflected together, which changes nothing.
  constexpr double best_seeds_times_share = 3;
  double count = 0;
  for (const LaneMask lanes : reflected_) count += std::popcount(lanes);
  const double share = count / static_cast<double>(reflected_.size() * lane_count);
  const double gain = std::min(1.0, 8 / std::pow(static_cast<double>(updates_), 0.75));
  const double most = std::log(std::max(1.0, pack_.geometry().layout().volume() / 8));
  log_seeds_ = std::clamp(
      log_seeds_ + gain * 0.5 * std::log(best_seeds_times_share / (share * seeds())), 0.0, most);
}

void ClusterUpdate::exchange(const run::Archive& archive) {
  archive.value("updates", updates_);
  archive.value("log_seeds", log_seeds_);
  archive.require(log_seeds_ >= 0 && log_seeds_ < 22, "log_seeds");
}

}  // namespace polyakov::mc
